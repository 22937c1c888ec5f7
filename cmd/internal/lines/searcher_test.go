package lines

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gindex/cmd/internal/hits"
	"gindex/cmd/internal/indextest"
	"gindex/pkg/grammar"
)

func randomText(random *rand.Rand, alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[random.IntN(len(alphabet))]
	}
	return string(text)
}

// definition returns a regular expression for the lines to select.
func definition(patterns []string, o Options) *regexp.Regexp {
	alternatives := "(" + strings.Join(patterns, "|") + ")"
	if o.Whole {
		return regexp.MustCompile("^" + alternatives + "$")
	}
	return regexp.MustCompile(`(^|\W)` + alternatives + `(\W|$)`)
}

func selected(s *Searcher, span grammar.Span) (numbers []int64) {
	s.Enter(span)
	for position, ok := s.Select(span.Start); ok; position, ok = s.Select(s.LineEnd(position) + 1) {
		numbers = append(numbers, s.Number(position))
	}
	return numbers
}

// With no patience the finders leap from the first rejection on, which small
// inputs would otherwise never see.
func TestLeapingFindsTheSameLines(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		texts := make([]string, 4)
		for i := range texts {
			texts[i] = randomText(random, "aaab -\n", random.IntN(1<<random.IntN(9)))
		}
		patterns, asBytes := make([]string, 1+random.IntN(3)), [][]byte(nil)
		for i := range patterns {
			patterns[i] = randomText(random, "aab-", random.IntN(4))
			asBytes = append(asBytes, []byte(patterns[i]))
		}
		x, o := indextest.Build(t, texts...), Options{Words: true, Whole: random.IntN(2) == 0}
		s, matches := NewSearcher(hits.Source{Index: x}, asBytes, o), definition(patterns, o)
		s.solid.boundary.patience = 0
		var span grammar.Span
		for _, text := range texts {
			var want []int64
			for i, line := range slices.Collect(strings.Lines(text)) {
				if matches.MatchString(strings.TrimSuffix(line, "\n")) {
					want = append(want, int64(i+1))
				}
			}
			span = grammar.Span{Start: span.End, End: span.End + int64(len(text))}
			if got := selected(s, span); !slices.Equal(got, want) || s.Err() != nil {
				t.Fatalf("%q %+v in %q: lines %v, want %v; error %v", patterns, o, text, got, want, s.Err())
			}
		}
		s.Close()
	}
}

func TestLinesLongerThanTheWindow(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var parts []string
	for range 40 {
		parts = append(parts, strings.Repeat("x", []int{0, 1, step, maxScan - 1, 3 * maxScan, 2 * maxWindow}[random.IntN(6)]))
	}
	before := "\n" + strings.Repeat("y", 2*maxScan)
	text := strings.Join(slices.Concat([]string{before[1:]}, parts, []string{before[1:]}), "\n")
	x, offset := indextest.Build(t, before, text, before[1:]+"\n"), int64(len(before))
	s := NewSearcher(hits.Source{Index: x}, [][]byte{nil}, Options{})
	s.Enter(grammar.Span{Start: offset, End: offset + int64(len(text))})
	for i := range 1000 {
		at := []int{random.IntN(len(text)), 0, len(text), len(before) - 1}[max(i%40-36, 0)]
		start := strings.LastIndexByte(text[:at], '\n') + 1
		rest, _, _ := strings.Cut(text[at:], "\n")
		want := []int64{int64(start), int64(at + len(rest)), int64(strings.Count(text[:at], "\n") + 1)}
		position := offset + int64(at)
		if got := []int64{s.LineStart(position) - offset, s.LineEnd(position) - offset, s.Number(position)}; !slices.Equal(got, want) {
			t.Fatalf("at %d: start, end and number are %v, want %v", at, got, want)
		}
	}
	if got := s.Count(math.MaxInt64); got != 42 || cap(s.window) > 2*maxWindow {
		t.Errorf("%d lines, with a window of %d bytes", got, cap(s.window))
	}
}
