package locate

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

const (
	eightDigits = 100_000_000
	asciiZeros  = 0x3030303030303030
)

// appendDecimal is strconv.AppendInt in base 10, eight digits at a time.
// Printing occurrences is mostly this.
func appendDecimal(dst []byte, n int64) []byte {
	if n <= 0 || n >= eightDigits*eightDigits {
		return strconv.AppendInt(dst, n, 10)
	}
	high, low := uint64(n)/eightDigits, uint64(n)%eightDigits
	if high == 0 {
		return appendTrimmed(dst, spread(low))
	}
	return binary.LittleEndian.AppendUint64(appendTrimmed(dst, spread(high)), spread(low)|asciiZeros)
}

// spread returns the eight digits of n, one in each byte, the first in the
// lowest. Each step splits all lanes in two, dividing by a multiplication.
func spread(n uint64) uint64 {
	fours := n/10_000 | n%10_000<<32
	quotients := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := (fours-100*quotients)<<16 | quotients
	quotients = twos * 103 >> 10 & 0x000f000f000f000f
	return (twos-10*quotients)<<8 | quotients
}

// appendTrimmed appends spread digits, not all zero, without the leading zeros.
func appendTrimmed(dst []byte, digits uint64) []byte {
	zeros := bits.TrailingZeros64(digits) / 8
	dst = binary.LittleEndian.AppendUint64(dst, digits>>(8*zeros)|asciiZeros)
	return dst[:len(dst)-zeros]
}
