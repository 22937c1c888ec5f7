package extract

import (
	"cmp"
	"errors"
	"io"

	"gindex/cmd/internal/shards"
)

var errTable = errors.New("damaged: the documents do not cover the text")

// An opener returns where a document of the set goes. That is closed only if
// the whole document was written.
type opener func(document int) (io.WriteCloser, error)

// split writes each of the documents first to last-1 to its own writer, as a
// record if it is one. A shard's part is extracted in one go, because an index
// is fastest where it can copy from what it has just produced.
func (e *Extractor) split(first, last int, open opener) error {
	for first < last {
		shard := e.shardOf(first)
		s := &splitter{Extractor: e, shard: shard, open: open, next: first - shard.First}
		s.last = min(last-shard.First, shard.NumDocuments())
		if err := s.run(); err != nil {
			return shard.Blame(err)
		}
		first = shard.First + s.last
	}
	return nil
}

// A splitter cuts a run of a shard's text at the ends of documents.
type splitter struct {
	*Extractor
	shard      *shards.Shard
	open       opener
	next, last int // the documents not yet begun
	current    io.WriteCloser
	left       int64 // of the current document
}

func (s *splitter) run() error {
	first, err := s.shard.DocumentSpan(s.next)
	last, failed := s.shard.DocumentSpan(s.last - 1)
	if err = cmp.Or(err, failed); err == nil {
		err = s.advance()
	}
	if err == nil {
		err = s.copy(s, s.shard, first.Start, last.End)
	}
	if err == nil && s.current != nil {
		return errTable
	}
	return err
}

func (s *splitter) Write(p []byte) (done int, err error) {
	for done < len(p) && err == nil {
		if s.left <= 0 {
			return done, errTable
		}
		var n int
		n, err = s.current.Write(p[done : done+int(min(int64(len(p)-done), s.left))])
		done += n
		if s.left -= int64(n); err == nil {
			err = s.advance()
		}
	}
	return done, err
}

// advance closes the documents that are complete, and opens those after them.
func (s *splitter) advance() error {
	for s.left == 0 {
		if s.current != nil {
			if err := s.current.Close(); err != nil {
				return err
			}
		}
		if s.current = nil; s.next == s.last {
			return nil
		}
		d, err := s.shard.Document(s.next)
		if err != nil {
			return err
		}
		if s.current, err = s.open(s.shard.First + s.next); err != nil {
			return err
		}
		if s.Set.FASTA {
			s.current = s.wrapper.begin(s.current, cmp.Or(d.Header, d.Name), s.Width)
		}
		s.next, s.left = s.next+1, d.Length
	}
	return nil
}
