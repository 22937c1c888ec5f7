package search

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSorterOnEvenAndClusteredValues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var s sorter
	for _, size := range []int{0, 1, smallSort, smallSort + 1, 1000, 40000} {
		for _, value := range []func() int64{
			func() int64 { return r.Int64N(1 << 30) },
			func() int64 { return r.Int64N(3) },
			func() int64 { return r.Int64() >> r.IntN(63) },
			func() int64 { return r.Int64N(4)<<50 + r.Int64N(1000) },
			func() int64 { return int64(r.Uint64()) }, // as damage may give
		} {
			values := make([]int64, size)
			for i := range values {
				values[i] = value()
			}
			want := slices.Sorted(slices.Values(values))
			if s.sort(values); !slices.Equal(values, want) {
				t.Fatalf("%d values are not sorted", size)
			}
		}
	}
}
