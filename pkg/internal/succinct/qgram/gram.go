package qgram

import (
	"bytes"
	"cmp"
)

// MaxLength is the largest q.
const MaxLength = 12

// A Gram is a string of at most MaxLength bytes. The zero value is empty, and
// equal strings are equal values.
type Gram struct {
	bytes  [MaxLength]byte
	length uint8
}

// Cut returns the first q bytes of s, or all of it if it is shorter.
func Cut(s []byte, q int) (g Gram) {
	g.length = uint8(copy(g.bytes[:q], s))
	return g
}

// Bytes returns the string, without copying it.
func (g *Gram) Bytes() []byte { return g.bytes[:g.length] }

// Len returns the length of the string.
func (g *Gram) Len() int { return int(g.length) }

// Compare orders grams as strings.
func Compare(a, b Gram) int {
	return cmp.Or(bytes.Compare(a.bytes[:], b.bytes[:]), cmp.Compare(a.length, b.length))
}

func commonPrefix(a, b []byte) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
