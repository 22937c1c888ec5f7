package eliasfano

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gindex/pkg/internal/succinct/internal/stored"
)

func TestAgainstSortedSlice(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{0, 1, 2, 100, 3000} {
		for _, universe := range []uint64{1, 7, 5000, 1 << 20, 1<<52 + 1} {
			for _, clustered := range []bool{false, true} {
				values := make([]uint64, n)
				for i := range values {
					if values[i] = rng.Uint64N(universe); clustered && i%50 != 0 {
						values[i] %= 300
					}
				}
				slices.Sort(values)
				check(t, values, []uint64{0, universe - 1, universe, 1 << 62, rng.Uint64N(universe)})
			}
		}
	}
}

func check(t *testing.T, values, probes []uint64) {
	t.Helper()
	built := New(values)
	l := stored.Reload(t, built.Write, Read)
	all := l.Seek(0)
	for i, v := range values {
		if next, ok := all.Next(); l.Get(i) != v || next != v || !ok {
			t.Fatalf("number %d of %d: Get = %d, Next = %d, want %d", i, len(values), l.Get(i), next, v)
		}
		probes = append(probes, v, v+1)
	}
	if _, ok := all.Next(); ok || l.Len() != len(values) {
		t.Fatalf("the list of %d numbers does not end there", len(values))
	}
	for _, v := range probes {
		want, _ := slices.BinarySearch(values, v)
		it := l.Seek(v)
		if next, ok := it.Next(); l.Rank(v) != want || ok != (want < len(values)) || ok && next != values[want] {
			t.Fatalf("Rank(%d) = %d, want %d; Seek finds %d, %v", v, l.Rank(v), want, next, ok)
		}
	}
}
