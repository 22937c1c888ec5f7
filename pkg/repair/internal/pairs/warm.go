package pairs

// The functions here change nothing. They read what is about to be needed, in
// loops whose loads do not depend on each other, so that the processor waits
// for many cache misses at once. The sums keep the loads from being optimized away.

// warmPairs loads pairs and the heights of their symbols.
func (t *Text) warmPairs(ids []uint32) {
	pairs, heights := t.pairs.S, t.heights.S
	var sum uint32
	for _, id := range ids {
		sum += pairs[id].count
	}
	for _, id := range ids {
		sum += uint32(heights[pairs[id].left] + heights[pairs[id].right])
	}
	t.round.warmth += sum
}

// warmRounds loads what replacing the pairs of the given count will touch. A
// round of many occurrences has enough misses of its own to overlap.
func (t *Text) warmRounds(ids []uint32, count uint32) {
	const most = 16
	t.warmPairs(ids)
	if count > most {
		return
	}
	cells, pairs, lists := t.cells.S, t.pairs.S, t.lists.S
	var starts, due [len(block{}.ids)]uint32
	n := 0
	for _, id := range ids {
		starts[n], due[n] = pairs[id].list, id
		if pairs[id].count == count && t.height(&pairs[id]) == t.queue.lowest {
			n++
		}
	}
	var sum uint32
	for _, start := range starts[:n] {
		sum += lists[start]
	}
	for _, start := range starts[:n] {
		for _, i := range lists[start : start+count] {
			sum += cells[i-1] + cells[i+1]
		}
	}
	last := uint32(len(pairs) - 1)
	for k, start := range starts[:n] {
		for _, i := range lists[start : start+count] {
			if cells[i] == due[k] {
				sum += pairs[min(cells[before(cells, i)], last)].count + pairs[min(cells[after(cells, i)], last)].count
			}
		}
	}
	t.round.warmth += sum
}

// warmNeighbours loads the pairs on both sides of some boundaries.
func (t *Text) warmNeighbours(boundaries []uint32) {
	cells, pairs := t.cells.S, t.pairs.S
	last := uint32(len(pairs) - 1)
	var sum uint32
	for _, i := range boundaries {
		sum += pairs[min(cells[before(cells, i)], last)].count + pairs[min(cells[after(cells, i)], last)].count
	}
	t.round.warmth += sum
}

// warmCells loads the cells after some boundaries.
func (t *Text) warmCells(boundaries []uint32) {
	cells := t.cells.S
	var sum uint32
	for _, i := range boundaries {
		sum += cells[i] + cells[i+2]
	}
	t.round.warmth += sum
}
