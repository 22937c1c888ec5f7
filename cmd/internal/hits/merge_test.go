package hits

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"gindex/cmd/internal/indextest"
	"gindex/pkg/grammar"
)

func randomText(random *rand.Rand, length int) []byte {
	text := make([]byte, length)
	for i := range text {
		text[i] = "abc"[random.IntN(3)]
	}
	return text
}

func naive(text []byte, patterns ...[]byte) (all []grammar.Span) {
	for _, p := range patterns {
		for i := range text {
			if bytes.HasPrefix(text[i:], p) {
				all = append(all, grammar.Span{Start: int64(i), End: int64(i + len(p))})
			}
		}
	}
	slices.SortFunc(all, func(a, b grammar.Span) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	return all
}

// dropBefore returns what is left, and how many were dropped.
func dropBefore(spans []grammar.Span, position int64) ([]grammar.Span, int64) {
	n, _ := slices.BinarySearchFunc(spans, position, func(s grammar.Span, p int64) int { return cmp.Compare(s.Start, p) })
	return spans[n:], int64(n)
}

func TestStreamTakesAndSkips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	text := randomText(random, 20_000)
	source := Source{Index: indextest.Build(t, string(text))}
	for range 50 {
		pattern := randomText(random, 1+random.IntN(4))
		stream, want := source.Stream(pattern), naive(text, pattern)
		for len(want) > 0 {
			limit := want[0].Start + random.Int64N(1<<random.IntN(12))
			rest, n := dropBefore(want, limit)
			if random.IntN(3) == 0 {
				if got := stream.SkipTo(limit); got != n {
					t.Fatalf("%s: skipped %d before %d, want %d", pattern, got, limit, n)
				}
				want = rest
				continue
			}
			taken := stream.Take(limit, 100)
			if int64(len(taken)) > min(n, 100) || len(taken) == 0 && n > 0 ||
				!slices.EqualFunc(taken, want[:len(taken)], func(p int64, s grammar.Span) bool { return p == s.Start }) {
				t.Fatalf("%s: took %v before %d, from %v", pattern, taken, limit, want[:n])
			}
			want = want[len(taken):]
		}
		if stream.Head() != End || stream.Err() != nil {
			t.Fatalf("%s: ends with %d, %v", pattern, stream.Head(), stream.Err())
		}
		stream.Close()
	}
}

// A tiny budget makes parked streams search again many times.
func TestMergeKeepsFewSearchesOpen(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	text := randomText(random, 5000)
	source := Source{Index: indextest.Build(t, string(text))}
	for _, size := range []int{0, 1, maxOpen, maxOpen + 1, 100} {
		patterns := make([][]byte, size)
		for i := range patterns {
			patterns[i] = randomText(random, 1+random.IntN(9))
		}
		merge, position := source.merge(patterns, 2, 64), int64(0)
		for want := naive(text, patterns...); len(want) > 0; {
			if got := merge.From(position); got != want[0] {
				t.Fatalf("%d patterns: got %v, want %v", size, got, want[0])
			}
			if open := countOpen(merge); open > maxOpen {
				t.Fatalf("%d patterns: %d searches are open", size, open)
			}
			merge.Drop()
			if random.IntN(200) == 0 {
				position = want[0].Start + random.Int64N(100)
			}
			want, _ = dropBefore(want[1:], position)
		}
		if got := merge.From(position); got.Start != End || merge.Err() != nil {
			t.Fatalf("%d patterns: ends with %v, %v", size, got, merge.Err())
		}
		merge.Close()
	}
}

func countOpen(m *Merge) (n int) {
	for _, e := range m.heap {
		if e.stream.matches != nil {
			n++
		}
	}
	return n
}

func TestFailureEndsAMerge(t *testing.T) {
	x := indextest.Build(t, string(bytes.Repeat([]byte("ab"), 1000)))
	merge := Source{Index: x}.Merge([][]byte{[]byte("a")}, 1)
	if err := x.Close(); err != nil {
		t.Fatal(err)
	}
	if got := merge.From(1000); got.Start != End || merge.Err() == nil {
		t.Errorf("got %v, %v", got, merge.Err())
	}
}
