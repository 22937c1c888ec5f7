package packed

import (
	"slices"

	"gindex/pkg/internal/container"
)

// Ranges are ranges of indexes of an Array, each with a number to add to its values.
type Ranges struct {
	First, End []uint64
	Deltas     []int64
}

// Lows are values, each with the delta of the range that it came from.
type Lows struct {
	Values []uint64
	Deltas []int64

	groups []group // scratch
}

// Truncate keeps the first n.
func (l *Lows) Truncate(n int) { l.Values, l.Deltas = l.Values[:n], l.Deltas[:n] }

// splitLanes is how many values a split may write past its results.
const splitLanes = 4

// A group is up to splitLanes values of one range.
//
//nolint:unused // only the assembly reads and writes its fields
type group struct {
	values    [splitLanes]uint64
	delta     int64
	low, size uint32 // how many are below the pivot, and how many there are
}

// A split is the work of one call of Split, with its bounds checked and with
// room for all the values, and splitLanes more, in each result.
type split struct {
	array  Array
	ranges Ranges
	pivot  uint64
	lows   Lows
	highs  []int64
	groups *[]group
}

// Split reads the values in some ranges, in each of which those below pivot
// come first. It appends these to lows. To highs it appends each of the others,
// less pivot and plus its range's delta. This is the inner loop of locating.
func (a *Array) Split(r Ranges, pivot uint64, lows *Lows, highs []int64) []int64 {
	r.End, r.Deltas = r.End[:len(r.First)], r.Deltas[:len(r.First)]
	total := 0
	for i, first := range r.First {
		if first > r.End[i] || r.End[i] > uint64(a.Len()) {
			panic(container.Damaged("a range lies outside its array"))
		}
		total += int(r.End[i] - first)
	}
	room, l, h := total+splitLanes, len(lows.Values), len(highs)
	lows.Values, lows.Deltas, highs = slices.Grow(lows.Values, room), slices.Grow(lows.Deltas, room), slices.Grow(highs, room)
	s := split{*a, r, pivot, Lows{Values: lows.Values[l : l+room], Deltas: lows.Deltas[l : l+room]}, highs[h : h+room], &lows.groups}
	low := s.run()
	lows.Truncate(l + low)
	return highs[:h+total-low]
}

// runPortably returns the number of low values. It writes each value to both
// results and advances only one, so that it need not branch.
func (s *split) runPortably() (low int) {
	high := 0
	for i, delta := range s.ranges.Deltas {
		for index := s.ranges.First[i]; index < s.ranges.End[i]; index++ {
			value := s.array.Get(int(index))
			s.lows.Values[low], s.lows.Deltas[low], s.highs[high] = value, delta, int64(value-s.pivot)+delta
			below := int((value - s.pivot) >> 63)
			low, high = low+below, high+1-below
		}
	}
	return low
}
