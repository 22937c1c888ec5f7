package compact

import (
	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/succinct/patricia"
	"gindex/pkg/internal/succinct/qgram"
)

// A headReader expands the first patricia.Depth bytes of symbols for Build, in
// one direction and in time that does not depend on the grammar's height.
type headReader struct {
	g         *cfg.Normal
	direction direction
	grams     []qgram.Gram // the first bytes of each symbol
	// standIns has, for each symbol, the lowest on its leftmost path (rightmost,
	// backward) that begins with the same Depth bytes.
	standIns []cfg.Symbol
	stack    [][]cfg.Symbol
}

// newHeadReader takes O(G) time. bottomUp holds every symbol but the start.
func newHeadReader(g *cfg.Normal, bottomUp []cfg.Symbol, d direction) *headReader {
	h := &headReader{g: g, direction: d, grams: make([]qgram.Gram, g.Start()), standIns: make([]cfg.Symbol, g.Start())}
	for _, t := range g.Terminals {
		h.grams[t.Symbol].Extend([]byte{t.Byte})
	}
	for _, s := range bottomUp {
		right, gram := g.Right(s), &h.grams[s]
		for i := 0; i < len(right) && gram.Len() < qgram.MaxLength; i++ {
			gram.Extend(h.grams[nth(right, i, d)].Bytes())
		}
		h.standIns[s] = s
		if len(right) > 0 && g.Lengths[nth(right, 0, d)] >= patricia.Depth {
			h.standIns[s] = h.standIns[nth(right, 0, d)]
		}
	}
	return h
}

// appendHead appends the first bytes of the symbols' expansion, until dst has limit.
func (h *headReader) appendHead(dst []byte, symbols []cfg.Symbol, limit int) []byte {
	h.stack = append(h.stack[:0], symbols)
	for len(h.stack) > 0 && len(dst) < limit {
		s := h.take()
		if gram := &h.grams[s]; gram.Len() < qgram.MaxLength || len(dst)+gram.Len() >= limit {
			dst = append(dst, gram.Bytes()...)
		} else {
			h.stack = append(h.stack, h.g.Right(h.standIns[s]))
		}
	}
	return dst[:min(len(dst), limit)]
}

// take removes the next symbol from the stack.
func (h *headReader) take() cfg.Symbol {
	top := &h.stack[len(h.stack)-1]
	s := nth(*top, 0, h.direction)
	switch {
	case len(*top) == 1:
		h.stack = h.stack[:len(h.stack)-1]
	case h.direction == forward:
		*top = (*top)[1:]
	default:
		*top = (*top)[:len(*top)-1]
	}
	return s
}
