package locate

import (
	"errors"
	"io"

	"gindex/cmd/internal/hits"
	"gindex/cmd/internal/ordered"
	"gindex/cmd/internal/shards"
	"gindex/pkg/grammar"
)

// errEnough ends a walk that has seen what it needs.
var errEnough = errors.New("enough")

// A search is one pattern in one shard, the unit of parallel work for occurrences.
type search struct {
	*run
	pattern int
	shard   *shards.Shard
}

// eachSearch does the searches in parallel, and writes their output pattern by pattern.
func (r *run) eachSearch(w io.Writer, do func(s search, out *ordered.Buffer) error) error {
	n := len(r.set.Shards)
	r.Bar.Set(0, int64(n*len(r.Patterns)))
	return ordered.Run(w, n*len(r.Patterns), r.Threads, func(i int, out *ordered.Buffer) error {
		defer r.Bar.Add(1)
		s := search{r, i / n, r.set.Shards[i%n]}
		return s.shard.Blame(do(s, out))
	})
}

// A visit is a document with occurrences, at which the streams of all strands stand.
type visit struct {
	document int
	span     grammar.Span
	streams  []*hits.Stream
}

// first returns the strand whose occurrence comes next, the forward one in a tie.
func (v *visit) first() int {
	if len(v.streams) > 1 && v.streams[1].Head() < v.streams[0].Head() {
		return 1
	}
	return 0
}

// skip drops the occurrences left in the document and returns their number.
func (v *visit) skip() (n int64) {
	for _, stream := range v.streams {
		n += stream.SkipTo(v.span.End)
	}
	return n
}

// walk calls do for each wanted document that has an occurrence. Its time
// follows those documents and what do reads, not the number of occurrences.
func (s search) walk(do func(v *visit) error) (err error) {
	source := s.source(s.shard)
	v := &visit{}
	for _, strand := range s.strands[s.pattern] {
		v.streams = append(v.streams, source.Stream(strand))
	}
	for err == nil {
		if err = s.enterNext(source, v); err == nil {
			err = do(v)
			v.skip()
		}
	}
	for _, stream := range v.streams {
		if stream.Close(); stream.Err() != nil {
			err = stream.Err()
		}
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (s search) enterNext(source hits.Source, v *visit) (err error) {
	for ; ; v.skip() {
		position := v.streams[v.first()].Head()
		if position == hits.End {
			return errEnough
		}
		if v.document, v.span, err = source.DocumentAt(position); err != nil {
			return err
		}
		if keep, err := s.keeps(s.shard, v.document); keep || err != nil {
			return err
		}
	}
}

// total returns the number of occurrences in the wanted documents.
func (s search) total() (n int64, err error) {
	if !s.Filter.Empty() {
		err = s.walk(func(v *visit) error { n += v.skip(); return nil })
		return n, err
	}
	for _, strand := range s.strands[s.pattern] {
		count, err := s.source(s.shard).Count(strand)
		if err != nil {
			return 0, err
		}
		n += count
	}
	return n, nil
}
