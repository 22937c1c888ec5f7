package lines

import (
	"bytes"
	"io"

	"gindex/cmd/internal/hits"
	"gindex/pkg/grammar"
	"gindex/pkg/index"
)

const (
	minWindow = 128
	maxWindow = 64 << 10
	// Past this many bytes, the end of a line is found by counting line feeds
	// in the grammar instead of by reading.
	maxScan = 4 << 10
)

// Text reads around positions of one document at a time, through a window that
// grows while reads are close together. Errors are sticky; after one, every
// line seems to reach the ends of the document.
type Text struct {
	index    *index.Index
	document grammar.Span
	window   []byte
	start    int64 // of the window
	size     int64 // of the next window
	err      error

	counted  int64 // a position,
	newlines int64 // and the line feeds of the document before it
	base     int64 // line feeds before the document, or -1 until needed
}

func (t *Text) enter(document grammar.Span) {
	t.document, t.counted, t.newlines, t.base = document, document.Start, 0, -1
}

func (t *Text) end() int64 { return t.start + int64(len(t.window)) }

func (t *Text) holds(position int64) bool { return t.start <= position && position < t.end() }

// load makes the window hold a position of the document.
func (t *Text) load(position int64) bool {
	if t.holds(position) || t.err != nil {
		return t.err == nil
	}
	from := position - minWindow/2
	switch {
	case position >= t.end() && position < t.end()+minWindow:
		t.size = min(max(2*t.size, minWindow), maxWindow)
	case position < t.start && position >= t.start-minWindow:
		t.size = min(max(2*t.size, minWindow), maxScan)
		from = position + minWindow/2 - t.size
	default:
		t.size = minWindow
	}
	t.read(max(from, t.document.Start), min(from+t.size, t.document.End))
	if t.err == nil && !t.holds(position) {
		t.err = hits.ErrDamaged
	}
	return t.err == nil
}

func (t *Text) read(from, to int64) {
	if int64(cap(t.window)) < to-from {
		t.window = make([]byte, t.size)
	}
	t.start, t.window = from, t.window[:max(to-from, 0)]
	if n, err := t.index.ReadAt(t.window, from); n < len(t.window) {
		t.window, t.err = nil, err
	}
}

// at returns the byte at a position, and a line feed outside the document.
func (t *Text) at(position int64) byte {
	if position < t.document.Start || position >= t.document.End || !t.load(position) {
		return '\n'
	}
	return t.window[position-t.start]
}

// LineEnd returns the position of the first line feed from a position on, or
// the end of the document.
func (t *Text) LineEnd(position int64) int64 {
	for from := position; from < t.document.End && t.load(from); from = t.end() {
		if i := bytes.IndexByte(t.window[from-t.start:], '\n'); i >= 0 {
			return min(from+int64(i), t.document.End)
		}
		if t.end()-position > maxScan && t.end() < t.document.End {
			return t.firstWith(t.count(t.end())+1, t.end(), t.document.End+1) - 1
		}
	}
	return t.document.End
}

// LineStart returns the start of the line that holds a position. A line feed
// belongs to the line that it ends.
func (t *Text) LineStart(position int64) int64 {
	for to := position; to > t.document.Start && t.load(to-1); to = t.start {
		if i := bytes.LastIndexByte(t.window[:to-t.start], '\n'); i >= 0 {
			return max(t.start+int64(i)+1, t.document.Start)
		}
		if position-t.start > maxScan && t.start > t.document.Start {
			return t.firstWith(t.count(t.start), t.document.Start, t.start)
		}
	}
	return t.document.Start
}

// firstWith returns the first position in [low, high) that has n line feeds
// before it, or high.
func (t *Text) firstWith(n, low, high int64) int64 {
	for low < high {
		if middle := low + (high-low)/2; t.count(middle) < n {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (t *Text) count(position int64) int64 {
	n, err := t.index.Newlines(position)
	if t.err == nil {
		t.err = err
	}
	return n
}

// Number returns the number, from 1, of the line that holds a position.
func (t *Text) Number(position int64) int64 {
	switch {
	case position == t.counted:
	case t.start <= t.counted && t.counted < position && position <= t.end():
		t.newlines += int64(bytes.Count(t.window[t.counted-t.start:position-t.start], []byte{'\n'}))
	default:
		if t.base < 0 {
			t.base = t.count(t.document.Start)
		}
		t.newlines = t.count(position) - t.base
	}
	t.counted = position
	return t.newlines + 1
}

// EndsWith reports whether a range of the document ends with a byte.
func (t *Text) EndsWith(span grammar.Span, b byte) bool {
	return span.End > span.Start && t.at(span.End-1) == b
}

// Copy writes a range of the document, of any length.
func (t *Text) Copy(w io.Writer, span grammar.Span) error {
	if span.End-span.Start > maxWindow {
		return t.index.Extract(w, span.Start, span.End-span.Start)
	}
	for from := span.Start; from < span.End && t.load(from); from = t.end() {
		if _, err := w.Write(t.window[from-t.start : min(span.End, t.end())-t.start]); err != nil {
			return err
		}
	}
	return t.err
}
