package packed

import "math/bits"

// valuesPerBucket sets the size of a Sorted array's directory.
const valuesPerBucket = 4

// Sorted is an ascending array with a directory on the high bits of its values.
// A search costs O(1) when the values are spread evenly and O(log n) at worst.
type Sorted struct {
	Array
	drop      uint64 // low bits that the directory ignores
	directory Array  // the number of values in earlier buckets
}

// PackSorted returns ascending values as a Sorted array.
func PackSorted[T Integer](values []T) Sorted {
	s := Sorted{Array: Pack(values)}
	s.drop = uint64(max(s.Width()-bits.Len(uint(len(values)/valuesPerBucket/2)), 0))
	buckets := 1
	if len(values) > 0 {
		buckets += int(uint64(values[len(values)-1]) >> s.drop)
	}
	starts := make([]uint32, buckets+1)
	for _, v := range values {
		starts[uint64(v)>>s.drop+1]++
	}
	for i := range buckets {
		starts[i+1] += starts[i]
	}
	s.directory = Pack(starts)
	return s
}

// Rank returns the number of values below v.
func (s *Sorted) Rank(v uint64) int {
	first, end := s.bucket(v)
	return s.Search(first, end, v)
}

// bucket returns the range of the values whose high bits are those of v.
func (s *Sorted) bucket(v uint64) (first, end int) {
	last := uint64(s.directory.Len() - 1)
	bucket := min(v>>(s.drop&63), last)
	return int(s.directory.Get(int(bucket))), int(s.directory.Get(int(min(bucket+1, last))))
}

// A Query asks for the rank of a value.
type Query struct {
	Value uint64
	Rank  int
	left  int // values from Rank on that may still be below Value
}

// RankAll answers the queries in step and without branching on the values, so
// that their cache misses overlap.
func (s *Sorted) RankAll(queries []Query) {
	longest, last := 0, s.Len()-1
	for i := range queries {
		q := &queries[i]
		first, end := s.bucket(q.Value)
		q.Rank, q.left = first, max(end-first, 0)
		longest = max(longest, q.left)
	}
	for ; longest > 0; longest /= 2 {
		for i := range queries {
			q := &queries[i]
			half := q.left / 2
			// All ones if the middle value is below; no value reaches the top bit.
			below := int(int64(s.Get(min(q.Rank+half, last))-q.Value) >> 63)
			q.Rank += (q.left - half) & below
			q.left = half
		}
	}
}

// Sorted appends the values and the directory of s.
func (w *Writer) Sorted(s Sorted) {
	w.Array(s.Array)
	w.Uint(s.drop)
	w.Array(s.directory)
}

// Sorted reads a Sorted array.
func (r *Reader) Sorted() Sorted { return Sorted{r.Array(), uint64(r.Int(MaxWidth)), r.Array()} }
