package index

import (
	"io"

	"gindex/pkg/internal/expand"
	"gindex/pkg/internal/fast"
)

// pieceSize is the most that Extract asks of the layout at once. Longer ranges
// are streamed, which has a cost to set up.
const pieceSize = 64 << 10

// ReadAt implements io.ReaderAt over the collection. FASTA records come in their
// original case, without headers or line ends.
func (x *Index) ReadAt(p []byte, position int64) (_ int, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	if position < 0 {
		return 0, x.checkRange(position, int64(len(p)))
	}
	text := p[:max(min(int64(len(p)), x.Len()-position), 0)]
	x.searcher.Extract(text, position)
	if x.FASTA() {
		if err := x.restoreCase(text, position); err != nil {
			return 0, err
		}
	}
	if len(text) < len(p) {
		return len(text), io.EOF
	}
	return len(text), nil
}

// Extract writes the bytes that ReadAt would return for a range, which must lie
// inside the collection. It is far faster for long ranges, and its memory does
// not grow with them.
func (x *Index) Extract(w io.Writer, position, length int64) error {
	if err := x.checkRange(position, length); err != nil {
		return err
	}
	stream, err := x.newStream(position, length)
	if err != nil {
		return err
	}
	var buffer []byte
	for end := position + length; position < end; {
		var piece []byte
		if stream != nil {
			piece, err = x.nextChunk(stream, &buffer, position)
		} else {
			piece = resize(&buffer, int(min(end-position, pieceSize)))
			_, err = x.ReadAt(piece, position)
		}
		if err != nil {
			return err
		}
		if _, err := w.Write(piece); err != nil {
			return err
		}
		position += int64(len(piece))
	}
	return nil
}

// newStream returns nil for a range that is too short to gain from a stream. A
// compact index has to unpack its grammar first, which pays only for a range
// that is long beside the file.
func (x *Index) newStream(position, length int64) (_ *expand.Stream, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	if length <= pieceSize {
		return nil, nil
	}
	if layout, ok := x.layout.(*fast.Index); ok {
		return expand.NewStream(layout.Tree, position, length), nil
	}
	if length <= x.size/4 {
		return nil, nil
	}
	g, err := x.normal()
	if err != nil {
		return nil, err
	}
	tree, err := expand.Build(g, 8*x.size)
	if err != nil {
		return nil, err
	}
	return expand.NewStream(tree, position, length), nil
}

func (x *Index) nextChunk(stream *expand.Stream, buffer *[]byte, position int64) (_ []byte, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	chunk := stream.Next()
	if !x.FASTA() {
		return chunk, nil
	}
	cased := resize(buffer, len(chunk))
	copy(cased, chunk)
	return cased, x.restoreCase(cased, position)
}

func resize(buffer *[]byte, size int) []byte {
	if size > len(*buffer) {
		*buffer = make([]byte, size)
	}
	return (*buffer)[:size]
}
