package hits

import (
	"cmp"
	"slices"

	"gindex/cmd/internal/ordered"
	"gindex/pkg/grammar"
)

// With many patterns, only a few searches stay open. The other streams are
// parked: they share a budget of positions, and search again when theirs run out.
const (
	maxOpen      = 16
	parkedBudget = 1 << 20
)

// A Merge is the occurrences of several patterns, by position and, at one
// position, longest first.
type Merge struct {
	heap   []member
	open   int     // members that keep their search
	total  float64 // occurrences of all members
	budget int64
	err    error
}

type member struct {
	grammar.Span // the head of the stream
	stream       *Stream
	count        int64
	open         bool
}

// Merge searches for all the patterns, on several threads.
func (s Source) Merge(patterns [][]byte, threads int) *Merge {
	return s.merge(patterns, threads, parkedBudget)
}

func (s Source) merge(patterns [][]byte, threads int, budget int64) *Merge {
	m := &Merge{heap: make([]member, len(patterns)), budget: budget}
	m.err = ordered.Each(len(patterns), threads, func(i int) error {
		e := &m.heap[i]
		e.stream, e.open = s.Stream(patterns[i]), len(patterns) <= maxOpen
		if !e.open {
			e.parkFirst(budget/int64(len(patterns)) + minBatch)
		}
		e.look()
		return e.stream.err
	})
	for _, e := range m.heap {
		m.total += float64(e.count)
	}
	slices.SortFunc(m.heap, func(a, b member) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End))
	})
	return m
}

func (e *member) parkFirst(share int64) {
	if !e.stream.open() {
		return
	}
	count, err := e.stream.matches.Count()
	e.stream.stop(err)
	e.count = count
	// Asking for one too many lets a short stream see its end.
	e.stream.park(min(max(count, 0)+1, share))
}

func (e *member) look() {
	e.Start, e.End = e.stream.Head(), End
	if e.Start != End {
		e.End = e.Start + int64(len(e.stream.pattern))
	}
}

// From drops the occurrences before a position and returns the next, without
// consuming it. Its Start is End when there is none.
func (m *Merge) From(position int64) grammar.Span {
	for m.err == nil && len(m.heap) > 0 {
		if m.heap[0].Start >= position {
			return m.heap[0].Span
		}
		m.advanceFirst(position)
	}
	return grammar.Span{Start: End, End: End}
}

// Drop consumes the occurrence that From returned.
func (m *Merge) Drop() { m.advanceFirst(m.heap[0].Start + 1) }

// Err returns the failure that ended the merge early, if one did.
func (m *Merge) Err() error { return m.err }

// Close lets later searches reuse the memory of these.
func (m *Merge) Close() {
	for _, e := range m.heap {
		if e.stream != nil {
			e.stream.Close()
		}
	}
	m.heap = nil
}

func (m *Merge) advanceFirst(position int64) {
	e := &m.heap[0]
	e.stream.SkipTo(position)
	if !e.open && len(e.stream.ahead) == 0 && !e.stream.done {
		m.refill(e)
	}
	e.look()
	if e.stream.err != nil {
		m.err = e.stream.err
	}
	m.siftDown()
}

// refill serves a parked member that has run out. The first to do so are the
// densest, and stay open. The rest get a share that follows their count, so
// that each is searched about total/budget times.
func (m *Merge) refill(e *member) {
	if m.open < maxOpen {
		m.open++
		e.open = true
		return
	}
	share := int64(float64(m.budget) * (float64(e.count) / m.total))
	e.stream.park(min(max(share, m.budget/int64(len(m.heap))), m.budget) + minBatch)
}

// siftDown restores the heap after its first member has advanced.
// container/heap would cost an interface call for each comparison.
func (m *Merge) siftDown() {
	h := m.heap
	for parent, child := 0, 1; child < len(h); parent, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].precedes(&h[child]) {
			child++
		}
		if !h[child].precedes(&h[parent]) {
			return
		}
		h[parent], h[child] = h[child], h[parent]
	}
}

func (e *member) precedes(other *member) bool {
	return e.Start < other.Start || e.Start == other.Start && e.End > other.End
}
