package main

// An answer sums up the occurrences of patterns as glocate --time does.
type answer struct {
	Occurrences int64
	Checksum    uint64 // the sum of the offsets
}

// scan finds patterns of one length by reading the whole text, with no index and none of our code.
// A rolling hash only spares most positions the comparison.
func scan(text []byte, patterns [][]byte) []answer {
	const base, filterBits = 0x9E3779B97F4A7C15, 18
	length := len(patterns[0])
	hash := func(p []byte) (h uint64) {
		for _, b := range p {
			h = (h + uint64(b)) * base
		}
		return h
	}
	found := map[string]*answer{}
	filter := make([]bool, 1<<filterBits)
	for _, p := range patterns {
		found[string(p)] = &answer{}
		filter[hash(p)>>(64-filterBits)] = true
	}
	firstWeight := hash(append([]byte{1}, make([]byte, length-1)...))

	h := hash(text[:length-1])
	for start, last := range text[length-1:] {
		h = (h + uint64(last)) * base
		if filter[h>>(64-filterBits)] {
			if a := found[string(text[start:start+length])]; a != nil {
				a.Occurrences++
				a.Checksum += uint64(start)
			}
		}
		h -= uint64(text[start]) * firstWeight
	}
	answers := make([]answer, len(patterns))
	for i, p := range patterns {
		answers[i] = *found[string(p)]
	}
	return answers
}
