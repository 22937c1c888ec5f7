package patterns

import (
	"bytes"
	"fmt"
	"strings"
)

// The IUPAC codes and their complements. X masks a base, as N does.
const (
	bases       = "ACGTURYKMBVDHSWNX"
	complements = "TGCAAYRMKVBHDSWNX"
)

// ReverseComplement returns the other strand of a pattern, in upper case. Gaps
// and other signs stay as they are. A pattern with T is DNA and one with U is
// RNA; rna decides for the rest, whether A pairs with T or with U.
func ReverseComplement(pattern []byte, rna bool) ([]byte, error) {
	rna = !bytes.ContainsAny(pattern, "Tt") && (rna || bytes.ContainsAny(pattern, "Uu"))
	other := make([]byte, len(pattern))
	for i, c := range pattern {
		if 'a' <= c && c <= 'z' {
			c -= 'a' - 'A'
		}
		switch j := strings.IndexByte(bases, c); {
		case c == 'A' && rna:
			c = 'U'
		case j >= 0:
			c = complements[j]
		case 'A' <= c && c <= 'Z':
			return nil, fmt.Errorf("%.40q is not DNA or RNA: %c has no complement; drop --both-strands", pattern, c)
		}
		other[len(other)-1-i] = c
	}
	return other, nil
}
