package compact

import (
	"cmp"

	"gindex/pkg/internal/succinct/patricia"
)

// A bracket is what is known of the range of rows or columns that begin with a
// key: it lies inside possible, and takes in certain, which may be empty.
type bracket struct {
	possible, certain interval
}

// anywhereIn returns the bracket that is certain of nothing in a range.
func anywhereIn(lo, hi int) bracket {
	return bracket{interval{Lo: lo, Hi: hi}, interval{Lo: lo, Hi: lo}}
}

// findRows returns the symbols that end with key.
func (c *cursor) findRows(key []byte) interval {
	q := c.x.options.QGram
	if q == 0 {
		return c.bisect(c.bracketOf(int(c.x.Start()), key, backward), key, backward, 0).certain
	}
	b := anywhereIn(c.x.grams[backward].rows(c.headOf(key, q, backward)))
	if len(key) <= q {
		return b.possible
	}
	return c.bisect(b, key, backward, 0).certain
}

// findColumns brackets the columns that begin with key, leaving at most doubt
// undecided at each end.
func (c *cursor) findColumns(key []byte, doubt int) bracket {
	return c.bisect(c.bracketOf(c.x.grid.Len(), key, forward), key, forward, doubt)
}

// headOf returns the first bytes of key, at most n, in reading order.
func (c *cursor) headOf(key []byte, n int, d direction) []byte {
	head := c.head[:min(n, len(key))]
	for i := range head {
		head[i] = nth(key, i, d)
	}
	return head
}

// matchString compares key with column i, or with row i when reading backward.
func (c *cursor) matchString(i int, key []byte, d direction) (matched, next int) {
	if d == backward {
		return c.matchRow(i, key)
	}
	return c.matchColumn(i, key)
}

// compare returns 0 if string i begins with key, and otherwise its order with key.
func (c *cursor) compare(i int, key []byte, d direction) int {
	matched, next := c.matchString(i, key, d)
	if matched == len(key) {
		return 0
	}
	return cmp.Compare(next, int(nth(key, matched, d)))
}

// sampleCount returns how many of n strings a Patricia tree holds.
func (x *Index) sampleCount(n int) int { return (n + x.options.Sample - 1) / x.options.Sample }

// bracketOf begins a search of the n rows or columns. A Patricia tree narrows
// each end of the range to the gap between two samples.
func (c *cursor) bracketOf(n int, key []byte, d direction) bracket {
	every := c.x.options.Sample
	if every == 0 || n == 0 {
		return anywhereIn(0, n)
	}
	lo, hi := c.x.samples[d].Find(c.headOf(key, patricia.Depth, d), func(sample int) (int, int) {
		return c.matchString(sample*every, key, d)
	})
	b := anywhereIn(max((lo-1)*every+1, 0), min(hi*every, n))
	if lo < hi && len(key) <= patricia.Depth {
		b.certain = interval{Lo: lo * every, Hi: (hi-1)*every + 1}
	}
	return b
}

// bisect narrows a bracket until each end has at most doubt strings undecided.
func (c *cursor) bisect(b bracket, key []byte, d direction, doubt int) bracket {
	for {
		var middle int
		switch {
		case b.certain.Lo-b.possible.Lo > doubt:
			middle = (b.possible.Lo + b.certain.Lo) / 2
		case b.possible.Hi-b.certain.Hi > doubt:
			middle = (b.certain.Hi + b.possible.Hi) / 2
		default:
			return b
		}
		b.learn(middle, c.compare(middle, key, d))
	}
}

// learn takes in how an undecided string, i, compares with the key.
func (b *bracket) learn(i, order int) {
	switch empty := size(b.certain) == 0; {
	case order == 0 && empty:
		b.certain = interval{Lo: i, Hi: i + 1}
	case order == 0:
		b.certain = interval{Lo: min(i, b.certain.Lo), Hi: max(i+1, b.certain.Hi)}
	case order < 0 && empty:
		*b = anywhereIn(i+1, b.possible.Hi)
	case i < b.certain.Lo:
		b.possible.Lo = i + 1
	default:
		b.possible.Hi = i
	}
}
