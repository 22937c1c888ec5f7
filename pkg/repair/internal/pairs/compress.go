package pairs

// A Result is a compressed Text.
type Result struct {
	// Rules holds two symbols for each rule, in the order they were made. The
	// first rule's own symbol is the size of the alphabet.
	Rules []uint32
	// Symbols is what remains of the segments. Segment i ends before Symbols[Ends[i]].
	Symbols, Ends []uint32
}

// Compress runs RePair. Of the most frequent pairs it takes one whose rule is
// lowest. It calls progress now and then with the number of symbols removed.
func (t *Text) Compress(progress func(removed int)) (Result, error) {
	t.live = len(t.cells.S)
	if err := t.label(); err != nil {
		return Result{}, err
	}
	if err := t.rebuild(); err != nil {
		return Result{}, err
	}
	const reportEvery = 1 << 18
	length, reported := t.live, t.live
	for more := true; more; {
		var err error
		if more, err = t.step(); err != nil {
			return Result{}, err
		}
		if t.queue.err != nil {
			return Result{}, t.queue.err
		}
		if reported-t.live >= reportEvery {
			reported = t.live
			progress(length - t.live)
		}
	}
	return t.result(), nil
}

// step does a few rounds or a rebuild, and says whether there may be more to do.
func (t *Text) step() (more bool, err error) {
	if id, ok := t.popFrequent(); ok {
		if t.stale(t.pairs.S[id].count) {
			return true, t.rebuild()
		}
		return true, t.replace(id)
	}
	b, ok := t.popBlock()
	if !ok {
		return false, nil
	}
	if t.stale(t.queue.level) {
		return true, t.rebuild()
	}
	t.prefetchRounds(b.ids[:b.used])
	for _, id := range b.ids[:b.used] {
		if !t.due(&t.pairs.S[id]) {
			t.enqueue(id)
		} else if err := t.replace(id); err != nil {
			return false, err
		}
	}
	return true, nil
}

// result moves the grammar to the Go heap.
func (t *Text) result() Result {
	t.lists.Free()
	t.queue.blocks.Free()
	t.closeHoles()
	r := Result{Symbols: make([]uint32, t.live-1), Ends: t.ends}
	for i, cell := range t.cells.S[1:] {
		if cell < plain {
			cell = t.pairs.S[cell].left
		}
		r.Symbols[i] = cell &^ plain
	}
	t.cells.Free()
	t.pairs.Free()
	r.Rules = make([]uint32, len(t.rules.S))
	t.rules.MoveTo(r.Rules)
	return r
}
