package sequence

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gindex/pkg/internal/succinct/internal/stored"
)

func TestAgainstLists(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	const blockSize = 1 << maxBlockBits
	for _, n := range []int{0, 1, blockSize - 1, blockSize, blockSize + 1, 5 * blockSize} {
		for _, alphabet := range []int{1, 3, 256, 257, 70000} {
			symbols, lists := make([]uint32, n), make([][]int, alphabet)
			for i := range symbols {
				symbols[i] = uint32(rng.IntN(alphabet) >> rng.IntN(3) << rng.IntN(9) % alphabet) // low bytes often clash
				lists[symbols[i]] = append(lists[symbols[i]], i)
			}
			built, ranks := New(symbols, alphabet)
			check(t, stored.Reload(t, built.Write, Read), ranks, lists)
		}
	}
}

func check(t *testing.T, s Sequence, ranks []uint32, lists [][]int) {
	t.Helper()
	rank := 0
	for a, want := range lists {
		symbol := uint32(a)
		if got := slices.Collect(s.Positions(symbol)); !slices.Equal(got, want) || s.FirstRank(symbol) != rank {
			t.Fatalf("symbol %d: positions %v, want %v; first rank %d, want %d", a, got, want, s.FirstRank(symbol), rank)
		}
		for _, i := range want {
			if s.Get(i) != symbol || s.Select(rank) != i || int(ranks[i]) != rank {
				t.Fatalf("symbol %d at %d, rank %d: Get = %d, Select = %d, ranked %d", a, i, rank, s.Get(i), s.Select(rank), ranks[i])
			}
			rank++
		}
	}
	if got := s.FirstRank(uint32(len(lists))); got != rank || s.Len() != rank {
		t.Fatalf("%d occurrences in a length of %d, want %d", got, s.Len(), rank)
	}
}
