package search

import (
	"slices"
	"sort"
)

// A graphReader walks a graph from the top, in text order, and can stop and resume.
type graphReader struct {
	graph
	stack  []frame
	copies []earlier // by node
	call   uint64    // counts calls of read, to tell which copies are current
}

// A frame is a node being read.
type frame struct {
	next, end uint32 // the edges left
	base      int64  // the node's position in the text
}

// earlier says where the current call of read has already written a node.
type earlier struct {
	call  uint64
	index int
	base  int64
}

func (r *graphReader) rewind() {
	r.stack = append(r.stack[:0], frame{r.nodes[root].first, r.nodes[root].end, 0})
	r.copies = slices.Grow(r.copies[:0], len(r.nodes))[:len(r.nodes)]
}

// read fills dst with the next positions and returns how many there were. A
// node that dst holds already is copied from there and shifted.
func (r *graphReader) read(dst []int64) (n int) {
	r.call++
	for len(r.stack) > 0 && n < len(dst) {
		top := &r.stack[len(r.stack)-1]
		if top.next == top.end {
			r.stack = r.stack[:len(r.stack)-1]
			continue
		}
		e := r.edges[top.next]
		top.next++
		base := top.base + e.offset
		if e.child == occurrence {
			dst[n] = base
			n++
			continue
		}
		child, before := &r.nodes[e.child], &r.copies[e.child]
		if before.call == r.call && child.count <= int64(len(dst)-n) {
			count := int(child.count)
			shift(dst[n:n+count], dst[before.index:before.index+count], base-before.base)
			// The newest copy is the likeliest to be in the cache.
			before.index, before.base = n, base
			n += count
			continue
		}
		*before = earlier{r.call, n, base}
		r.stack = append(r.stack, frame{child.first, child.end, base})
	}
	return n
}

// skipTo drops the positions before limit and returns their number. It enters
// only the nodes that straddle limit.
func (r *graphReader) skipTo(limit int64) (skipped int64) {
	for len(r.stack) > 0 {
		top := &r.stack[len(r.stack)-1]
		edges := r.edges[top.next:top.end]
		before := sort.Search(len(edges), func(i int) bool { return top.base+edges[i].offset >= limit })
		if before == 0 && len(edges) > 0 {
			break
		}
		if top.next += uint32(before); before == 0 {
			r.stack = r.stack[:len(r.stack)-1]
			continue
		}
		// A node ends before the next edge begins, so only the last can straddle.
		for _, e := range edges[:before-1] {
			skipped += r.nodes[e.child].count
		}
		if last := edges[before-1]; last.child == occurrence {
			skipped++
		} else {
			child := r.nodes[last.child]
			r.stack = append(r.stack, frame{child.first, child.end, top.base + last.offset})
		}
	}
	return skipped
}

// shift sets dst to src plus delta. They are equally long and do not overlap.
func shift(dst, src []int64, delta int64) {
	for len(src) >= 4 && len(dst) >= 4 {
		dst[0], dst[1], dst[2], dst[3] = src[0]+delta, src[1]+delta, src[2]+delta, src[3]+delta
		dst, src = dst[4:], src[4:]
	}
	for i, position := range src {
		dst[i] = position + delta
	}
}
