package search

import (
	"math"
	"sync"

	"gindex/pkg/internal/doctable"
)

// A Searcher runs queries on one layout. It is safe for concurrent use.
type Searcher struct {
	layout    Layout
	documents *doctable.Table
	fileBits  int64 // bounds G without trusting a header
	spaces    sync.Pool
	results   sync.Pool
}

// New returns a Searcher for a layout that was read from fileSize bytes.
func New(layout Layout, documents *doctable.Table, fileSize int) *Searcher {
	return &Searcher{layout: layout, documents: documents, fileBits: 8 * int64(fileSize)}
}

// A workspace is the scratch memory of one call. Matches borrow one only while
// they work, so thousands can be open at once. A workspace is not put back
// after a panic, which may have left it inconsistent.
type workspace struct {
	*Searcher
	cursor   Cursor
	climber  Climber // the cursor, if it is one
	verifier Verifier

	uses, anchors, rival []Site
	partial              []partial
	builder              graphBuilder
	sorter               sorter
}

func (s *Searcher) borrow() *workspace {
	if w, ok := s.spaces.Get().(*workspace); ok {
		return w
	}
	w := &workspace{Searcher: s, cursor: s.layout.NewCursor()}
	if climber, ok := w.cursor.(Climber); ok {
		w.climber, w.verifier = climber, climber
	} else {
		w.verifier = &extractingVerifier{cursor: w.cursor}
	}
	return w
}

func (w *workspace) release() { w.spaces.Put(w) }

// Extract fills dst with the text from a position on.
func (s *Searcher) Extract(dst []byte, position int64) {
	if len(dst) == 0 {
		return
	}
	w := s.borrow()
	w.cursor.Extract(dst, Site{s.layout.Start(), position})
	w.release()
}

// Find returns the occurrences of a pattern that is not empty. With fold, ASCII
// letters match in either case.
func (s *Searcher) Find(pattern []byte, fold bool) *Matches {
	m, ok := s.results.Get().(*Matches)
	if !ok {
		m = &Matches{searcher: s}
	}
	m.reset(len(pattern))
	if int64(len(pattern)) > s.documents.TextLength() {
		return m
	}
	w := s.borrow()
	if fold && hasLetter(pattern) {
		m.primaries = w.appendFolded(m.primaries, pattern)
	} else {
		m.primaries = w.appendPrimaries(m.primaries, pattern)
	}
	w.release()
	return m
}

// appendPrimaries appends each occurrence of the pattern in a rule that none of
// the rule's symbols holds whole. A single byte has no cut, and its one primary
// occurrence is its terminal rule.
func (w *workspace) appendPrimaries(dst []Site, pattern []byte) []Site {
	if len(pattern) == 1 {
		if terminal, ok := w.layout.Terminal(pattern[0]); ok {
			dst = append(dst, Site{Rule: terminal})
		}
		return dst
	}
	if w.climber != nil && len(pattern) >= longPattern {
		if found, ok := w.appendAnchored(dst, pattern); ok {
			return found
		}
	}
	dst, _ = w.appendCuts(dst, pattern, math.MaxInt)
	return dst
}

// appendCuts is section 6.1. It may fail after finding more than limit occurrences.
func (w *workspace) appendCuts(dst []Site, pattern []byte, limit int) ([]Site, bool) {
	for _, b := range pattern {
		if _, ok := w.layout.Terminal(b); !ok {
			return dst, true
		}
	}
	if w.climber != nil {
		return w.climber.AppendAllCrossings(dst, pattern, limit)
	}
	for cut, before := 1, len(dst); cut < len(pattern); cut++ {
		if dst = w.cursor.AppendCrossings(dst, pattern, cut); len(dst)-before > limit {
			return dst[:before], false
		}
	}
	return dst, true
}
