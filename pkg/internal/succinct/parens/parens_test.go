package parens

import (
	"math/rand/v2"
	"testing"

	"gindex/pkg/internal/succinct/bitvec"
	"gindex/pkg/internal/succinct/internal/stored"
)

// A node is the plain form of what the tree should answer.
type node struct {
	start, end, depth int
	parent, lastChild *node
	ancestor          *node // some node above, or itself
}

// randomTree returns n nodes in preorder. deepen is the chance of going down.
func randomTree(rng *rand.Rand, n int, deepen float64) (bitvec.Bits, []*node) {
	b := bitvec.Make(2 * n)
	var nodes, open []*node
	for i := range 2 * n {
		if len(nodes) == n || len(open) > 1 && rng.Float64() >= deepen {
			open[len(open)-1].end, open = i+1, open[:len(open)-1]
			continue
		}
		v := &node{start: i, depth: len(open)}
		if i > 0 {
			v.parent = open[len(open)-1]
			v.parent.lastChild = v
		}
		b.Set(i)
		nodes, open = append(nodes, v), append(open, v)
		v.ancestor = open[rng.IntN(len(open))]
	}
	return b, nodes
}

func TestAgainstPointers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{1, 2, 3, 28, 127, 128, 129, 1024, 1025, 20000} {
		for _, deepen := range []float64{0, 0.3, 0.5, 0.52, 0.8, 1} {
			b, nodes := randomTree(rng, n, deepen)
			leafTree, preorderTree := NewLeafTree(b), NewPreorderTree(b)
			check(t, nodes, stored.Reload(t, leafTree.Write, ReadLeafTree), stored.Reload(t, preorderTree.Write, ReadPreorderTree))
		}
	}
}

func check(t *testing.T, nodes []*node, tree LeafTree, numbered PreorderTree) {
	t.Helper()
	leaves := 0
	for preorder, n := range nodes {
		v := n.start
		expect := func(operation string, got, want int) {
			if got != want {
				t.Fatalf("%s at %d of %d = %d, want %d", operation, v, tree.Len(), got, want)
			}
		}
		expect("Node", numbered.Node(preorder), v)
		expect("Preorder", tree.Preorder(v), preorder)
		expect("Depth", tree.Depth(v), n.depth)
		expect("End", tree.End(v), n.end)
		expect("Ancestor", tree.Ancestor(v, n.ancestor.depth), n.ancestor.start)
		expect("Ancestor of the close", tree.Ancestor(n.end-1, n.depth), v)
		expect("LeafRank", tree.LeafRank(v), leaves)
		lo, hi := tree.LeafRange(v)
		expect("start of LeafRange", lo, leaves)
		expect("end of LeafRange", hi, tree.LeafRank(n.end))
		if n.parent != nil {
			expect("Parent", tree.Parent(v), n.parent.start)
			expect("ParentEnd", tree.ParentEnd(v), n.parent.end)
		}
		if tree.IsLeaf(v) {
			expect("size of a leaf", n.end-v, 2)
			expect("Leaf", tree.Leaf(leaves), v)
			leaves++
		} else {
			expect("Internal", tree.Internal(preorder-leaves), v)
			expect("LastChild", tree.LastChild(n.end), n.lastChild.start)
		}
	}
	if tree.Leaves() != leaves || tree.Internals() != len(nodes)-leaves {
		t.Fatalf("%d leaves and %d others, want %d of %d", tree.Leaves(), tree.Internals(), leaves, len(nodes))
	}
}
