// Package hits reads the occurrences of patterns in text order, with a look
// ahead and with skips that do not enumerate what they pass.
//
// Errors are sticky: a failed reader looks exhausted, and Err says why. That
// keeps error checks out of the loops that run once per occurrence.
package hits

import (
	"errors"
	"io"
	"math"
	"slices"
	"sync"

	"gindex/pkg/grammar"
	"gindex/pkg/index"
)

// End is the position of a reader that has nothing left.
const End = math.MaxInt64

// A stream reads ahead little while it is skipping, and more while it is not.
// Long reads are much the fastest, as the index copies repeats within one.
const (
	minBatch = 8
	maxBatch = 1 << 17
)

// ErrDamaged says that the answers of an index contradict each other.
var ErrDamaged = errors.New("damaged: the index contradicts itself; gstat --verify says where")

var batches = sync.Pool{New: func() any { return new([]int64) }}

// A Source is an index and the way to search it.
type Source struct {
	Index *index.Index
	Fold  bool // ignore ASCII case
}

// Search finds a pattern.
func (s Source) Search(pattern []byte) (*index.Matches, error) {
	if s.Fold {
		return s.Index.SearchFold(pattern)
	}
	return s.Index.Search(pattern)
}

// Count returns the number of occurrences of a pattern.
func (s Source) Count(pattern []byte) (int64, error) {
	matches, err := s.Search(pattern)
	if err != nil {
		return 0, err
	}
	defer matches.Close()
	return matches.Count()
}

// DocumentAt returns the document that holds an occurrence.
func (s Source) DocumentAt(position int64) (int, grammar.Span, error) {
	document, span, err := s.Index.DocumentAt(position)
	if err == nil && (position < span.Start || position >= span.End) {
		err = ErrDamaged
	}
	return document, span, err
}

// Stream returns the occurrences of a pattern. It searches when first read.
func (s Source) Stream(pattern []byte) *Stream {
	return &Stream{source: s, pattern: pattern, batch: minBatch}
}

// A Stream is the occurrences of one pattern.
type Stream struct {
	source  Source
	pattern []byte

	ahead   []int64        // read from matches and not yet consumed
	resume  int64          // occurrences from here on have not been read
	matches *index.Matches // nil before the search, when parked and when done
	space   *[]int64
	batch   int
	done    bool
	err     error
}

// Head returns the next occurrence without consuming it, or End.
func (s *Stream) Head() int64 {
	if len(s.ahead) == 0 && !s.fill() {
		return End
	}
	return s.ahead[0]
}

// Take consumes and returns up to n occurrences that lie before limit. It
// returns none only if there are none. They are valid until the next call.
func (s *Stream) Take(limit, n int64) []int64 {
	s.Head()
	taken := s.ahead[:min(int64(s.before(limit)), n)]
	s.ahead = s.ahead[len(taken):]
	return taken
}

// SkipTo consumes the occurrences before a position and returns their number.
func (s *Stream) SkipTo(position int64) int64 {
	buffered := s.before(position)
	s.ahead = s.ahead[buffered:]
	if len(s.ahead) > 0 || position <= s.resume || !s.open() {
		return int64(buffered)
	}
	skipped, err := s.matches.SkipTo(position)
	s.stop(err)
	s.resume = position
	if skipped > int64(s.batch) {
		s.batch = minBatch
	}
	return int64(buffered) + skipped
}

// Err returns the failure that ended the stream early, if one did.
func (s *Stream) Err() error { return s.err }

// Close lets later streams reuse the memory of this one.
func (s *Stream) Close() {
	s.stop(io.EOF)
	s.ahead = nil
	if s.space != nil {
		batches.Put(s.space)
		s.space = nil
	}
}

// before counts the buffered occurrences before a position.
func (s *Stream) before(position int64) int {
	if len(s.ahead) > 1 && s.ahead[0] < position && s.ahead[1] >= position {
		return 1
	}
	n, _ := slices.BinarySearch(s.ahead, position)
	return n
}

func (s *Stream) fill() bool {
	if !s.open() {
		return false
	}
	if s.space == nil {
		s.space, _ = batches.Get().(*[]int64)
	}
	*s.space = slices.Grow((*s.space)[:0], s.batch)
	s.read((*s.space)[:s.batch])
	s.batch = min(4*s.batch, maxBatch)
	return len(s.ahead) > 0
}

// park reads up to n occurrences and gives up the search, whose memory may be
// far larger than they are. The search is repeated if more are needed.
func (s *Stream) park(n int64) {
	if s.open() {
		s.read(make([]int64, n))
		s.release()
	}
}

func (s *Stream) read(space []int64) {
	filled := 0
	for filled < len(space) && !s.done {
		n, err := s.matches.Read(space[filled:])
		filled += n
		s.stop(err)
	}
	s.ahead = space[:filled]
	if filled > 0 {
		s.resume = space[filled-1] + 1
	}
}

// open makes matches ready to read from resume on, unless the stream is done.
func (s *Stream) open() bool {
	if s.matches == nil && !s.done {
		var err error
		if s.matches, err = s.source.Search(s.pattern); err == nil && s.resume > 0 {
			_, err = s.matches.SkipTo(s.resume)
		}
		s.stop(err)
	}
	return !s.done
}

func (s *Stream) stop(err error) {
	if err == nil {
		return
	}
	if !errors.Is(err, io.EOF) {
		s.err = err
	}
	s.done = true
	s.release()
}

func (s *Stream) release() {
	if s.matches != nil {
		s.matches.Close()
		s.matches = nil
	}
}
