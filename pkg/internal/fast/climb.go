package fast

import (
	"slices"

	"gindex/pkg/internal/container"
	"gindex/pkg/internal/search"
)

// Climbing is bound by mispredicted branches and cache misses, since most lists
// of uses are short. So branches climb in waves, through three flat loops that
// each have independent loads and few conditions.
const (
	waveSize  = 256
	shortList = 4 // uses that are queued without looking at their number
)

// A branch is an occurrence at some distance from the end of a use. place is
// the use's index while the branch is queued, and its address while it waits.
type branch struct {
	place uint64
	delta int64
}

// A list is an occurrence at some distance from the end of each of a range of uses.
type list struct {
	first, end uint32
	delta      int64
}

// A climb is the working memory of Climb.
type climb struct {
	lists           []list
	queued, waiting []branch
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

// Climb is section 6.2. Every rule has two uses or more, so fewer than two uses
// are followed per occurrence; more would mean a cycle.
func (c *cursor) Climb(dst []int64, sites []search.Site, count int64) []int64 {
	c.waiting = c.waiting[:0]
	for budget := 2 * count; len(sites) > 0 || len(c.waiting) > 0; {
		c.lists = c.lists[:0]
		if len(c.waiting) < waveSize {
			wave := sites[:min(len(sites), waveSize)]
			dst, sites = c.listSites(dst, wave), sites[len(wave):]
		}
		c.listWaiting()
		uses := c.countListed()
		if budget -= int64(uses); budget < 0 {
			panic(container.Damaged("a rule's frequency is wrong"))
		}
		dst = c.follow(dst, c.queue(uses))
	}
	return dst
}

func (c *cursor) listSites(dst []int64, sites []search.Site) []int64 {
	for _, site := range sites {
		if site.Rule == c.uses.start {
			dst = append(dst, site.Offset)
			continue
		}
		first, end := c.uses.of(site.Rule)
		c.lists = append(c.lists, list{uint32(first), uint32(end), site.Offset - c.Length(site.Rule)})
	}
	return dst
}

// listWaiting takes the newest branches, which keeps few waiting.
func (c *cursor) listWaiting() {
	rest, before := max(len(c.waiting)-waveSize, 0), len(c.lists)
	wave := c.waiting[rest:]
	c.lists, c.waiting = slices.Grow(c.lists, len(wave))[:before+len(wave)], c.waiting[:rest]
	u, tree, lists := &c.uses, c.Tree, c.lists[before:][:len(wave)]
	for i, b := range wave {
		rule, offset := u.split(b.place)
		if rule >= uint64(u.start) {
			rule, offset = u.onExtraPage(rule, offset)
		}
		lists[i] = list{uint32(u.starts.Get(int(rule))), uint32(u.starts.Get(int(rule) + 1)), int64(offset) + b.delta - tree.Length(uint32(rule))}
	}
}

func (c *cursor) countListed() (uses int) {
	for _, l := range c.lists {
		if l.first > l.end || int(l.end) > c.uses.addresses.Len() {
			panic(container.Damaged("a list of uses is out of place"))
		}
		uses += int(l.end - l.first)
	}
	return uses
}

// queue turns the lists into one branch per use.
func (c *cursor) queue(uses int) []branch {
	c.queued = slices.Grow(c.queued[:0], uses+shortList)
	queued, n := c.queued[:uses+shortList], 0
	for _, l := range c.lists {
		use, end := uint64(l.first), n+int(l.end-l.first)
		for {
			block := (*[shortList]branch)(queued[n : n+shortList])
			block[0], block[1], block[2], block[3] = branch{use, l.delta}, branch{use + 1, l.delta}, branch{use + 2, l.delta}, branch{use + 3, l.delta}
			if use, n = use+shortList, n+shortList; n >= end {
				break
			}
		}
		n = end
	}
	return queued[:uses]
}

// follow reports the branches that reach the text, and makes the others wait.
// It writes each to both places and advances only one.
func (c *cursor) follow(dst []int64, queued []branch) []int64 {
	found, waits := len(dst), len(c.waiting)
	dst = slices.Grow(dst, len(queued))[:found+len(queued)]
	waiting := slices.Grow(c.waiting, len(queued))[:waits+len(queued)]
	addresses, text := &c.uses.addresses, c.uses.textAddress
	for _, b := range queued {
		address := addresses.Get(int(b.place))
		position := address - text
		dst[found], waiting[waits] = int64(position)+b.delta, branch{address, b.delta}
		inner := int(position >> 63)
		found, waits = found+1-inner, waits+inner
	}
	c.waiting = waiting[:waits]
	return dst[:found]
}
