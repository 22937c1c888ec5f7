package conformance

import (
	"bytes"
	"slices"
	"testing"
)

// allStrings returns every string over an alphabet up to a length, shortest first.
func allStrings(alphabet string, longest int) [][]byte {
	all := [][]byte{{}}
	for i := 0; len(all[i]) < longest; i++ {
		for _, b := range []byte(alphabet) {
			all = append(all, append(bytes.Clone(all[i]), b))
		}
	}
	return all
}

// checkExhaustively tries every range, every substring, and the given patterns.
func (s *subject) checkExhaustively(patterns [][]byte) {
	s.checkWhole()
	for from := range len(s.text) + 1 {
		for to := from; to <= len(s.text); to++ {
			if s.checkRange(from, to-from); to > from {
				s.checkLocate(s.text[from:to])
			}
		}
	}
	for _, pattern := range patterns {
		s.checkLocate(pattern)
	}
	s.checkLocate(append(bytes.Clone(s.text), 'a'))
}

// Both layouts get every string, and the other variants take turns.
func TestEveryShortString(t *testing.T) {
	for alphabet, longest := range map[string]int{"ab": 9, "ab\n": 6} {
		t.Run(alphabet, func(t *testing.T) {
			t.Parallel()
			patterns, all := allStrings(alphabet, 3)[1:], variants()
			for i, text := range allStrings(alphabet, longest) {
				documents := [][]byte{text}
				g := compress(t, documents)
				for _, o := range append(slices.Clone(layouts), all[i%len(all)]) {
					newSubject(t, g, o, documents).checkExhaustively(patterns)
				}
			}
		})
	}
}

// Substrings of the whole text include every would-be match across documents.
func TestEveryShortCollection(t *testing.T) {
	t.Parallel()
	all := variants()
	for i, text := range allStrings("ab|", 6) {
		documents := bytes.Split(text, []byte("|"))
		g := compress(t, documents)
		for _, o := range append(slices.Clone(layouts), all[i%len(all)]) {
			newSubject(t, g, o, documents).checkExhaustively(nil)
		}
	}
}

func TestNoDocuments(t *testing.T) {
	g := compress(t, nil)
	for _, o := range variants() {
		newSubject(t, g, o, nil).checkExhaustively(nil)
	}
}

func TestThePapersExample(t *testing.T) {
	documents := [][]byte{[]byte("alabaralalabarda")}
	g := compress(t, documents)
	for _, o := range variants() {
		s := newSubject(t, g, o, documents)
		s.checkExhaustively(allStrings("abdlr", 3)[1:])
		if got := s.checkLocate([]byte("bar")); !slices.Equal(got, []int64{3, 11}) {
			t.Errorf("bar is at %v", got)
		}
	}
}
