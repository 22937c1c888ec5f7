package wavelet

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gindex/pkg/internal/succinct/internal/stored"
)

func TestAgainstScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, n := range []int{0, 1, 2, 1 << tailBits, 1<<tailBits + 1, 5000} {
		for _, spread := range []int{1, 3, 1 << 19} {
			values := make([]uint32, n)
			for i, v := range rng.Perm(n) {
				values[i] = uint32(v * spread)
			}
			built := New(slices.Clone(values))
			g := stored.Reload(t, built.Write, Read)
			for column, v := range values {
				if got := g.Get(column); got != int(v) {
					t.Fatalf("Get(%d) = %d, want %d", column, got, v)
				}
			}
			for range 200 {
				checkRectangle(t, &g, values, randomRange(rng, n), randomRange(rng, n*spread+5))
			}
			checkRectangle(t, &g, values, Range{0, n}, Range{0, n * spread})
		}
	}
}

func randomRange(rng *rand.Rand, n int) Range {
	lo := rng.IntN(n + 1)
	return Range{lo, lo + rng.IntN(n-lo+1)>>rng.IntN(8)}
}

func checkRectangle(t *testing.T, g *Grid, values []uint32, columns, rows Range) {
	t.Helper()
	var want []int
	for _, v := range values[columns.Lo:columns.Hi] {
		if rows.Lo <= int(v) && int(v) < rows.Hi {
			want = append(want, int(v))
		}
	}
	got := g.AppendValues(nil, columns, rows)
	slices.Sort(want)
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Fatalf("columns %v, values %v: got %v, want %v", columns, rows, got, want)
	}
}
