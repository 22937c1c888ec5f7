package expand

import "bytes"

// seek takes one step from a guided rule r towards size bytes at an offset. It
// returns a slot at or shortly before the one that holds the offset, and the
// bytes of r before that slot. If it can jump instead, it returns the jump's
// number and no slot (-1).
func (t *Tree) seek(r ref, offset, size int64) (slot int, before int64, jump int) {
	g, guide := &t.guides, r.where-t.slots.Len()
	if 2*guide < g.jumpSymbols.Len() {
		for jump := 2 * guide; jump < 2*guide+2; jump++ {
			before := int64(g.jumpOffsets.Get(jump))
			if offset >= before && offset+size <= before+t.load(g.jumpSymbols.Get(jump)).length {
				return -1, before, jump
			}
		}
	}
	slot = int(g.slot.Get(guide))
	var passed int
	if guide == g.slot.Len()-1 {
		if passed = g.startOffsets.Rank(uint64(offset) + 1); passed > 0 {
			before = int64(g.startOffsets.Get(passed - 1))
		}
	} else if offset >= sampleStep {
		first := int(g.samples.Get(guide))
		if passed = g.offsets.Search(first, int(g.samples.Get(guide+1)), uint64(offset)+1) - first; passed > 0 {
			before = int64(g.offsets.Get(first + passed - 1))
		}
	}
	return slot + passed*sampleStep, before, 0
}

// enter goes one level down from r, which is not short, towards size bytes at
// an offset. It returns the symbol that holds the offset, the offset in that
// symbol, and the slot after it. The slot means nothing if the symbol holds
// all the bytes.
func (t *Tree) enter(r ref, offset, size int64) (child ref, inside int64, next int) {
	next = r.where
	if next >= t.slots.Len() {
		slot, before, jump := t.seek(r, offset, size)
		next, offset = slot, offset-before
		if slot < 0 {
			child = t.load(t.guides.jumpSymbols.Get(jump))
		}
	}
	for next >= 0 {
		child = t.load(t.slots.Get(next))
		if next++; offset < child.length {
			break
		}
		offset -= child.length
	}
	if child.length >= r.length && r.symbol != t.Start() || child.symbol == t.Start() {
		panic(notShorter())
	}
	return child, offset, next
}

// Newlines returns the number of line feeds before a position of the text.
func (t *Tree) Newlines(position int64) int64 {
	r := t.load(uint64(t.Start()))
	if position >= r.length {
		return t.newlines.Get(int(r.symbol))
	}
	var count int64
	for r.length > t.short {
		count += t.newlinesPassed(r, position)
		r, position, _ = t.enter(r, position, 1)
	}
	return count + int64(bytes.Count(t.pool[r.where:r.where+int(position)], []byte{'\n'}))
}

// newlinesPassed returns the line feeds in r before the symbol that enter
// reaches for the byte at an offset.
func (t *Tree) newlinesPassed(r ref, offset int64) (count int64) {
	g, slot := &t.guides, r.where
	if guide := r.where - t.slots.Len(); guide >= 0 {
		var before int64
		var jump int
		if slot, before, jump = t.seek(r, offset, 1); slot < 0 {
			return int64(g.jumpNewlines.Get(jump))
		}
		if passed := (slot - int(g.slot.Get(guide))) / sampleStep; passed > 0 {
			count = int64(g.newlines.Get(int(g.samples.Get(guide)) + passed - 1))
		}
		offset -= before
	}
	for ; ; slot++ {
		child := t.load(t.slots.Get(slot))
		if offset -= child.length; offset < 0 {
			return count
		}
		count += t.newlines.Get(int(child.symbol))
	}
}
