package locate

import (
	"fmt"
	"io"
	"time"

	"gindex/pkg/grammar"
)

// A stopwatch sums up the searches of --time. Only calls to the index are on the clock.
type stopwatch struct {
	elapsed     time.Duration
	occurrences uint64
	checksum    uint64
	positions   []int64
}

func (r *run) time(w io.Writer) error {
	var watch stopwatch
	measure := watch.locate
	if r.TimeCounting {
		measure = watch.count
	}
	r.Bar.Set(0, int64(len(r.Patterns)))
	for pattern := range r.Patterns {
		for _, shard := range r.set.Shards {
			if err := measure(search{r, pattern, shard}); err != nil {
				return shard.Blame(err)
			}
		}
		r.Bar.Add(1)
	}
	r.note(watch.occurrences > 0)
	format := "patterns=%d occurrences=%d checksum=%d seconds=%.9f\n"
	if r.Style.Format == JSON {
		format = `{"patterns":%d,"occurrences":%d,"checksum":%d,"seconds":%.9f}` + "\n"
	}
	_, err := fmt.Fprintf(w, format, len(r.Patterns), watch.occurrences, watch.checksum, watch.elapsed.Seconds())
	return err
}

func (w *stopwatch) count(s search) error {
	start := time.Now()
	n, err := s.total()
	w.elapsed += time.Since(start)
	w.occurrences += uint64(n)
	return err
}

func (w *stopwatch) locate(s search) error {
	source := s.source(s.shard)
	for _, strand := range s.strands[s.pattern] {
		start := time.Now()
		matches, err := source.Search(strand)
		if err != nil {
			return err
		}
		w.positions, err = matches.AppendTo(w.positions[:0], !s.Unsorted)
		matches.Close()
		w.elapsed += time.Since(start)
		if err != nil {
			return err
		}
		if err := w.sum(s); err != nil {
			return err
		}
	}
	return nil
}

// sum adds the offsets that would be printed.
func (w *stopwatch) sum(s search) error {
	var span grammar.Span
	var keep bool
	for _, position := range w.positions {
		if position < span.Start || position >= span.End {
			document, next, err := s.source(s.shard).DocumentAt(position)
			if err != nil {
				return err
			}
			if keep, err = s.keeps(s.shard, document); err != nil {
				return err
			}
			span = next
		}
		if keep {
			w.occurrences++
			w.checksum += uint64(position - span.Start)
		}
	}
	return nil
}
