package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
)

// A synthetic grammar is written rule by rule, with no text behind it. Symbols below 256 are bytes.
type synthetic struct {
	rules   [][]int
	lengths []int64
	start   []int
}

func (g *synthetic) length(symbols ...int) (n int64) {
	for _, symbol := range symbols {
		if symbol < 256 {
			n++
		} else {
			n += g.lengths[symbol-256]
		}
	}
	return n
}

func (g *synthetic) rule(symbols ...int) int {
	g.rules, g.lengths = append(g.rules, symbols), append(g.lengths, g.length(symbols...))
	return 255 + len(g.rules)
}

func (g *synthetic) word(text []byte) int {
	symbols := make([]int, len(text))
	for i, b := range text {
		symbols[i] = int(b)
	}
	return g.rule(symbols...)
}

// write saves the grammar in MR-RePair's format.
func (g *synthetic) write(path string) {
	f := must(os.Create(path))
	w := bufio.NewWriter(f)
	fmt.Fprintf(w, "%d\n%d\n%d\n", g.length(g.start...), len(g.rules), len(g.start))
	for _, rule := range g.rules {
		for _, symbol := range rule {
			fmt.Fprintln(w, symbol)
		}
		fmt.Fprintln(w, -1)
	}
	for _, symbol := range g.start {
		fmt.Fprintln(w, symbol)
	}
	check(w.Flush())
	check(f.Close())
}

// chains is a grammar of any height for a given size and number of occurrences. Each chain starts
// from the needle, and each of its rules is the one before with a letter on both sides. The lowest
// tenth grows only to the right, to give the search deep leftmost paths; more would slow the build.
//
// The start rule names every rule once, which keeps gprep from flattening the chains and gives one
// occurrence per rule. It names them from the bottom up, so that each is a leaf of the grammar tree
// inside the next, and an extraction has to cross them one by one.
type chains struct {
	synthetic
	offsets []int64  // of the start rule's symbols
	pieces  [][]byte // their expansions
	needles answer
}

const needle = "<NEEDLE10>"

func newChains(rules, height int) *chains {
	g, random := &chains{}, rand.New(rand.NewPCG(3, uint64(height)))
	bottom := g.word([]byte(needle))
	var offset int64
	for range rules / height {
		text := slices.Concat(randomLetters(random, height), []byte(needle), randomLetters(random, height))
		symbol, from, to := bottom, height, height+len(needle)
		for level := range height {
			right := []int{symbol, int(text[to])}
			if to++; level >= height/10 {
				from--
				right = slices.Insert(right, 0, int(text[from]))
			}
			symbol = g.rule(right...)
			g.start, g.offsets, g.pieces = append(g.start, symbol), append(g.offsets, offset), append(g.pieces, text[from:to])
			g.needles.Occurrences++
			g.needles.Checksum += uint64(offset) + uint64(height-from)
			offset += int64(to - from)
		}
	}
	return g
}

func (g *chains) slice(offset int64, length int) (text []byte) {
	i, exact := slices.BinarySearch(g.offsets, offset)
	if !exact {
		i--
	}
	for skip := offset - g.offsets[i]; len(text) < length; i, skip = i+1, 0 {
		rest := g.pieces[i][skip:]
		text = append(text, rest[:min(len(rest), length-len(text))]...)
	}
	return text
}

// The halves of a pattern that never meet in an emptyRectangle.
const leftHalf, rightHalf = "ABCDE", "VWXYZ"

// emptyRectangle has many rules that end with the left half and as many that begin with the right
// half, with punctuation between them. Cutting the pattern in the middle gives a rectangle whose
// sides grow with the grammar and which holds no point.
func emptyRectangle(pairs int) *synthetic {
	g, random := &synthetic{}, rand.New(rand.NewPCG(4, 4))
	left, right := make([]int, pairs), make([]int, pairs)
	for i := range pairs {
		left[i] = g.word(append(randomLetters(random, 6), leftHalf...))
		right[i] = g.word(append([]byte(rightHalf), randomLetters(random, 6)...))
	}
	for range 2 { // a rule used once would be dissolved
		for i, j := range random.Perm(pairs) {
			g.start = append(g.start, left[i], '.', right[j], ',')
		}
	}
	return g
}
