// Package index builds and queries the grammar-compressed self-index of Claude,
// Navarro and Pacheco. An index finds every occurrence of a string in a
// collection, and gives back any part of it, without decompressing the rest.
//
// Positions count bytes from the start of the collection, whose documents lie
// end to end. No occurrence spans two documents.
//
// An open Index is safe for concurrent use. A damaged file gives errors or, if
// its checksums were not verified, wrong answers; it never causes a panic.
package index

import (
	"errors"
	"fmt"
	"sync/atomic"

	"gindex/pkg/grammar"
	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/container"
	"gindex/pkg/internal/doctable"
	"gindex/pkg/internal/search"
)

// An Index is an index file, queried where it lies in memory.
type Index struct {
	file      *container.File
	size      int64
	documents *doctable.Table
	layout    layout
	searcher  *search.Searcher
	mapping   *mapping // nil unless Open mapped the file
	closed    atomic.Bool
}

// A layout is one way to store an index. All else in it derives from the
// grammar, which is what lets a later version rebuild an old file.
type layout interface {
	search.Layout
	Grammar() (*cfg.Normal, error)
}

// IsIndex reports whether a file that begins with prefix is an index. The first
// 24 bytes decide.
func IsIndex(prefix []byte) bool {
	kind, err := container.PeekKind(prefix)
	return err == nil && kind.IsIndex()
}

// Load returns the index in data, which must not change while the index is in
// use. It takes constant time and does not verify the sections' checksums.
func Load(data []byte) (_ *Index, err error) {
	defer catch(trapFaults(), &err)
	x := &Index{size: int64(len(data))}
	if x.file, err = parse(data); err != nil {
		return nil, err
	}
	if x.documents, err = doctable.Open(x.file); err != nil {
		return nil, err
	}
	if x.layout, err = openLayout(x.file, x.documents); err != nil {
		return nil, err
	}
	if x.layout.Length(x.layout.Start()) != x.Len() {
		return nil, container.Damaged("the grammar and the documents differ in length")
	}
	x.searcher = search.New(x.layout, x.documents, len(data))
	return x, nil
}

func parse(data []byte) (*container.File, error) {
	switch kind, err := container.PeekKind(data); {
	case errors.Is(err, container.ErrMagic):
		return nil, fmt.Errorf("%w; make an index with repair FILE | gprep | gbuild", err)
	case kind == container.RawGrammar:
		return nil, errors.New("this is a raw grammar, not an index; run gprep and gbuild first")
	case kind == container.NormalizedGrammar:
		return nil, errors.New("this is a normalized grammar, not an index; run gbuild first")
	}
	return container.Parse(data)
}

// Close releases the file. No query may be running, and later ones fail. Close
// reports a file that was cut short while open, since answers read from its
// last page may have been wrong.
func (x *Index) Close() error {
	if x.closed.Swap(true) || x.mapping == nil {
		return nil
	}
	return x.mapping.close()
}

// FileSize returns the size of the index in bytes.
func (x *Index) FileSize() int64 { return x.size }

// Len returns the length of the collection in bytes.
func (x *Index) Len() int64 { return x.documents.TextLength() }

// FASTA reports whether the documents are FASTA records. Searches then ignore case.
func (x *Index) FASTA() bool { return x.documents.FASTA() }

// NumDocuments returns the number of documents.
func (x *Index) NumDocuments() int { return x.documents.Len() }

// DistinctNames reports whether no two documents share a name.
func (x *Index) DistinctNames() bool { return x.documents.DistinctNames() }

// Document returns document i. Its Lower slice must not be changed.
func (x *Index) Document(i int) (_ grammar.Document, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	if err := x.checkDocument(i); err != nil {
		return grammar.Document{}, err
	}
	return x.documents.Document(i)
}

// DocumentSpan returns where document i lies. It is cheaper than Document.
func (x *Index) DocumentSpan(i int) (_ grammar.Span, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	if err := x.checkDocument(i); err != nil {
		return grammar.Span{}, err
	}
	span := x.documents.Span(i)
	if span.Start > span.End || span.End > x.Len() {
		return grammar.Span{}, container.Damaged("the documents are out of order")
	}
	return span, nil
}

// DocumentAt returns the document that holds the byte at a position, and where it lies.
func (x *Index) DocumentAt(position int64) (_ int, _ grammar.Span, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	if err := x.checkRange(position, 1); err != nil {
		return 0, grammar.Span{}, err
	}
	i := x.documents.Find(position)
	span, err := x.DocumentSpan(i)
	return i, span, err
}

// Newlines returns the number of line feeds before a position, which may be the
// end of the collection. It expands no text.
func (x *Index) Newlines(position int64) (_ int64, err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	if err := x.checkRange(position, 0); err != nil {
		return 0, err
	}
	return x.layout.Newlines(position), nil
}

func (x *Index) checkDocument(i int) error {
	if i < 0 || i >= x.NumDocuments() {
		return fmt.Errorf("no document %d among %d", i, x.NumDocuments())
	}
	return nil
}

func (x *Index) checkRange(position, length int64) error {
	if position < 0 || length < 0 || length > x.Len()-position {
		return fmt.Errorf("range %d+%d is outside the text of %d bytes", position, length, x.Len())
	}
	return nil
}
