package fast

import "bytes"

// Strings are extracted in growing pieces, since most comparisons end early.
const (
	firstPiece = 16
	maxPiece   = 4096
)

// compareRow orders the reversed expansion of a symbol against the reverse of
// left. It is zero if the expansion ends with left.
func (c *cursor) compareRow(row int, left []byte) int {
	end := c.Length(uint32(row))
	for size := int64(firstPiece); len(left) > 0; size = min(4*size, maxPiece) {
		if end == 0 {
			return -1
		}
		piece := c.text[:min(size, end, int64(len(left)))]
		end -= int64(len(piece))
		c.extractor.Extract(piece, uint32(row), end)
		want := left[len(left)-len(piece):]
		for i := len(piece) - 1; i >= 0; i-- {
			if piece[i] != want[i] {
				return int(piece[i]) - int(want[i])
			}
		}
		left = left[:len(left)-len(piece)]
	}
	return 0
}

// compareAfter orders what follows a use, in its rule or its document, against
// right. It is zero if that begins with right.
func (c *cursor) compareAfter(use int, right []byte) int {
	rule, offset, end := c.after(use)
	for size := int64(firstPiece); len(right) > 0; size = min(4*size, maxPiece) {
		if offset >= end {
			return -1
		}
		piece := c.text[:min(size, end-offset, int64(len(right)))]
		c.extractor.Extract(piece, rule, offset)
		if order := bytes.Compare(piece, right[:len(piece)]); order != 0 {
			return order
		}
		offset, right = offset+int64(len(piece)), right[len(piece):]
	}
	return 0
}

// after returns the string that follows a use, as a range of a rule.
func (x *Index) after(use int) (rule uint32, offset, end int64) {
	site := x.uses.end(use)
	if site.Rule == x.uses.start {
		return site.Rule, site.Offset, x.documents.EndAfter(site.Offset - 1)
	}
	return site.Rule, site.Offset, x.Length(site.Rule)
}
