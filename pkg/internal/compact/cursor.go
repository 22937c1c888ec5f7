package compact

import (
	"gindex/pkg/internal/search"
	"gindex/pkg/internal/succinct/patricia"
)

// A cursor is the working memory of the queries on one goroutine.
type cursor struct {
	walker
	points []int
	head   [patricia.Depth]byte // of a key, in reading order
}

// NewCursor returns the working memory for queries on one goroutine.
func (x *Index) NewCursor() search.Cursor {
	return &cursor{walker: walker{x: x, memo: new(memo), trie: x.options.Expand == expandTrie, smp: x.options.Expand == expandSMP}}
}

// Extract fills dst from a site on, as section 5.2 does.
func (c *cursor) Extract(dst []byte, from search.Site) {
	x := c.x
	if len(dst) == 0 {
		return
	}
	if from.Rule != x.Start() && x.terminals.has(from.Rule) {
		copy(dst, x.terminals.expansion(from.Rule))
		return
	}
	c.reset(dst, forward)
	var leaf int
	x.descend(from, func(s step) {
		leaf = s.leaf
		c.push(leaves{leaf + 1, s.below.hi}, noSymbol)
	})
	c.push(leaves{leaf, leaf + 1}, noSymbol)
	c.fill()
}
