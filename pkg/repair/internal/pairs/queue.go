package pairs

import (
	"math"

	"gindex/pkg/repair/internal/bulk"
)

// The queue orders pairs by falling count, then rising height, then age. A
// pair's place is not updated when its count falls or its height rises: it is
// filed again when its turn comes, which those changes have paid for.
//
// With n symbols, at most √n pairs occur over √n times, and at most √n rounds
// replace such a pair. So these are kept in no order, and searched each round.
type queue struct {
	frequent []uint32
	byCount  []bucket
	level    uint32   // the highest count there can be; byCount[level] is spread over byHeight
	byHeight []bucket // empty below lowest
	lowest   int
	blocks   bulk.Array[block] // block 0 stands for none
	spare    uint32            // the first of a chain of unused blocks
	err      error             // the first failure to allocate a block
}

// A bucket is a chain of blocks, first in, first out.
type bucket struct{ first, last uint32 }

// blockSize makes a block two cache lines.
const blockSize = 30

type block struct {
	ids        [blockSize]uint32
	used, next uint32
}

// fillQueue starts the queue afresh with every pair.
func (t *Text) fillQueue() error {
	q := &t.queue
	q.frequent, q.byHeight, q.spare = q.frequent[:0], q.byHeight[:0], 0
	q.byCount = make([]bucket, int(math.Sqrt(float64(t.live)))+2)
	q.level = uint32(len(q.byCount))
	if err := q.blocks.Resize(1); err != nil {
		return err
	}
	q.blocks.Trim()
	for id := range t.pairs.S {
		t.enqueue(uint32(id))
	}
	return q.err
}

// enqueue files a pair under its present count and height, if it repeats.
func (t *Text) enqueue(id uint32) {
	q, p := &t.queue, &t.pairs.S[id]
	switch {
	case p.count < 2:
	case int(p.count) >= len(q.byCount):
		q.frequent = append(q.frequent, id)
	case p.count < q.level:
		q.push(&q.byCount[p.count], id)
	default:
		height := t.height(p)
		for len(q.byHeight) <= height {
			q.byHeight = append(q.byHeight, bucket{})
		}
		q.lowest = min(q.lowest, height)
		q.push(&q.byHeight[height], id)
	}
}

func (q *queue) push(b *bucket, id uint32) {
	last := &q.blocks.S[b.last]
	if b.first == 0 || int(last.used) == len(last.ids) {
		if last = q.extend(b); last == nil {
			return
		}
	}
	last.ids[last.used] = id
	last.used++
}

// extend adds an empty block to a bucket, or sets q.err and returns nil.
func (q *queue) extend(b *bucket) *block {
	if q.spare == 0 {
		if err := q.blocks.Append(block{}); err != nil {
			q.err = err
			return nil
		}
		q.spare = uint32(len(q.blocks.S) - 1)
	}
	added := &q.blocks.S[q.spare]
	if b.first == 0 {
		b.first = q.spare
	} else {
		q.blocks.S[b.last].next = q.spare
	}
	b.last, q.spare = q.spare, added.next
	added.used, added.next = 0, 0
	return added
}

// pop removes the first block of a bucket that is not empty.
func (q *queue) pop(b *bucket) block {
	first := q.blocks.S[b.first]
	q.blocks.S[b.first].next, q.spare = q.spare, b.first
	b.first = first.next
	return first
}

// popFrequent removes the first pair in order, if it is a frequent one.
func (t *Text) popFrequent() (id uint32, ok bool) {
	q, pairs := &t.queue, t.pairs.S
	kept, best := q.frequent[:0], 0
	for _, id := range q.frequent {
		p := &pairs[id]
		if int(p.count) < len(q.byCount) {
			t.enqueue(id)
			continue
		}
		kept = append(kept, id)
		if b := &pairs[kept[best]]; p.count > b.count || p.count == b.count && t.height(p) < t.height(b) {
			best = len(kept) - 1
		}
	}
	if q.frequent = kept; len(kept) == 0 {
		return 0, false
	}
	id = kept[best]
	q.frequent = append(kept[:best], kept[best+1:]...)
	return id, true
}

// due says whether a pair from popBlock is still where it was filed.
func (t *Text) due(p *pair) bool {
	return p.count == t.queue.level && t.height(p) == t.queue.lowest
}

// popBlock removes the next pairs that were filed under q.level and q.lowest,
// moving on from these as needed. No frequent pair may be left.
func (t *Text) popBlock() (b block, ok bool) {
	q := &t.queue
	for {
		for ; q.lowest < len(q.byHeight); q.lowest++ {
			if from := &q.byHeight[q.lowest]; from.first != 0 {
				return q.pop(from), true
			}
		}
		if q.level <= 2 {
			return block{}, false
		}
		q.level--
		q.byHeight = q.byHeight[:0]
		for from := &q.byCount[q.level]; from.first != 0; {
			b := q.pop(from)
			t.prefetchHeights(b.ids[:b.used])
			for _, id := range b.ids[:b.used] {
				t.enqueue(id)
			}
		}
	}
}
