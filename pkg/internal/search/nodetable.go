package search

import (
	"math/bits"
	"slices"

	"gindex/pkg/internal/cfg"
)

// A nodeTable maps symbols to node numbers above zero, by open addressing. It
// is several times faster than a Go map, and resetting it costs nothing that
// depends on earlier, larger queries.
type nodeTable struct {
	slots, spare []tableSlot
	shift        int
	used         int
}

type tableSlot struct {
	symbol cfg.Symbol
	id     uint32
}

func (t *nodeTable) reset() { t.resize(1 << 9) }

func (t *nodeTable) resize(size int) {
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
	t.shift, t.used = 32-bits.TrailingZeros(uint(size)), 0
}

// intern returns the number of s, which becomes fresh if s has none.
func (t *nodeTable) intern(s cfg.Symbol, fresh uint32) uint32 {
	for i := int(s * 0x9E3779B1 >> (t.shift & 31)); ; i = (i + 1) & (len(t.slots) - 1) {
		slot := &t.slots[i]
		if slot.id == 0 {
			*slot = tableSlot{s, fresh}
			if t.used++; 3*t.used > len(t.slots) && t.shift > 1 {
				t.grow()
			}
			return fresh
		}
		if slot.symbol == s {
			return slot.id
		}
	}
}

func (t *nodeTable) grow() {
	old := t.slots
	t.slots = t.spare
	t.resize(4 * len(old))
	for _, slot := range old {
		if slot.id != 0 {
			t.intern(slot.symbol, slot.id)
		}
	}
	t.spare = old
}
