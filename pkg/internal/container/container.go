// Package container is the file envelope of all artifacts: a header, a table of
// named sections, and the sections, each under a CRC-32C. docs/format.md
// specifies it.
//
// Every byte of a file is covered by a checksum, and the table fixes the size
// of the file, so a stream that was cut is noticed without seeking.
package container

import (
	"errors"
	"fmt"
	"hash/crc32"
)

// Magic opens every file. Its high bit, CRLF and ^Z expose text-mode transfers.
const Magic = "\x89GIDX\r\n\x1a"

const (
	headerSize = 24 // magic, kind, version, section count, header checksum
	entrySize  = 32 // name, size, checksum
	nameSize   = 20
	sumSize    = 4
	alignment  = 64 // a cache line
)

// A Kind says which artifact a file holds. Each kind has its own versions.
type Kind uint32

// The kinds of artifact.
const (
	RawGrammar Kind = iota + 1
	NormalizedGrammar
	FastIndex
	CompactIndex
)

// newest is the version of each kind that this program writes.
var newest = map[Kind]uint32{RawGrammar: 1, NormalizedGrammar: 1, FastIndex: 1, CompactIndex: 1}

// Version returns the version in which files of this kind are written.
func (k Kind) Version() uint32 { return newest[k] }

// IsIndex reports whether k is one of the index layouts.
func (k Kind) IsIndex() bool { return k == FastIndex || k == CompactIndex }

func (k Kind) String() string {
	switch k {
	case RawGrammar:
		return "raw grammar"
	case NormalizedGrammar:
		return "normalized grammar"
	case FastIndex:
		return "fast index"
	case CompactIndex:
		return "compact index"
	}
	return fmt.Sprintf("artifact of kind %d", uint32(k))
}

// The ways in which a file can be unreadable. Errors wrap one of these.
var (
	ErrEmpty     = errors.New("empty input")
	ErrMagic     = errors.New("not a gindex file")
	ErrVersion   = errors.New("written by a newer gindex")
	ErrTruncated = errors.New("cut short")
	ErrChecksum  = errors.New("checksum mismatch")
	ErrDamaged   = errors.New("damaged")
)

// Damaged returns an error for a structure that breaks its invariants.
func Damaged(what string) error { return fmt.Errorf("%w: %s", ErrDamaged, what) }

// A Section is a named part of a file. Names are at most 20 bytes.
type Section struct {
	Name string
	Data []byte
}

func checksum(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// padding returns the number of zero bytes that follow size bytes.
func padding(size int) int { return -size & (alignment - 1) }

// tableEnd returns the offset of the first section.
func tableEnd(sections int) int {
	size := headerSize + sections*entrySize + sumSize
	return size + padding(size)
}
