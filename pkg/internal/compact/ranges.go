package compact

import (
	"cmp"
	"sort"

	"gindex/pkg/internal/succinct/patricia"
)

// findRows returns the symbols that end with key.
func (c *cursor) findRows(key []byte) interval {
	x := c.x
	if q := x.options.QGram; q > 0 {
		var rows interval
		if rows.Lo, rows.Hi = x.grams[backward].rows(c.headOf(key, q, backward)); len(key) <= q {
			return rows
		}
		return c.bisect(rows, interval{}, key, backward)
	}
	return c.find(int(x.Start()), key, backward)
}

// findColumns returns the columns that begin with key.
func (c *cursor) findColumns(key []byte) interval { return c.find(c.x.grid.Len(), key, forward) }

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

// find returns those of the n rows or columns that begin with key. A Patricia
// tree first narrows each end of the range to the gap between two samples.
func (c *cursor) find(n int, key []byte, d direction) interval {
	every := c.x.options.Sample
	if every == 0 || n == 0 {
		return c.bisect(interval{Hi: n}, interval{}, key, d)
	}
	lo, hi := c.x.samples[d].Find(c.headOf(key, patricia.Depth, d), func(sample int) (int, int) {
		return c.matchString(sample*every, key, d)
	})
	possible, certain := interval{Lo: max((lo-1)*every+1, 0), Hi: min(hi*every, n)}, interval{}
	if lo < hi && len(key) <= patricia.Depth {
		certain = interval{Lo: lo * every, Hi: (hi-1)*every + 1}
	}
	return c.bisect(possible, certain, key, d)
}

// bisect returns the strings that begin with key, given a range that holds them
// all, and a range, perhaps empty, that holds no other.
func (c *cursor) bisect(possible, certain interval, key []byte, d direction) interval {
	for size(certain) == 0 {
		if size(possible) <= 0 {
			return interval{}
		}
		switch middle := (possible.Lo + possible.Hi) / 2; c.compare(middle, key, d) {
		case -1:
			possible.Lo = middle + 1
		case 1:
			possible.Hi = middle
		default:
			certain = interval{Lo: middle, Hi: middle + 1}
		}
	}
	first := func(lo, hi, order int) int {
		return lo + sort.Search(hi-lo, func(i int) bool { return c.compare(lo+i, key, d) >= order })
	}
	return interval{Lo: first(possible.Lo, certain.Lo, 0), Hi: first(certain.Hi, possible.Hi, 1)}
}
