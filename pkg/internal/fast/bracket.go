package fast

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
