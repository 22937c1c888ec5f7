// Package locate answers glocate's queries on a set of indexes: it decides what
// to ask them, and prints the results in the order of the collection.
package locate

import (
	"errors"
	"io"
	"math"
	"sync/atomic"

	"gindex/cmd/internal/glob"
	"gindex/cmd/internal/hits"
	"gindex/cmd/internal/patterns"
	"gindex/cmd/internal/progress"
	"gindex/cmd/internal/shards"
)

// A Report is what a query prints.
type Report int

// The reports.
const (
	Results     Report = iota // each occurrence or line
	Counts                    // -c
	Matching                  // -l
	NotMatching               // -L
	Nothing                   // -q
	Totals                    // --total
	Timing                    // --time
)

// A Format is how results are written.
type Format int

// The formats.
const (
	Plain Format = iota
	BED
	JSON
)

// Unlimited is the Max of a query without -m.
const Unlimited = math.MaxInt64

// A Query is everything that the options say.
type Query struct {
	Patterns    []patterns.Pattern
	Fold        bool
	BothStrands bool
	Filter      glob.Filter
	Max         int64 // results per document, and for occurrences per pattern
	Lines       *LineOptions

	Report   Report
	Style    Style
	Unsorted bool
	// TimeCounting makes Timing count the occurrences instead of locating them.
	TimeCounting bool

	Threads int
	Bar     *progress.Bar // counts searches of one shard
}

// LineOptions are those of grep's that select line mode.
type LineOptions struct {
	Words, Whole           bool
	Numbers, Offsets, Only bool
	Before, After          int64
	Separator              *string // printed between groups of lines, if set
}

// A run is a query in progress.
type run struct {
	Query
	set     *shards.Set
	strands [][][]byte // for each pattern, the strings to find: itself, then its other strand
	found   atomic.Bool
}

// Run writes the report and says whether anything matched.
func Run(w io.Writer, set *shards.Set, q Query) (found bool, err error) {
	r := &run{Query: q, set: set}
	if err := r.findStrands(); err != nil {
		return false, err
	}
	switch {
	case q.Report == Timing:
		err = r.time(w)
	case (q.Max == 0 || len(q.Patterns) == 0) && q.Report != NotMatching:
		// Nothing can match, and grep then prints no counts either.
	case q.Lines != nil:
		err = r.searchLines(w)
	case q.Report == Results:
		err = r.printOccurrences(w)
	case q.Report == Totals:
		err = r.printTotals(w)
	case q.Report == Nothing:
		err = r.findAny()
	default:
		err = r.printTallies(w)
	}
	return r.found.Load(), err
}

func (r *run) source(shard *shards.Shard) hits.Source {
	return hits.Source{Index: shard.Index, Fold: r.Fold}
}

// note records that there is a match. It reads first, so that threads do not
// fight over the cache line.
func (r *run) note(found bool) {
	if found && !r.found.Load() {
		r.found.Store(true)
	}
}

// keeps applies --include and --exclude. A repeated name has two spellings, its
// own and its label, and is judged by the one that the globs say something about.
func (r *run) keeps(shard *shards.Shard, document int) (bool, error) {
	if r.Filter.Empty() {
		return true, nil
	}
	id, err := shard.Identity(document)
	if err != nil {
		return false, err
	}
	label, err := shard.Label(document)
	if keep := r.Filter.Keep(label); label == id.Name || keep != r.Filter.Keep("") {
		return keep, err
	}
	return r.Filter.Keep(id.Name), err
}

func (r *run) findStrands() error {
	rna, err := r.isRNA()
	if err != nil {
		return err
	}
	r.strands = make([][][]byte, len(r.Patterns))
	for i, p := range r.Patterns {
		r.strands[i] = [][]byte{p.Bytes}
		if r.BothStrands {
			other, err := patterns.ReverseComplement(p.Bytes, rna)
			if err != nil {
				return err
			}
			r.strands[i] = append(r.strands[i], other)
		}
	}
	return nil
}

// isRNA reports whether strands are wanted and the records hold more U than T.
func (r *run) isRNA() (bool, error) {
	if !r.BothStrands {
		return false, nil
	}
	if !r.set.FASTA {
		return false, r.set.Shards[0].Blame(errors.New("--both-strands needs a FASTA index; build one with repair --fasta"))
	}
	var excess int64
	for _, shard := range r.set.Shards {
		u, err := r.source(shard).Count([]byte("U"))
		var t int64
		if err == nil && (u > 0 || len(r.set.Shards) > 1) {
			t, err = r.source(shard).Count([]byte("T"))
		}
		if err != nil {
			return false, shard.Blame(err)
		}
		excess += u - t
	}
	return excess > 0, nil
}
