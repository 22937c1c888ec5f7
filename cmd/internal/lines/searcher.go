// Package lines selects the lines that grep -F would, from the occurrences that
// an index reports. It reads only the text around them, and never holds a line.
package lines

import (
	"bytes"
	"cmp"
	"slices"

	"gindex/cmd/internal/hits"
	"gindex/pkg/grammar"
)

// Options say what counts as a match.
type Options struct {
	Words   bool // grep -w
	Whole   bool // grep -x, which overrides -w
	Threads int
}

// A Searcher goes through the documents of one index, front to back: positions
// given to it must never decrease. Errors are sticky, and end all matches.
type Searcher struct {
	Text

	merge *hits.Merge
	solid *finder // of the patterns that are not empty
	empty *finder // of the empty pattern, or nil
	// With several patterns, grep -w starts afresh after each match in a line,
	// and does not look at the byte before.
	afresh bool
	// TakesLineFeed says that grep would count the line feed as part of each
	// match, as it does for one pattern with both -w and -x.
	TakesLineFeed bool
}

// NewSearcher searches for patterns, which hold no line feed and may be empty.
func NewSearcher(source hits.Source, patterns [][]byte, o Options) *Searcher {
	patterns = slices.CompactFunc(slices.SortedFunc(slices.Values(patterns), bytes.Compare), bytes.Equal)
	s := &Searcher{Text: Text{index: source.Index}}
	var b *boundary
	if o.Whole {
		b, s.TakesLineFeed = lineBoundary(), o.Words && len(patterns) == 1
	} else if o.Words {
		b, s.afresh = wordBoundary(), len(patterns) > 1
	}
	if len(patterns) > 0 && len(patterns[0]) == 0 {
		s.empty = &finder{source: source, patterns: patterns[:1], text: &s.Text, boundary: b}
		patterns = patterns[1:]
	}
	s.merge = source.Merge(patterns, o.Threads)
	s.solid = &finder{candidates: s.merge, source: source, patterns: patterns, text: &s.Text, boundary: b}
	return s
}

// Candidate returns the first position from a given one on where a match may
// start, or hits.End.
func (s *Searcher) Candidate(from int64) int64 {
	if s.empty != nil {
		return from
	}
	return s.merge.From(from).Start
}

// Enter makes a document the current one.
func (s *Searcher) Enter(document grammar.Span) {
	s.enter(document)
	if s.empty != nil {
		s.empty.candidates = &everywhere{document.Start}
	}
}

// Select returns a position in the first selected line of the document that
// starts at from or later. No match of that line starts before it.
func (s *Searcher) Select(from int64) (int64, bool) {
	limit, found := s.document.End, false
	if from >= limit {
		return 0, false // without passing the candidates of the next document
	}
	if s.empty != nil {
		var match grammar.Span
		// The end of a last line without a line feed is a place to match too.
		if match, found = s.empty.find(from, limit+1, false); found && match.Start == limit {
			found = s.at(limit-1) != '\n'
		}
		if found {
			limit = match.Start
		}
	}
	if match, ok := s.solid.find(from, limit, false); ok {
		return match.Start, true
	}
	return limit, found
}

// Match returns the leftmost, then longest match that is not empty and starts
// in [from, limit). It is what grep -o prints and --color marks. From is what
// Select returned, or the end of the previous match.
func (s *Searcher) Match(from, limit int64) (grammar.Span, bool) {
	return s.solid.find(from, limit, s.afresh)
}

// Count returns the number of selected lines in the document, up to limit.
func (s *Searcher) Count(limit int64) int64 {
	if s.empty != nil && s.empty.boundary == nil && s.document.End > s.document.Start {
		return min(s.Number(s.document.End-1), limit)
	}
	var n int64
	for from := s.document.Start; n < limit; {
		position, ok := s.Select(from)
		if !ok {
			break
		}
		if n++; n < limit {
			from = s.LineEnd(position) + 1
		}
	}
	return n
}

// Err returns the first failure to read the index.
func (s *Searcher) Err() error {
	err := cmp.Or(s.err, s.merge.Err(), s.solid.err)
	if err == nil && s.empty != nil {
		return s.empty.err
	}
	return err
}

// Close lets later searches reuse the memory of this one.
func (s *Searcher) Close() {
	s.merge.Close()
	s.solid.close()
	s.empty.close()
}
