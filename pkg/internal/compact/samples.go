package compact

import (
	"slices"

	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/succinct/patricia"
)

// newSamples returns the Patricia tree of the sampled columns, or rows when
// reading backward.
func (x *Index) newSamples(g *cfg.Normal, columns []uint32, bottomUp []cfg.Symbol, d direction) patricia.Tree {
	heads, every := newHeadReader(g, bottomUp, d), x.options.Sample
	if d == backward {
		return patricia.New(x.sampleCount(int(g.Start())), func(dst []byte, i, limit int) []byte {
			return heads.appendHead(dst, []cfg.Symbol{cfg.Symbol(i * every)}, limit)
		})
	}
	ends := columnEnds(g)
	return patricia.New(x.sampleCount(len(columns)), func(dst []byte, i, limit int) []byte {
		slot := columns[i*every]
		next, _ := slices.BinarySearch(ends, slot+1)
		return heads.appendHead(dst, g.Rules.Symbols[slot:ends[next]], limit)
	})
}

// columnEnds returns the slots at which a rule or a document ends, in order.
func columnEnds(g *cfg.Normal) []uint32 {
	ends := slices.Clone(g.Rules.Bounds[:g.Start()+1])
	for _, end := range g.DocumentEnds() {
		ends = append(ends, g.Rules.Bounds[g.Start()]+uint32(end))
	}
	return append(ends, uint32(len(g.Rules.Symbols)))
}

// A headReader expands the first patricia.Depth bytes of symbols in memory, in
// time that does not depend on the grammar's height.
type headReader struct {
	g         *cfg.Normal
	direction direction
	// standIns has, for each symbol, the lowest on its leftmost path (rightmost,
	// backward) that begins with the same Depth bytes.
	standIns []cfg.Symbol
	bytes    []byte // of each terminal
	stack    [][]cfg.Symbol
}

func newHeadReader(g *cfg.Normal, bottomUp []cfg.Symbol, d direction) *headReader {
	h := &headReader{g: g, direction: d, standIns: make([]cfg.Symbol, g.Start()), bytes: make([]byte, g.Start())}
	for _, t := range g.Terminals {
		h.bytes[t.Symbol] = t.Byte
	}
	for _, s := range bottomUp {
		h.standIns[s] = s
		if right := g.Right(s); len(right) > 0 && g.Lengths[nth(right, 0, d)] >= patricia.Depth {
			h.standIns[s] = h.standIns[nth(right, 0, d)]
		}
	}
	return h
}

// appendHead appends the first bytes of the symbols' expansion, until dst has limit.
func (h *headReader) appendHead(dst []byte, symbols []cfg.Symbol, limit int) []byte {
	h.stack = append(h.stack[:0], symbols)
	for len(h.stack) > 0 && len(dst) < limit {
		top := &h.stack[len(h.stack)-1]
		s := h.standIns[nth(*top, 0, h.direction)]
		switch {
		case len(*top) == 1:
			h.stack = h.stack[:len(h.stack)-1]
		case h.direction == forward:
			*top = (*top)[1:]
		default:
			*top = (*top)[:len(*top)-1]
		}
		if right := h.g.Right(s); len(right) > 0 {
			h.stack = append(h.stack, right)
		} else {
			dst = append(dst, h.bytes[s])
		}
	}
	return dst
}
