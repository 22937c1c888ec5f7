package compact

import (
	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/succinct/patricia"
	"gindex/pkg/internal/succinct/qgram"
)

// A walker expands leaves of the grammar tree one byte at a time, so that a
// comparison pays only for the bytes up to its first mismatch. It is the
// traversal of section 5.1, or that of 5.3 if the index has the path tries.
type walker struct {
	x         *Index
	trie, smp bool
	direction direction
	stack     []frame
	gram      qgram.Gram // being given out, with smp
	given     int        // bytes of gram
}

// A frame is what remains of a range of leaves or, if path is not the root, of
// a range of depths on the way down a trie to that node.
type frame struct {
	lo, hi, path uint32
}

func (w *walker) reset(d direction) {
	w.direction, w.stack, w.given = d, w.stack[:0], w.gram.Len()
}

// push puts leaves ahead of whatever remains.
func (w *walker) push(l leaves) {
	if l.lo < l.hi {
		w.stack = append(w.stack, frame{lo: uint32(l.lo), hi: uint32(l.hi)})
	}
}

// next returns the next byte, or patricia.End. The caller will take at most
// want bytes, this one included.
func (w *walker) next(want int) int {
	if w.given < w.gram.Len() {
		w.given++
		return int(w.gram.Bytes()[w.given-1])
	}
	if len(w.stack) == 0 {
		return patricia.End
	}
	if w.stack[len(w.stack)-1].path != root {
		w.stepDownTrie()
	}
	leaf := w.takeLeaf()
	return w.enter(w.x.labels.Get(leaf), leaf, want)
}

func (w *walker) takeLeaf() int {
	top := &w.stack[len(w.stack)-1]
	leaf := top.lo
	if w.direction == forward {
		top.lo++
	} else {
		top.hi--
		leaf = top.hi
	}
	if top.lo == top.hi {
		w.stack = w.stack[:len(w.stack)-1]
	}
	return int(leaf)
}

// enter returns the first byte of s and puts the others ahead of whatever
// remains. The definition of s must end by a leaf, limit.
func (w *walker) enter(s cfg.Symbol, limit, want int) int {
	x := w.x
	for !x.terminals.has(s) {
		if w.trie {
			return w.enterTrie(s)
		}
		if grams := &x.grams[w.direction]; w.smp && (want <= x.options.QGram || grams.isWhole(s)) {
			w.gram, w.given = grams.of(s), 1
			return int(w.gram.Bytes()[0])
		}
		below := x.leavesBelow(x.definition(s))
		if below.lo < 0 || below.hi-below.lo < 2 || below.hi > limit {
			panic(errOrder)
		}
		w.push(below)
		limit = w.takeLeaf()
		s = x.labels.Get(limit)
	}
	return int(x.terminals.byteOf(s))
}

// enterTrie is enter for a rule, in time that does not depend on its height.
func (w *walker) enterTrie(s cfg.Symbol) int {
	paths := &w.x.paths[w.direction]
	v := paths.node(s)
	w.stack = append(w.stack, frame{lo: 2, hi: uint32(paths.tree.Depth(v)) + 1, path: uint32(v)})
	return int(w.x.terminals.byteOf(paths.ancestor(v, 1)))
}

// stepDownTrie takes the next rule of the path on top of the stack. The walk
// has just finished its first child, so the leaves of the others come next.
func (w *walker) stepDownTrie() {
	x, top := w.x, &w.stack[len(w.stack)-1]
	v := x.definition(x.paths[w.direction].ancestor(int(top.path), int(top.lo)))
	if top.lo++; top.lo >= top.hi {
		w.stack = w.stack[:len(w.stack)-1]
	}
	from, to := v, x.tree.End(v)
	if w.direction == forward {
		from = x.tree.End(v + 1)
	} else {
		to = x.tree.LastChild(to)
	}
	rest := leaves{x.tree.LeafRank(from), x.tree.LeafRank(to)}
	if rest.lo >= rest.hi {
		panic(errOrder)
	}
	w.push(rest)
}

// match compares key, read in the walker's direction, with the bytes that begin
// with first and go on as the walker does. It returns how many agree, and the
// byte that follows them if that is not all of key.
func (w *walker) match(key []byte, first int) (matched, next int) {
	for next = first; next == int(nth(key, matched, w.direction)); next = w.next(len(key) - matched) {
		if matched++; matched == len(key) {
			break
		}
	}
	return matched, next
}
