package search

import (
	"math/bits"
	"slices"
)

const (
	smallSort     = 24 // insertion sort is fastest up to here
	maxBucketBits = 13 // the counters of one pass stay in the L1 cache
)

// A sorter sorts integers by distributing them over their range. Occurrences
// are often spread evenly, and then one pass leaves them nearly in place.
type sorter struct {
	spare   []int64
	counts  []uint32
	crowded [][]int64 // buckets that need a pass of their own
}

func (s *sorter) sort(values []int64) {
	if len(values) > smallSort {
		s.crowded = append(s.crowded[:0], values)
		s.spare = slices.Grow(s.spare[:0], len(values))
	}
	for len(s.crowded) > 0 {
		bucket := s.crowded[len(s.crowded)-1]
		s.crowded = s.crowded[:len(s.crowded)-1]
		s.distribute(bucket)
	}
	insertionSort(values)
}

// distribute orders values by bucket. Each pass takes at least four bits off
// their range, so the time is linear.
func (s *sorter) distribute(values []int64) {
	spare := s.spare[:len(values)]
	low, high := values[0], values[0]
	for i, v := range values {
		low, high, spare[i] = min(low, v), max(high, v), v
	}
	bucketBits := min(bits.Len(uint(len(values)))+1, maxBucketBits)
	drop := uint(max(bits.Len64(uint64(high-low))-bucketBits, 0)) & 63
	buckets := int(uint64(high-low)>>drop) + 1
	s.counts = slices.Grow(s.counts[:0], buckets)[:buckets]
	counts := s.counts
	clear(counts)
	for _, v := range spare {
		counts[uint64(v-low)>>drop]++
	}
	var start uint32
	for i, count := range counts {
		counts[i] = start
		if count > smallSort && drop > 0 {
			s.crowded = append(s.crowded, values[start:start+count])
		}
		start += count
	}
	for _, v := range spare {
		next := &counts[uint64(v-low)>>drop]
		values[*next] = v
		*next++
	}
}

func insertionSort(values []int64) {
	for i := 1; i < len(values); i++ {
		v, j := values[i], i
		for ; j > 0 && values[j-1] > v; j-- {
			values[j] = values[j-1]
		}
		values[j] = v
	}
}
