package compact

import (
	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/search"
	"gindex/pkg/internal/succinct/patricia"
	"gindex/pkg/internal/succinct/wavelet"
)

// fewPoints is about the number of comparisons in a search of the columns. Rows
// with no more points than this are cheaper to check point by point.
const fewPoints = 8

// pointNode returns the node to the left of a grid point.
//
// A value of the grid names that node, and so is both the row and the label of
// section 6.1. A leaf is named by its rank in X', and an internal node by its
// symbol plus the number of leaves. A range of rows is thus two ranges of values.
func (x *Index) pointNode(value int) int {
	if leaves := x.labels.Len(); value >= leaves {
		return x.definition(cfg.Symbol(value - leaves))
	}
	return x.tree.Leaf(x.labels.Select(value))
}

func (x *Index) pointValues(rows interval) [2]interval {
	return [2]interval{
		{Lo: x.labels.FirstRank(cfg.Symbol(rows.Lo)), Hi: x.labels.FirstRank(cfg.Symbol(rows.Hi))},
		{Lo: x.labels.Len() + rows.Lo, Hi: x.labels.Len() + rows.Hi},
	}
}

type interval = wavelet.Range

func size(r interval) int { return r.Hi - r.Lo }

// AppendCrossings appends the primary occurrences of one cut, as section 6.1 finds them.
func (c *cursor) AppendCrossings(dst []search.Site, pattern []byte, cut int) []search.Site {
	x := c.x
	rows := c.findRows(pattern[:cut])
	if size(rows) <= 0 {
		return dst
	}
	values := x.pointValues(rows)
	c.points = c.points[:0]
	if size(values[0])+size(values[1]) <= fewPoints && size(values[0]) >= 0 {
		c.checkPoints(values, pattern[cut:])
	} else {
		columns := c.findColumns(pattern[cut:])
		c.points = x.grid.AppendValues(c.points, columns, values[0])
		c.points = x.grid.AppendValues(c.points, columns, values[1])
	}
	for _, value := range c.points {
		v := x.pointNode(value)
		dst = append(dst, x.siteOf(v, x.nodeStart(x.tree.End(v))-int64(cut)))
	}
	return dst
}

// checkPoints keeps the values whose nodes are followed by key.
func (c *cursor) checkPoints(values [2]interval, key []byte) {
	x := c.x
	for _, r := range values {
		for value := r.Lo; value < r.Hi; value++ {
			if s := value - x.labels.Len(); s >= 0 && x.terminals.has(cfg.Symbol(s)) {
				continue // it has no definition
			}
			if matched, _ := c.matchAfter(x.pointNode(value), key); matched == len(key) {
				c.points = append(c.points, value)
			}
		}
	}
}

// matchRow compares key with the expansion of a symbol, both read backward.
func (c *cursor) matchRow(row int, key []byte) (matched, next int) {
	c.reset(backward)
	return c.match(key, c.enter(cfg.Symbol(row), c.x.labels.Len(), len(key)))
}

// matchColumn compares key with the expansion of a column.
func (c *cursor) matchColumn(column int, key []byte) (matched, next int) {
	return c.matchAfter(c.x.pointNode(c.x.grid.Get(column)), key)
}

// matchAfter compares key with the later siblings of v, up to the end of the document.
func (c *cursor) matchAfter(v int, key []byte) (matched, next int) {
	x := c.x
	sibling := x.tree.End(v)
	if !x.tree.IsNode(sibling) {
		return 0, patricia.End
	}
	rest := leaves{x.tree.LeafRank(sibling), x.labels.Len()}
	if x.tree.Depth(v) > 1 {
		rest.hi = x.tree.LeafRank(x.tree.ParentEnd(sibling))
		return c.matchLeaves(rest, key)
	}
	matched, next = c.matchLeaves(rest, key)
	if x.docs.Len() > 1 {
		start := x.leafStart(rest.lo)
		if room := x.docs.Span(x.docs.Find(start-1)).End - start; room <= int64(matched) && room < int64(len(key)) {
			return max(int(room), 0), patricia.End
		}
	}
	return matched, next
}

// matchLeaves compares key with the expansion of some leaves. The q-gram of
// the first may settle it.
func (c *cursor) matchLeaves(l leaves, key []byte) (matched, next int) {
	if x := c.x; x.options.QGram > 0 {
		gram := x.grams[forward].of(x.labels.Get(l.lo))
		for i, b := range gram.Bytes() {
			if i == len(key) || b != key[i] {
				return i, int(b)
			}
		}
	}
	c.reset(forward)
	c.push(l)
	return c.match(key, c.next(len(key)))
}
