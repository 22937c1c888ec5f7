package fast

import "gindex/pkg/internal/packed"

// Every rowStep-th row and every columnStep-th column has its key stored.
const (
	rowStep    = 8
	columnStep = 16
)

// A keyList has the keys of evenly spaced rows, or columns.
type keyList struct {
	keys    packed.Sorted
	step    int
	strings int // rows or columns in all
}

func (k *keyList) write(w *packed.Writer) {
	w.Uint(uint64(k.step))
	w.Sorted(k.keys)
}

func (k *keyList) read(r *packed.Reader, strings int) {
	k.step, k.keys, k.strings = r.Int(1<<16), r.Sorted(), strings
	r.Require(k.step > 0 && k.keys.Len() == (strings+k.step-1)/k.step, "wrong number of keys")
}

// bracket returns what the keys tell of the strings that have a prefix.
func (k *keyList) bracket(r keyRange) bracket {
	below := k.keys.Rank(r.low)
	upTo := k.rankFrom(below, r.high+1)
	b := bracket{first: span{k.after(below), k.at(upTo)}}
	b.end = b.first
	if upTo > below && r.high > r.low+1 {
		// Keys strictly inside the range belong to strings that do have the prefix.
		if first, end := k.rankFrom(below, r.low+1), k.rankBack(upTo, r.high); first < end {
			b.first.high, b.end.low = k.at(first), k.after(end)
		}
	}
	return b
}

// at returns the string of sample i, and after the one that follows sample i-1.
func (k *keyList) at(i int) int    { return min(i*k.step, k.strings) }
func (k *keyList) after(i int) int { return min(max((i-1)*k.step+1, 0), k.strings) }

// rankFrom returns the number of keys below key, which is at least i and often i.
func (k *keyList) rankFrom(i int, key uint64) int {
	if i >= k.keys.Len() || k.keys.Get(i) >= key {
		return i
	}
	return k.keys.Rank(key)
}

// rankBack returns the number of keys below key, which is at most i and often i.
func (k *keyList) rankBack(i int, key uint64) int {
	if k.keys.Get(i-1) < key {
		return i
	}
	return k.keys.Rank(key)
}

// A span is a closed range of indexes.
type span struct {
	low, high int
}

// A bracket is what is known of the range of rows, or columns, that match one
// side of a cut: bounds on its first string and on its end. Comparing strings
// tightens it, and most cuts are settled before it is exact.
type bracket struct {
	first, end span
}

func (b *bracket) size() int { return b.end.high - b.first.low }

// slack returns at most how many strings may or may not match.
func (b *bracket) slack() int { return b.size() - max(b.end.low-b.first.high, 0) }

// learn notes that string i sorts before the matches (-), is one (0), or sorts after them (+).
func (b *bracket) learn(i, order int) {
	if order < 0 {
		b.first.low = max(b.first.low, i+1)
	} else {
		b.first.high = min(b.first.high, i)
	}
	if order <= 0 {
		b.end.low = max(b.end.low, i+1)
	} else {
		b.end.high = min(b.end.high, i)
	}
}

// known returns the order of string i, if the bracket tells it.
func (b *bracket) known(i int) (order int, ok bool) {
	switch {
	case i < b.first.low:
		return -1, true
	case i >= b.end.high:
		return 1, true
	}
	return 0, i >= b.first.high && i < b.end.low
}

// probe returns the string to compare that narrows the wider bound most. The
// bracket must have some slack.
func (b *bracket) probe() int {
	if b.first.high-b.first.low >= b.end.high-b.end.low {
		return (b.first.low + b.first.high) / 2
	}
	return (b.end.low + b.end.high) / 2
}
