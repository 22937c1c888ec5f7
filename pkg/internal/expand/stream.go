package expand

import (
	"io"
	"math/bits"
)

const (
	chunkSize     = 256 << 10 // written at a time
	maxWindow     = 16 << 20  // of past output kept to copy from
	minRemembered = 48        // shorter symbols are as quick to expand again
	maxRemembered = 1 << 20   // symbols
)

// A history remembers where symbols were last written in a ring of recent output.
type history struct {
	ring    []byte // a whole number of chunks
	written int64  // the stream offset of the chunk being filled
	places  []place
}

type place struct {
	symbol uint32 // plus one
	offset int64  // in the stream, of the symbol's first byte
}

// Stream writes length bytes of the text from a position on. It copies repeated
// symbols from output that it has already made, in bounded memory.
func (t *Tree) Stream(w io.Writer, position, length int64) error {
	chunks := int(min((length+chunkSize-1)/chunkSize, maxWindow/chunkSize))
	h := &history{
		ring:   make([]byte, min(int64(chunks)*chunkSize, length)),
		places: make([]place, 1<<bits.Len(uint(min(int64(t.Start()), length/minRemembered, maxRemembered-1)))),
	}
	e := Extractor{tree: t, history: h}
	for start := t.load(uint64(t.Start())); h.written < length; h.written += chunkSize {
		chunk := h.ring[h.written%maxWindow:][:min(chunkSize, length-h.written)]
		e.fill(chunk, 0, start, position+h.written)
		if _, err := w.Write(chunk); err != nil {
			return err
		}
	}
	return nil
}

// recall fills chunk[at:end] with the bytes of r from an offset on, if the ring
// still has them. Either way it notes that r is being written there.
func (h *history) recall(chunk []byte, at, end int, r ref, offset int64) bool {
	p := &h.places[int(r.symbol)&(len(h.places)-1)]
	now := h.written + int64(at)
	from := p.offset + offset
	// The chunk being filled has overwritten the oldest one. A symbol that was
	// noted is written whole before the next use of it, but for the one that
	// the chunk began in, whose source is not behind it.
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
