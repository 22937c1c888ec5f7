package extract

import "io"

// wrapChunk is the number of bases laid out for one write. It keeps them in the cache.
const wrapChunk = 128 << 10

// A wrapper writes FASTA records, one at a time.
type wrapper struct {
	w       io.WriteCloser
	width   int
	column  int
	pending []byte
}

// begin starts a record, which closing the result ends.
func (r *wrapper) begin(w io.WriteCloser, header string, width int) io.WriteCloser {
	r.w, r.width, r.column = w, width, 0
	r.pending = append(append(append(r.pending[:0], '>'), header...), '\n')
	return r
}

func (r *wrapper) Write(bases []byte) (int, error) {
	for done := 0; done < len(bases); done += wrapChunk {
		r.wrap(bases[done:min(done+wrapChunk, len(bases))])
		if len(r.pending) < wrapChunk {
			continue
		}
		if err := r.flush(); err != nil {
			return done, err
		}
	}
	return len(bases), nil
}

func (r *wrapper) wrap(bases []byte) {
	out, column := r.pending, r.column
	for r.width > 0 && len(bases) >= r.width-column {
		out = append(append(out, bases[:r.width-column]...), '\n')
		bases, column = bases[r.width-column:], 0
	}
	r.pending, r.column = append(out, bases...), column+len(bases)
}

func (r *wrapper) flush() error {
	_, err := r.w.Write(r.pending)
	r.pending = r.pending[:0]
	return err
}

func (r *wrapper) Close() error {
	if r.column > 0 {
		r.pending = append(r.pending, '\n')
	}
	if err := r.flush(); err != nil {
		return err
	}
	return r.w.Close()
}
