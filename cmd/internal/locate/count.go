package locate

import (
	"errors"
	"io"
	"sync/atomic"

	"gindex/cmd/internal/ordered"
	"gindex/cmd/internal/shards"
)

var errOverflow = errors.New("a count is past 2^63; ask for fewer patterns or indexes at once")

// A tally is a sum that threads add to.
type tally struct{ atomic.Int64 }

func (t *tally) add(n int64) error {
	if t.Add(n) < 0 {
		return errOverflow
	}
	return nil
}

func (r *run) printTotals(w io.Writer) error {
	totals := make([]tally, len(r.Patterns))
	err := r.eachSearch(io.Discard, func(s search, _ *ordered.Buffer) error {
		n, err := s.total()
		if err != nil {
			return err
		}
		r.note(n > 0)
		return totals[s.pattern].add(n)
	})
	var line []byte
	for i := 0; i < len(totals) && err == nil; i++ {
		line = r.Style.appendTotal(line[:0], r.Patterns[i], totals[i].Load())
		_, err = w.Write(line)
	}
	return err
}

func (r *run) findAny() error {
	return r.eachSearch(io.Discard, func(s search, _ *ordered.Buffer) error {
		switch {
		case r.found.Load():
			return nil
		case r.Filter.Empty():
			n, err := s.total()
			r.note(n > 0)
			return err
		}
		return s.walk(func(*visit) error { r.note(true); return errEnough })
	})
}

// printTallies prints -c, -l and -L, which sum over the patterns.
func (r *run) printTallies(w io.Writer) error {
	tallies := make([]tally, r.set.Documents)
	err := r.eachSearch(io.Discard, func(s search, _ *ordered.Buffer) error {
		return s.tallyInto(tallies[s.shard.First:])
	})
	if err != nil {
		return err
	}
	return ordered.Run(w, len(r.set.Shards), 1, func(i int, out *ordered.Buffer) error {
		shard := r.set.Shards[i]
		for document := range shard.NumDocuments() {
			if err := r.printTally(out, shard, document, tallies[shard.First+document].Load()); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s search) tallyInto(tallies []tally) error {
	limit := s.countLimit()
	if s.shard.NumDocuments() > 1 {
		return s.walk(func(v *visit) error { return tallies[v.document].add(min(v.skip(), limit)) })
	}
	n, err := s.total()
	if err != nil || n == 0 {
		return err
	}
	return tallies[0].add(min(n, limit))
}

// countLimit returns the number of results in a document past which the report is the same.
func (r *run) countLimit() int64 {
	if r.Report == Counts {
		return r.Max
	}
	return min(r.Max, 1)
}

// printTally prints what -c, -l or -L says of a document with n results.
func (r *run) printTally(out *ordered.Buffer, shard *shards.Shard, document int, n int64) error {
	r.note(n > 0)
	if r.Report == Nothing || r.Report == Matching && n == 0 || r.Report == NotMatching && n > 0 {
		return nil
	}
	if keep, err := r.keeps(shard, document); !keep || err != nil {
		return err
	}
	name, err := r.name(shard, document)
	if err != nil {
		return err
	}
	if r.Report == Counts {
		out.Bytes = r.Style.appendCount(out.Bytes, name, n)
	} else {
		out.Bytes = r.Style.appendListed(out.Bytes, name)
	}
	return out.Spill()
}

// name returns what results call a document. In line mode a file is called as
// grep would call it, even if it was given twice.
func (r *run) name(shard *shards.Shard, document int) (string, error) {
	if r.Style.Format == Plain && !r.Style.Names && (r.Report == Results || r.Report == Counts) {
		return "", nil
	}
	if r.Lines != nil && r.Style.Format == Plain && !r.set.FASTA {
		if id, err := shard.Identity(document); err != nil || id.Source == "" {
			return id.Name, err
		}
	}
	return shard.Label(document)
}
