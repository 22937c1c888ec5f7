package conformance

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"gindex/pkg/grammar"
	"gindex/pkg/index"
	"gindex/pkg/repair"
)

// A subject is an index beside the documents that it must answer for.
type subject struct {
	*index.Index
	t         *testing.T
	documents [][]byte
	text      []byte
}

func must[T comparable](t *testing.T) func(T, error) T {
	return func(v T, err error) T {
		if err != nil {
			t.Helper()
			t.Fatal(err)
		}
		return v
	}
}

func compress(t *testing.T, documents [][]byte) *grammar.Grammar {
	t.Helper()
	c := repair.New(repair.Options{Threads: 1})
	for i, d := range documents {
		must[int](t)(c.Write(d))
		if err := c.EndDocument(grammar.Document{Name: fmt.Sprint("d", i)}); err != nil {
			t.Fatal(err)
		}
	}
	return normalize(t, must[*grammar.Grammar](t)(c.Finish()))
}

func normalize(t *testing.T, g *grammar.Grammar) *grammar.Grammar {
	t.Helper()
	return must[*grammar.Grammar](t)(g.Normalize(grammar.Options{Threads: 1}))
}

func build(t *testing.T, g *grammar.Grammar, o index.Options) *index.Index {
	t.Helper()
	var file bytes.Buffer
	o.Threads = 1
	if err := index.Build(&file, g, o); err != nil {
		t.Fatal(err)
	}
	return must[*index.Index](t)(index.Load(file.Bytes()))
}

func newSubject(t *testing.T, g *grammar.Grammar, o index.Options, documents [][]byte) *subject {
	t.Helper()
	return &subject{build(t, g, o), t, documents, bytes.Join(documents, nil)}
}

func (s *subject) fail(format string, args ...string) {
	s.t.Helper()
	for _, arg := range args {
		format += fmt.Sprintf(" %.200q", arg)
	}
	s.t.Fatalf("%s\nin %.300q\nwith %+v", format, bytes.Join(s.documents, []byte("|")), s.Options())
}

// naive returns the positions of pattern by trying each one.
func naive(documents [][]byte, pattern []byte) (positions []int64) {
	var start int64
	for _, d := range documents {
		for i := range d {
			if bytes.HasPrefix(d[i:], pattern) {
				positions = append(positions, start+int64(i))
			}
		}
		start += int64(len(d))
	}
	return positions
}

func lower(text []byte) []byte {
	out := bytes.Clone(text)
	for i, b := range out {
		if 'A' <= b && b <= 'Z' {
			out[i] = b + 'a' - 'A'
		}
	}
	return out
}

// checkLocate checks the iterator and the count.
func (s *subject) checkLocate(pattern []byte) []int64 {
	want := naive(s.documents, pattern)
	var got []int64
	for position, err := range s.Locate(pattern) {
		got = append(got, must[int64](s.t)(position, err))
	}
	if !slices.Equal(got, want) {
		s.fail("wrong positions (pattern, got, want):", string(pattern), fmt.Sprint(got), fmt.Sprint(want))
	}
	if count := must[int64](s.t)(s.Count(pattern)); count != int64(len(want)) {
		s.fail("wrong count (pattern, got):", string(pattern), fmt.Sprint(count))
	}
	return want
}

// checkSearch checks every way to get the occurrences of a pattern.
func (s *subject) checkSearch(pattern []byte) {
	s.checkMatches(pattern, s.Search, s.checkLocate(pattern))
}

func (s *subject) checkFold(pattern []byte) {
	var lowered [][]byte
	for _, d := range s.documents {
		lowered = append(lowered, lower(d))
	}
	s.checkMatches(pattern, s.SearchFold, naive(lowered, lower(pattern)))
}

func (s *subject) checkMatches(pattern []byte, search func([]byte) (*index.Matches, error), want []int64) {
	m := must[*index.Matches](s.t)(search(pattern))
	defer m.Close()
	s.checkSkipping(pattern, m, want)
	for _, sorted := range []bool{false, true} {
		got, err := m.AppendTo([]int64{-1}, sorted)
		if !sorted {
			slices.Sort(got)
		}
		if err != nil || !slices.Equal(got[1:], want) {
			s.fail("AppendTo is wrong (pattern, error, got, want):", string(pattern), fmt.Sprint(err), fmt.Sprint(got), fmt.Sprint(want))
		}
	}
}

// checkSkipping reads a few occurrences, skips ahead, and repeats.
func (s *subject) checkSkipping(pattern []byte, m *index.Matches, unread []int64) {
	buffer := make([]int64, 3)
	for limit := int64(0); len(unread) > 0; limit += s.Len()/7 + 1 {
		before, _ := slices.BinarySearch(unread, limit)
		if skipped := must[int64](s.t)(m.SkipTo(limit)); skipped != int64(before) {
			s.fail("SkipTo is wrong (pattern, limit, got, want):", string(pattern), fmt.Sprint(limit), fmt.Sprint(skipped), fmt.Sprint(before))
		}
		unread = unread[before:]
		n, _ := m.Read(buffer)
		if !slices.Equal(buffer[:n], unread[:min(len(buffer), len(unread))]) {
			s.fail("Read is wrong after SkipTo (pattern, got, want):", string(pattern), fmt.Sprint(buffer[:n]), fmt.Sprint(unread))
		}
		unread = unread[n:]
	}
	if n, err := m.Read(buffer); n != 0 || !errors.Is(err, io.EOF) {
		s.fail("Read goes past the end:", string(pattern))
	}
}

func (s *subject) checkRange(position, length int) {
	want, got := s.text[position:position+length], make([]byte, length)
	if _, err := s.ReadAt(got, int64(position)); err != nil || !bytes.Equal(got, want) {
		s.fail("ReadAt is wrong (position, error, got, want):", fmt.Sprint(position), fmt.Sprint(err), string(got), string(want))
	}
	lines := must[int64](s.t)(s.Newlines(int64(position)))
	if want := bytes.Count(s.text[:position], []byte{'\n'}); lines != int64(want) {
		s.fail("Newlines is wrong (position, got, want):", fmt.Sprint(position), fmt.Sprint(lines), fmt.Sprint(want))
	}
}

// checkWhole checks the text, the documents' places and the invariants.
func (s *subject) checkWhole() {
	var got bytes.Buffer
	if err := s.Extract(&got, 0, s.Len()); err != nil || !bytes.Equal(got.Bytes(), s.text) {
		s.fail("Extract is wrong (error, got):", fmt.Sprint(err), got.String())
	}
	var end int64
	for i, d := range s.documents {
		want := grammar.Span{Start: end, End: end + int64(len(d))}
		if end = want.End; must[grammar.Span](s.t)(s.DocumentSpan(i)) != want {
			s.fail("DocumentSpan is wrong:", fmt.Sprint(i))
		}
		if found, _, err := s.DocumentAt(want.Start); len(d) > 0 && (err != nil || found != i) {
			s.fail("DocumentAt is wrong:", fmt.Sprint(i))
		}
	}
	if err := s.Verify(); err != nil {
		s.fail("Verify fails:", err.Error())
	}
}
