package locate

import (
	"io"
	"sync"

	"gindex/cmd/internal/ordered"
)

// maxUnsorted bounds the occurrences that --unsorted takes at once.
const maxUnsorted = 1 << 20

var unsortedSpace = sync.Pool{New: func() any { return new([]int64) }}

// An occurrencePrinter writes lines of the form prefix, offset, suffix.
type occurrencePrinter struct {
	search
	out      *ordered.Buffer
	prefix   []byte    // of the current document
	start    int64     // of the current document
	suffixes [2][]byte // of each strand
}

func (r *run) printOccurrences(w io.Writer) error {
	return r.eachSearch(w, func(s search, out *ordered.Buffer) error {
		p := &occurrencePrinter{search: s, out: out}
		// With several documents, finding each occurrence's own costs more than the order.
		if r.Unsorted && s.shard.NumDocuments() == 1 && r.Max == Unlimited && r.Filter.Empty() && !r.BothStrands {
			if done, err := p.printUnsorted(); done || err != nil {
				return err
			}
		}
		return s.walk(p.printDocument)
	})
}

func (p *occurrencePrinter) enter(document int, start int64) error {
	p.note(true)
	if p.suffixes[0] == nil {
		for strand := range p.strands[p.pattern] {
			p.suffixes[strand] = p.suffix(strand)
		}
	}
	name, err := p.name(p.shard, document)
	p.prefix, p.start = p.Style.appendOccurrencePrefix(p.prefix[:0], name), start
	return err
}

func (p *occurrencePrinter) suffix(strand int) []byte {
	sign := ""
	if p.BothStrands {
		sign = "+-"[strand : strand+1]
	}
	return p.Style.occurrenceSuffix(p.Patterns[p.pattern], len(p.Patterns) > 1, sign)
}

func (p *occurrencePrinter) printDocument(v *visit) error {
	err := p.enter(v.document, v.span.Start)
	for left := p.Max; left > 0 && err == nil; {
		strand, limit := v.first(), v.span.End
		if p.BothStrands {
			// Stop at the other strand's next occurrence, or just after it in a tie that is ours.
			limit = min(limit, min(v.streams[1-strand].Head(), limit)+int64(1-strand))
		}
		positions := v.streams[strand].Take(limit, left)
		if len(positions) == 0 {
			break
		}
		left -= int64(len(positions))
		err = p.print(positions, strand)
	}
	return err
}

// printUnsorted does nothing if the occurrences are too many to hold.
func (p *occurrencePrinter) printUnsorted() (done bool, err error) {
	matches, err := p.source(p.shard).Search(p.Patterns[p.pattern].Bytes)
	if err != nil {
		return false, err
	}
	defer matches.Close()
	if n, err := matches.Count(); n == 0 || n > maxUnsorted || err != nil {
		return n == 0, err
	}
	space, _ := unsortedSpace.Get().(*[]int64)
	defer unsortedSpace.Put(space)
	if *space, err = matches.AppendTo((*space)[:0], false); err != nil {
		return false, err
	}
	if err := p.enter(0, 0); err != nil {
		return false, err
	}
	return true, p.print(*space, 0)
}

func (p *occurrencePrinter) print(positions []int64, strand int) error {
	for len(positions) > 0 {
		offset, lineStart := positions[0]-p.start, len(p.out.Bytes)
		line := appendDecimal(append(p.out.Bytes, p.prefix...), offset)
		if p.Style.Format == BED {
			line = appendDecimal(append(line, '\t'), offset+int64(len(p.Patterns[p.pattern].Bytes)))
		}
		digitsEnd := len(line)
		line, positions = append(line, p.suffixes[strand]...), positions[1:]
		if p.Style.Format != BED && offset >= fourDigits {
			var n int
			line, n = appendVariants(line, lineStart, digitsEnd, positions, p.start+offset-offset%fourDigits)
			positions = positions[n:]
		}
		p.out.Bytes = line
		if err := p.out.Spill(); err != nil {
			return err
		}
	}
	return nil
}
