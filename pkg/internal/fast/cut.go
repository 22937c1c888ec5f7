package fast

import (
	"sort"

	"gindex/pkg/internal/search"
)

// A cut is answered from the stored keys as far as possible. They give a
// rectangle slightly too large, and strings are compared only for the points
// that turn out to lie on its fringe. Each limit below is a constant, so a cut
// costs O(log G) comparisons and O(log G) steps per point.
const (
	looseFringe = 4 * columnStep // undecided strings that are scanned rather than bisected
	fewColumns  = 512            // scanned without first settling the rows
	fewUses     = 4              // compared one by one rather than through the grid
	manyColumns = 2048           // more than this go through the bucket matrix
)

// A point is a column with the use before it.
type point struct {
	column, use int
}

// A cut is the search for one split of the pattern.
type cut struct {
	*cursor
	left, right []byte
	rows, cols  bracket
}

// AppendCrossings appends the primary occurrences that cross from one symbol
// into the next after pattern[:at].
func (c *cursor) AppendCrossings(dst []search.Site, pattern []byte, at int) []search.Site {
	q := cut{cursor: c, left: pattern[:at], right: pattern[at:]}
	q.rows = c.rowKeys.bracket(c.alphabet.backward(q.left))
	q.cols = c.columnKeys.bracket(c.alphabet.forward(q.right))
	for _, p := range q.find() {
		site := c.uses.end(p.use)
		site.Offset -= int64(at)
		dst = append(dst, site)
	}
	return dst
}

func (q *cut) find() []point {
	q.points = q.points[:0]
	if q.cols.size() > fewColumns {
		q.narrowRows(0)
		first, end := q.rowUses()
		if end-first <= fewUses {
			return q.compareEach(first, end)
		}
		q.narrowColumns(max(looseFringe, manyColumns/4))
	}
	first, end := q.rowUses()
	if q.cols.size() > manyColumns {
		q.scanBuckets(first, end)
	} else {
		q.scan(q.cols.first.low, q.cols.end.high, first, end)
	}
	return q.inColumns(q.inRows(q.points))
}

// rowUses returns the range of the uses of the rows that may match.
func (q *cut) rowUses() (first, end int) {
	if q.rows.size() <= 0 {
		return 0, 0
	}
	return int(q.uses.starts.Get(q.rows.first.low)), int(q.uses.starts.Get(q.rows.end.high))
}

func (q *cut) narrowRows(slack int) {
	for q.rows.slack() > slack {
		row := q.rows.probe()
		q.rows.learn(row, q.compareRow(row, q.left))
	}
}

func (q *cut) narrowColumns(slack int) {
	for q.cols.slack() > slack {
		column := q.cols.probe()
		q.cols.learn(column, q.compareAfter(int(q.columns.Get(column)), q.right))
	}
}

func (q *cut) compareEach(first, end int) []point {
	for use := first; use < end; use++ {
		if q.compareAfter(use, q.right) == 0 {
			q.points = append(q.points, point{use: use})
		}
	}
	return q.points
}

// scan collects the points of some columns whose uses are in [first, end).
func (q *cut) scan(column, endColumn, first, end int) {
	for ; ; column++ {
		if column = q.columns.Find(column, endColumn, uint64(first), uint64(end)); column >= endColumn {
			return
		}
		q.points = append(q.points, point{column, int(q.columns.Get(column))})
	}
}

// scanBuckets scans only the buckets of columns that have a use in [first, end).
func (q *cut) scanBuckets(first, end int) {
	low, high, size := q.cols.first.low, q.cols.end.high, q.buckets.size
	var found []matrixNode
	found, q.nodes = q.buckets.find(q.nodes, first, end, low/size, (high-1)/size)
	for _, n := range found {
		q.columns.Prefetch(max(low, n.bucket*size))
	}
	for _, n := range found {
		q.scan(max(low, n.bucket*size), min(high, (n.bucket+1)*size), first, end)
	}
}

// inRows keeps the points whose rows match.
func (q *cut) inRows(points []point) []point {
	if len(points) == 0 {
		return nil
	}
	if len(points) > 2 {
		q.narrowRows(looseFringe / 4)
	}
	starts, kept := &q.uses.starts, points[:0]
	sureFirst, sureEnd := starts.Get(q.rows.first.high), starts.Get(q.rows.end.low)
	for _, p := range points {
		use := uint64(p.use)
		if use >= sureFirst && use < sureEnd || q.rowMatches(use) {
			kept = append(kept, p)
		}
	}
	return kept
}

// rowMatches settles a use on the fringe of the rows.
func (q *cut) rowMatches(use uint64) bool {
	row := q.uses.starts.Search(q.rows.first.low, q.rows.end.high+1, use+1) - 1
	order, ok := q.rows.known(row)
	if !ok {
		order = q.compareRow(row, q.left)
		q.rows.learn(row, order)
	}
	return order == 0
}

// inColumns keeps the points whose columns match. They are in column order, so
// those form a range, and only the points themselves need be compared.
func (q *cut) inColumns(points []point) []point {
	if len(points) == 0 {
		return nil
	}
	first := sort.Search(len(points), func(i int) bool { return q.columnOrder(points[i]) >= 0 })
	points = points[first:]
	return points[:sort.Search(len(points), func(i int) bool { return q.columnOrder(points[i]) > 0 })]
}

func (q *cut) columnOrder(p point) int {
	order, ok := q.cols.known(p.column)
	if !ok {
		order = q.compareAfter(p.use, q.right)
		q.cols.learn(p.column, order)
	}
	return order
}
