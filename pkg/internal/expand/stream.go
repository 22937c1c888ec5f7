package expand

import "math/bits"

const (
	chunkSize     = 256 << 10 // written at a time
	maxWindow     = 16 << 20  // of past output kept to copy from
	minRemembered = 48        // shorter symbols are as quick to expand again
	maxRemembered = 1 << 20   // symbols
)

// A history remembers where symbols were last written in a ring of recent output.
type history struct {
	ring    []byte // no chunk wraps around its end
	written int64  // the stream offset of the chunk being filled
	places  []place
}

type place struct {
	symbol uint32 // plus one
	offset int64  // in the stream, of the symbol's first byte
}

// A Stream expands a long range of the text in bounded memory. It copies
// repeated symbols from output that it has already made.
type Stream struct {
	extractor        Extractor
	position, length int64
}

// NewStream returns a stream of length bytes from a position on.
func NewStream(t *Tree, position, length int64) *Stream {
	h := &history{
		ring:   make([]byte, min(length, maxWindow)),
		places: make([]place, 1<<bits.Len(uint(min(int64(t.Start()), length/minRemembered, maxRemembered-1)))),
	}
	return &Stream{Extractor{tree: t, history: h}, position, length}
}

// Next returns the next chunk, which is empty at the end. The chunk must not be
// changed, and is valid until the next call.
func (s *Stream) Next() []byte {
	t, h := s.extractor.tree, s.extractor.history
	if h.written == s.length {
		return nil
	}
	chunk := h.ring[h.written%maxWindow:][:min(chunkSize, s.length-h.written)]
	s.extractor.fill(chunk, 0, t.load(uint64(t.Start())), s.position+h.written)
	h.written += int64(len(chunk))
	return chunk
}

// recall fills chunk[at:end] with the bytes of r from an offset on, if the ring
// still has them. Either way it notes that r is being written there.
func (h *history) recall(chunk []byte, at, end int, r ref, offset int64) bool {
	p := &h.places[int(r.symbol)&(len(h.places)-1)]
	now := h.written + int64(at)
	from := p.offset + offset
	// The source must be written already, and not in the oldest chunk, which
	// the one being filled replaces.
	found := p.symbol == r.symbol+1 && from >= h.written+chunkSize-maxWindow && from+int64(end-at) <= now
	if found {
		n := copy(chunk[at:end], h.ring[from%maxWindow:])
		copy(chunk[at+n:end], h.ring)
	}
	if offset == 0 {
		*p = place{r.symbol + 1, now}
	}
	return found
}
