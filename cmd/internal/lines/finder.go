package lines

import (
	"slices"

	"gindex/cmd/internal/hits"
	"gindex/pkg/grammar"
	"gindex/pkg/index"
)

// candidates are occurrences in text order, longest first at one position.
type candidates interface {
	From(position int64) grammar.Span
	Drop()
}

// everywhere is the occurrences of the empty pattern.
type everywhere struct{ position int64 }

func (e *everywhere) From(position int64) grammar.Span {
	e.position = max(e.position, position)
	return grammar.Span{Start: e.position, End: e.position}
}

func (e *everywhere) Drop() { e.position++ }

// A boundary is the set of bytes that may stand on either side of a match.
type boundary struct {
	allows [256]bool
	// patience is the number of candidates to reject, per pattern, that costs
	// about as much as searching for the pattern between all allowed bytes.
	patience int
}

func lineBoundary() *boundary {
	return &boundary{allows: [256]bool{'\n': true}, patience: 64}
}

func wordBoundary() *boundary {
	b := &boundary{patience: 1 << 16}
	for c := range b.allows {
		letter := 'a' <= c|0x20 && c|0x20 <= 'z'
		b.allows[c] = !letter && c != '_' && (c < '0' || c > '9')
	}
	return b
}

// A finder picks the candidates that stand between boundaries.
//
// It starts by reading the byte on each side of a candidate. When that has
// rejected many, it searches the index for the patterns with boundary bytes
// around them, and from then on leaps from one of those to the next.
type finder struct {
	candidates candidates
	source     hits.Source
	patterns   [][]byte
	text       *Text
	boundary   *boundary // nil if every candidate is a match

	rejected int
	framed   *hits.Merge
	longest  int64
	err      error
}

// find returns the first match that starts in [from, limit), without consuming
// it. With freeStart, a match that starts at from needs no boundary before it.
func (f *finder) find(from, limit int64, freeStart bool) (grammar.Span, bool) {
	for next := from; f.text.err == nil && f.err == nil; {
		match := f.candidates.From(next)
		if match.Start >= limit {
			break
		}
		if f.stands(match, freeStart && match.Start == from) {
			return match, true
		}
		f.candidates.Drop()
		f.rejected++
		if f.rejected/len(f.patterns) >= f.boundary.patience && f.candidates.From(next).Start > match.Start {
			next = f.leap(match.Start)
		}
	}
	return grammar.Span{}, false
}

func (f *finder) stands(match grammar.Span, freeStart bool) bool {
	if f.boundary == nil {
		return true
	}
	if match.End-match.Start < step {
		f.text.load(match.Start-1, match.End+1) // one descent of the grammar for both sides
	}
	return (freeStart || f.boundary.allows[f.text.at(match.Start-1)]) && f.boundary.allows[f.text.at(match.End)]
}

// leap returns the first position after a rejected one where a match may start:
// behind a boundary byte and before another, or close to the end of the document.
func (f *finder) leap(rejected int64) int64 {
	if f.framed == nil {
		f.framed = f.source.Merge(f.framePatterns(), 1)
	}
	if f.longest+2 > index.MaxPattern {
		return rejected + 1
	}
	beforeNext := min(f.framed.From(rejected).Start, f.text.document.End-f.longest-1)
	if f.err == nil {
		f.err = f.framed.Err()
	}
	return max(beforeNext, rejected) + 1
}

// framePatterns puts each pattern between the boundary bytes that occur beside it.
func (f *finder) framePatterns() [][]byte {
	var framed [][]byte
	for _, pattern := range f.patterns {
		if f.longest = max(f.longest, int64(len(pattern))); f.longest+2 > index.MaxPattern {
			return nil
		}
		after := f.neighbours(func(c byte) []byte { return slices.Concat(pattern, []byte{c}) })
		for _, left := range f.neighbours(func(c byte) []byte { return slices.Concat([]byte{c}, pattern) }) {
			for _, right := range after {
				framed = append(framed, slices.Concat([]byte{left}, pattern, []byte{right}))
			}
		}
	}
	return framed
}

// neighbours returns the boundary bytes for which the extended pattern occurs.
func (f *finder) neighbours(extend func(c byte) []byte) []byte {
	var found []byte
	for c, allowed := range f.boundary.allows {
		if !allowed || f.err != nil {
			continue
		}
		var n int64
		if n, f.err = f.source.Count(extend(byte(c))); n > 0 {
			found = append(found, byte(c))
		}
	}
	return found
}

func (f *finder) close() {
	if f != nil && f.framed != nil {
		f.framed.Close()
	}
}
