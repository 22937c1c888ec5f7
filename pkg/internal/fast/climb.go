package fast

import (
	"slices"

	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/container"
	"gindex/pkg/internal/search"
)

// waveSize is how many branches climb in step, so that their cache misses overlap.
const waveSize = 128

// A climbing branch is an occurrence at an offset of a rule. Once its list is
// looked up, the offset counts from the rule's end.
type climbing struct {
	offset     int64
	first, end uint32 // first is the rule until then
}

// Count sums the frequencies of the sites' rules.
func (c *cursor) Count(sites []search.Site) (count int64) {
	limit := c.documents.TextLength()
	for _, site := range sites {
		if count += c.frequencies.Get(int(site.Rule)); count > limit {
			panic(container.Damaged("more occurrences than bytes of text"))
		}
	}
	return count
}

// Shared guesses that rules hold several occurrences each once these outnumber
// the symbols of the start rule.
func (c *cursor) Shared(count int64) bool { return count > 2*c.startSize+sharedFloor }

const sharedFloor = 256

// Climb is section 6.2. Every rule has two uses or more, so there are fewer
// branches than occurrences; more would mean a cycle.
func (c *cursor) Climb(dst []int64, sites []search.Site, count int64) []int64 {
	waiting, limit := c.next[:0], int64(len(dst))+count
	for _, site := range sites {
		if site.Rule == c.uses.start {
			dst = append(dst, site.Offset)
		} else {
			waiting = append(waiting, climbing{offset: site.Offset, first: site.Rule})
		}
	}
	for budget := 2 * count; len(waiting) > 0; {
		rest := max(len(waiting)-waveSize, 0)
		c.wave = append(c.wave[:0], waiting[rest:]...)
		c.findLists(c.wave)
		dst, waiting = c.followLists(dst, waiting[:rest], limit)
		if budget -= int64(len(c.wave)); budget < 0 {
			panic(wrongFrequency())
		}
	}
	c.next = waiting
	return dst
}

func wrongFrequency() error { return container.Damaged("a rule's frequency is wrong") }

func (c *cursor) findLists(wave []climbing) {
	for i := range wave {
		b := &wave[i]
		rule := cfg.Symbol(b.first)
		first, end := c.uses.of(rule)
		*b = climbing{b.offset - c.Length(rule), uint32(first), uint32(end)}
	}
	for _, b := range wave {
		c.uses.addresses.Prefetch(int(b.first))
	}
}

func (c *cursor) followLists(dst []int64, waiting []climbing, limit int64) ([]int64, []climbing) {
	u := &c.uses
	for _, b := range c.wave {
		use, end := int(b.first), int(b.end)
		if end > u.addresses.Len() || int64(len(dst)+len(waiting)+end-use) > limit {
			panic(wrongFrequency())
		}
		for ; use < end; use++ {
			address := u.addresses.Get(use)
			if address >= u.textAddress {
				break
			}
			site := u.inner(address)
			waiting = append(waiting, climbing{offset: site.Offset + b.offset, first: site.Rule})
		}
		if use < end {
			n := len(dst)
			dst = slices.Grow(dst, end-use)[:n+end-use]
			u.addresses.Unpack(dst[n:], use, b.offset-int64(u.textAddress))
		}
	}
	return dst, waiting
}
