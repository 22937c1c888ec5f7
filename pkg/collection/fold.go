package collection

import (
	"encoding/binary"

	"gindex/pkg/grammar"
)

func isLower(c byte) bool   { return c-'a' < 26 }
func isUpper(c byte) bool   { return c-'A' < 26 }
func isGraphic(c byte) bool { return '!' <= c && c <= '~' }
func isSpace(c byte) bool   { return c == ' ' || '\t' <= c && c <= '\r' }

const (
	eachByte = 0x0101010101010101
	caseBit  = 'a' - 'A'
)

// A caseFolder puts the bases of one record in upper case and notes where they
// were not. Only an upper-case letter ends a span, so the spans are as few as can be.
type caseFolder struct {
	length  int64
	lower   []grammar.Span
	inLower bool // the last letter was in lower case
}

// fold copies bases from src to dst until it meets a byte that is not one, and
// returns how many. The two may overlap if dst does not start later.
func (f *caseFolder) fold(dst, src []byte) int {
	i := 0
	for i < len(src) {
		if n := foldWords(dst[i:], src[i:], f.inLower); n > 0 {
			if i += n; f.inLower {
				f.noteLower(i)
			}
		}
		// What stopped that is within a word. Bytes go one at a time until past it.
		for end := min(i+8, len(src)); i < end; i++ {
			c := src[i]
			switch {
			case isLower(c):
				c -= caseBit
				f.noteLower(i + 1)
			case isUpper(c):
				f.inLower = false
			case !isGraphic(c) || c == '>':
				f.length += int64(i)
				return i
			}
			dst[i] = c
		}
	}
	f.length += int64(i)
	return i
}

// noteLower records a lower-case letter just before offset end of the bytes being folded.
func (f *caseFolder) noteLower(end int) {
	at := f.length + int64(end)
	if !f.inLower {
		f.inLower = true
		f.lower = append(f.lower, grammar.Span{Start: at - 1})
	}
	f.lower[len(f.lower)-1].End = at
}

// foldWords copies eight bytes at a time, in upper case, for as long as all
// eight are letters of the given case. It returns the number of bytes.
func foldWords(dst, src []byte, lower bool) int {
	var flip uint64
	if lower {
		flip = caseBit * eachByte
	}
	i := 0
	for ; i+8 <= len(src); i += 8 {
		w := binary.LittleEndian.Uint64(src[i:]) ^ flip
		// Each sum sets a byte's high bit from a threshold on, and only a byte
		// that fails anyway can carry into the next.
		fromA, pastZ := w+(0x80-'A')*eachByte, w+(0x7f-'Z')*eachByte
		if (fromA&^pastZ&^w)&(0x80*eachByte) != 0x80*eachByte {
			break
		}
		binary.LittleEndian.PutUint64(dst[i:], w)
	}
	return i
}
