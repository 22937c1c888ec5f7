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

// Bytes returns the string, without copying it.
func (g *Gram) Bytes() []byte { return g.bytes[:g.length] }

// Len returns the length of the string.
func (g *Gram) Len() int { return int(g.length) }

// Extend appends as much of s as fits.
func (g *Gram) Extend(s []byte) { g.length += uint8(copy(g.bytes[g.length:], s)) }

// Truncate keeps at most q bytes.
func (g *Gram) Truncate(q int) {
	g.length = min(g.length, uint8(q))
	clear(g.bytes[g.length:])
}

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
