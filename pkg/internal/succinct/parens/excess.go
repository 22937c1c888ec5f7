package parens

import (
	"math/bits"
	"slices"

	"gindex/pkg/internal/container"
	"gindex/pkg/internal/packed"
	"gindex/pkg/internal/succinct/bitvec"
)

const (
	blockSize = 256 // parentheses under one minimum of the first level
	fanOut    = 8   // minima under one minimum of the next level
)

var errUnbalanced = container.Damaged("the parentheses of a tree are not balanced")

// levelSizes returns the number of minima in each level, for n parentheses.
func levelSizes(n int) []int {
	sizes := []int{n/blockSize + 1}
	for size := sizes[0]; size > fanOut; {
		size = (size + fanOut - 1) / fanOut
		sizes = append(sizes, size)
	}
	return sizes
}

// buildMinima returns the least excess in each block, both ends included, and
// then level upon level of the least of those.
func buildMinima(b *bitvec.Bits) []packed.Array {
	sizes := levelSizes(b.Len())
	minima, excess := make([]int, sizes[0]), 0
	for block := range minima {
		least := excess
		for i := block * blockSize; i < min((block+1)*blockSize, b.Len()); i++ {
			excess += int(b.Window(i)&1)*2 - 1
			least = min(least, excess)
		}
		minima[block] = least
	}
	levels := make([]packed.Array, len(sizes))
	for i := range levels {
		levels[i] = packed.Pack(minima)
		var above []int
		for group := range slices.Chunk(minima, fanOut) {
			above = append(above, slices.Min(group))
		}
		minima = above
	}
	return levels
}

// forward returns the first position after i whose excess is less by drop.
func (t *Tree) forward(i, drop int) int {
	block := i / blockSize
	if found, ok := t.scanForward(i, (block+1)*blockSize, drop); ok {
		return found
	}
	target := t.Depth(i) - drop
	i = t.nearestBlock(block, 1, target) * blockSize
	if found, ok := t.scanForward(i, i+blockSize, t.Depth(i)-target); ok {
		return found
	}
	panic(errUnbalanced)
}

// backward returns the last position before i whose excess is less by drop.
func (t *Tree) backward(i, drop int) int {
	block := i / blockSize
	if found, ok := t.scanBackward(i, block*blockSize, drop); ok {
		return found
	}
	target := t.Depth(i) - drop
	i = (t.nearestBlock(block, -1, target) + 1) * blockSize
	if found, ok := t.scanBackward(i, i-blockSize, t.Depth(i)-target); ok {
		return found
	}
	panic(errUnbalanced)
}

// nearestBlock returns the first block, going from block by steps of 1 or -1,
// whose excess gets down to target. It climbs the levels and comes down again.
func (t *Tree) nearestBlock(block, step, target int) int {
	entry := (fanOut - 1) * (1 - step) / 2 // the place in a group that a walk meets first
	level, i := 0, block+step
	for t.minimum(level, i) > target {
		if i += step; i&(fanOut-1) == entry && level+1 < len(t.minima) {
			level, i = level+1, i/fanOut
		}
	}
	for level > 0 {
		level, i = level-1, i*fanOut+entry
		for t.minimum(level, i) > target {
			i += step
		}
	}
	return i
}

func (t *Tree) minimum(level, i int) int {
	minima := &t.minima[level]
	if uint(i) >= uint(minima.Len()) {
		panic(errUnbalanced)
	}
	return int(minima.Get(i))
}

// scanForward is forward for an answer up to limit. It may look a little further.
func (t *Tree) scanForward(i, limit, drop int) (int, bool) {
	for ; i < limit; i += bitvec.WindowBits {
		var steps int
		if steps, drop = scanWindow(t.opens.Window(i), drop); steps > 0 {
			return i + steps, true
		}
	}
	return 0, false
}

// scanBackward is backward for an answer down to limit. Read backwards with
// their roles swapped, parentheses can be scanned as if forwards.
func (t *Tree) scanBackward(i, limit, drop int) (int, bool) {
	for ; i > limit; i -= bitvec.WindowBits {
		from := max(i-bitvec.WindowBits, 0)
		var steps int
		if steps, drop = scanWindow(^bits.Reverse64(t.opens.Window(from)<<(64-(i-from))), drop); steps > 0 {
			return i - steps, true
		}
	}
	return 0, false
}

// scanWindow returns after how many parentheses of a window the excess has
// fallen by drop. If it never does, it returns 0 and the drop that remains.
func scanWindow(window uint64, drop int) (steps, remaining int) {
	for passed := 0; passed < bitvec.WindowBits; passed += 8 {
		summary := &byteSummaries[byte(window)]
		if drop <= int(summary.deepest) {
			return passed + int(summary.steps[(drop-1)&7]), 0
		}
		drop += int(summary.excess)
		window >>= 8
	}
	return 0, drop
}

// A byteSummary describes eight parentheses.
type byteSummary struct {
	excess  int8     // after all of them
	deepest int8     // the largest drop on the way
	steps   [8]uint8 // taken to drop by 1, 2...
}

var byteSummaries = func() (table [256]byteSummary) {
	for b := range table {
		s := &table[b]
		for i := range 8 {
			if s.excess += int8(b>>i&1)*2 - 1; -s.excess > s.deepest {
				s.steps[s.deepest] = uint8(i + 1)
				s.deepest++
			}
		}
	}
	return table
}()
