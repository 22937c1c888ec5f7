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
	bucket := v >> (s.drop & 63)
	if bucket >= uint64(s.directory.Len()-1) {
		return s.Len()
	}
	return s.Search(int(s.directory.Get(int(bucket))), int(s.directory.Get(int(bucket)+1)), v)
}

// Sorted appends the values and the directory of s.
func (w *Writer) Sorted(s Sorted) {
	w.Array(s.Array)
	w.Uint(s.drop)
	w.Array(s.directory)
}

// Sorted reads a Sorted array.
func (r *Reader) Sorted() Sorted { return Sorted{r.Array(), uint64(r.Int(MaxWidth)), r.Array()} }
