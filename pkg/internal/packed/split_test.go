package packed

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Split, which may be assembly, and the portable loop both match the definition.
func TestSplitAtEveryWidth(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for width := 1; width <= MaxWidth; width++ {
		pivot := 1 + r.Uint64N(1<<width)>>r.IntN(width)
		var values []uint64
		var ranges Ranges
		var wantLows Lows
		var wantHighs []int64
		for range 60 {
			part, delta := slices.Sorted(slices.Values(randomValues(r, r.IntN(11), width))), r.Int64N(200)-100
			ranges = Ranges{append(ranges.First, uint64(len(values))), append(ranges.End, uint64(len(values)+len(part))), append(ranges.Deltas, delta)}
			values = append(values, part...)
			for _, v := range part {
				if v < pivot {
					wantLows.Values, wantLows.Deltas = append(wantLows.Values, v), append(wantLows.Deltas, delta)
				} else {
					wantHighs = append(wantHighs, int64(v-pivot)+delta)
				}
			}
		}
		check := func(how string, values []uint64, deltas, highs []int64) {
			if !slices.Equal(values, wantLows.Values) || !slices.Equal(deltas, wantLows.Deltas) || !slices.Equal(highs, wantHighs) {
				t.Fatalf("%s is wrong at width %d", how, width)
			}
		}
		a, n := Pack(values), len(values)
		lows := Lows{Values: []uint64{7}, Deltas: []int64{7}}
		highs := a.Split(ranges, pivot, &lows, []int64{7})
		check("Split", lows.Values[1:], lows.Deltas[1:], highs[1:])

		s := split{a, ranges, pivot, Lows{Values: make([]uint64, n+1), Deltas: make([]int64, n+1)}, make([]int64, n+1), nil}
		low := s.runPortably()
		check("runPortably", s.lows.Values[:low], s.lows.Deltas[:low], s.highs[:n-low])
	}
}
