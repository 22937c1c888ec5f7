package order

import (
	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/fingerprint"
)

// A prefixer finds the fingerprint of any prefix of an item.
//
// A descent that leaves a rule by any child but its longest at least halves the
// length, so it follows O(log n) paths of longest children. Skew-binary jump
// pointers cross each such path in O(log h) steps, whatever the height h.
type prefixer struct {
	*dag
	base    fingerprint.Residue
	offsets []int64             // of each slot in its rule
	before  []fingerprint.Print // of what precedes each slot in its rule
	jumps   []jump
}

// A jump leads from a symbol to a descendant on its path of longest children.
type jump struct {
	from, to int64             // where the target lies in the symbol
	before   fingerprint.Print // of what precedes the target
	target   cfg.Symbol
	edges    uint32 // that it skips; none for a terminal
}

func (d *dag) newPrefixer() *prefixer {
	slots := len(d.rules.Symbols)
	p := &prefixer{
		dag: d, base: fingerprint.RandomBase(),
		offsets: make([]int64, slots), before: make([]fingerprint.Print, slots), jumps: make([]jump, len(d.nodes)),
	}
	prints := make([]fingerprint.Print, len(d.nodes))
	for _, t := range d.terminals {
		prints[t.Symbol] = fingerprint.Byte(t.Byte, p.base)
	}
	for _, s := range d.bottomUp {
		n := &d.nodes[s]
		if whole := p.addRule(n.slot, n.end, prints); n.length > 1 {
			prints[s], p.jumps[s] = whole, p.newJump(n)
		}
	}
	p.addRule(d.rules.Bounds[len(d.nodes)], uint32(slots), prints)
	return p
}

// addRule fills in a rule's slots and returns the print of all of it.
func (p *prefixer) addRule(first, end uint32, prints []fingerprint.Print) fingerprint.Print {
	sofar, offset := fingerprint.Empty(), int64(0)
	for slot := first; slot < end; slot++ {
		s := p.rules.Symbols[slot]
		p.offsets[slot], p.before[slot] = offset, sofar
		offset, sofar = offset+p.nodes[s].length, sofar.Append(prints[s])
	}
	return sofar
}

func (p *prefixer) newJump(n *node) jump {
	longest := n.slot
	for slot := n.slot + 1; slot < n.end; slot++ {
		if p.slotLength(slot) > p.slotLength(longest) {
			longest = slot
		}
	}
	from := p.offsets[longest]
	edge := jump{from, from + p.slotLength(longest), p.before[longest], p.rules.Symbols[longest], 1}
	if first := p.jumps[edge.target]; first.edges > 0 {
		if second := p.jumps[first.target]; second.edges == first.edges {
			return edge.then(first).then(second)
		}
	}
	return edge
}

func (j jump) then(k jump) jump {
	return jump{j.from + k.from, j.from + k.to, j.before.Append(k.before), k.target, j.edges + k.edges}
}

func (p *prefixer) slotLength(slot uint32) int64 { return p.nodes[p.rules.Symbols[slot]].length }

func (p *prefixer) length(it item) int64 {
	return p.offsets[it.end-1] + p.slotLength(it.end-1) - p.offsets[it.slot]
}

// find returns the slot that holds an offset of a rule, given a run that does.
// It gallops, because the offset is often near the start of a long run.
func (p *prefixer) find(slot, end uint32, offset int64) uint32 {
	for step := uint32(1); step < end-slot; step *= 2 {
		if p.offsets[slot+step] > offset {
			end = slot + step
			break
		}
		slot += step
	}
	for end-slot > 1 {
		if mid := slot + (end-slot)/2; p.offsets[mid] > offset {
			end = mid
		} else {
			slot = mid
		}
	}
	return slot
}

// descend returns a symbol that starts at an offset of an item, and the
// fingerprint of all that precedes it in the item's rule.
func (p *prefixer) descend(it item, offset int64) (cfg.Symbol, fingerprint.Residue) {
	offset += p.offsets[it.slot]
	slot := p.find(it.slot, it.end, offset)
	s, sum := p.rules.Symbols[slot], p.before[slot].Sum
	for offset -= p.offsets[slot]; offset > 0; {
		j := &p.jumps[s]
		skipped, before := j.from, &j.before
		if j.from <= offset && offset < j.to {
			s = j.target
		} else {
			slot = p.find(p.nodes[s].slot, p.nodes[s].end, offset)
			s, skipped, before = p.rules.Symbols[slot], p.offsets[slot], &p.before[slot]
		}
		if skipped > 0 {
			offset, sum = offset-skipped, sum.MulAdd(before.Shift, before.Sum)
		}
	}
	return s, sum
}

// A cut is a length of prefix, with the base to that power.
type cut struct {
	length int64
	shift  fingerprint.Residue
}

// prefix returns the fingerprint of an item up to a cut, or zero if the item is shorter.
func (p *prefixer) prefix(it item, c cut) fingerprint.Residue {
	if p.length(it) < c.length {
		return fingerprint.Residue{}
	}
	s, sum := p.descend(it, c.length-1)
	last := fingerprint.Byte(p.terminals[p.letter(p.nodes[s].key, 0)-1].Byte, p.base)
	return sum.MulAdd(p.base, last.Sum).Sub(p.before[it.slot].Sum.Mul(c.shift))
}

// letterAt returns the letter at an offset of an item, or zero at its end.
func (p *prefixer) letterAt(it item, offset int64) uint64 {
	if offset >= p.length(it) {
		return 0
	}
	s, _ := p.descend(it, offset)
	return p.letter(p.nodes[s].key, 0)
}
