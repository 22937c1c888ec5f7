package lines

import (
	"bytes"
	"io"
	"slices"

	"gindex/cmd/internal/hits"
	"gindex/pkg/grammar"
	"gindex/pkg/index"
)

const (
	step      = 48 // bytes first read in search of a line feed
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
	err      error

	counted  int64 // a position,
	newlines int64 // and the line feeds of the document before it
	base     int64 // line feeds before the document, or -1 until needed
}

func (t *Text) enter(document grammar.Span) {
	t.document, t.counted, t.newlines, t.base = document, document.Start, 0, -1
}

func (t *Text) end() int64 { return t.start + int64(len(t.window)) }

// load makes the window hold the part of a range that is in the document. It
// extracts only what is missing, and a little more as the window grows.
func (t *Text) load(from, to int64) bool {
	from, to = max(from, t.document.Start), min(to, t.document.End)
	if from >= to || t.start <= from && to <= t.end() || t.err != nil {
		return t.err == nil
	}
	if to < t.start || from > t.end()+step/2 || max(to, t.end())-min(from, t.start) > maxWindow {
		t.start, t.window = from, t.window[:0]
	}
	extra := int64(len(t.window) / 8)
	if from < t.start {
		from = max(from-extra, t.document.Start)
		t.window = slices.Insert(t.window, 0, make([]byte, t.start-from)...)
		t.read(t.window[:t.start-from], from)
		t.start = from
	}
	if end := t.end(); to > end {
		t.window = append(t.window, make([]byte, min(to+extra, t.document.End)-end)...)
		t.read(t.window[end-t.start:], end)
	}
	return t.err == nil
}

func (t *Text) read(p []byte, position int64) {
	if n, err := t.index.ReadAt(p, position); n < len(p) && t.err == nil {
		t.err = err
	}
}

func (t *Text) slice(from, to int64) []byte { return t.window[from-t.start : to-t.start] }

// at returns the byte at a position, and a line feed outside the document.
func (t *Text) at(position int64) byte {
	if position < t.document.Start || position >= t.document.End || !t.load(position, position+1) {
		return '\n'
	}
	return t.window[position-t.start]
}

// LineEnd returns the position of the first line feed from a position on, or
// the end of the document.
func (t *Text) LineEnd(position int64) int64 {
	for from, size := position, int64(step); from < t.document.End; from, size = from+size, size+size/2 {
		if from-position > maxScan {
			return t.firstWith(t.count(from)+1, from+1, t.document.End+1) - 1
		}
		if !t.load(from, from+size) {
			break
		}
		if i := bytes.IndexByte(t.slice(from, min(from+size, t.document.End)), '\n'); i >= 0 {
			return from + int64(i)
		}
	}
	return t.document.End
}

// LineStart returns the start of the line that holds a position. A line feed
// belongs to the line that it ends.
func (t *Text) LineStart(position int64) int64 {
	for to, size := position, int64(step); to > t.document.Start; to, size = to-size, size+size/2 {
		if position-to > maxScan {
			return t.firstWith(t.count(to), t.document.Start, to)
		}
		from := max(to-size, t.document.Start)
		if !t.load(from, to) {
			break
		}
		if i := bytes.LastIndexByte(t.slice(from, to), '\n'); i >= 0 {
			return from + int64(i) + 1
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
		t.newlines += int64(bytes.Count(t.slice(t.counted, position), []byte{'\n'}))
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
	switch {
	case span.Start >= span.End || t.err != nil:
		return t.err
	case span.End > t.document.End:
		return hits.ErrDamaged
	case span.End-span.Start > maxWindow:
		return t.index.Extract(w, span.Start, span.End-span.Start)
	case !t.load(span.Start, span.End):
		return t.err
	}
	_, err := w.Write(t.slice(span.Start, span.End))
	return err
}
