// Package repair compresses a collection of documents into a raw grammar.
package repair

import (
	"errors"
	"fmt"

	"gindex/pkg/grammar"
	"gindex/pkg/internal/cfg"
	"gindex/pkg/repair/internal/pairs"
)

// MaxExact is the largest input, in bytes, that Options.Exact accepts.
const MaxExact = 2_000_000_000

// Options configure a Compressor.
type Options struct {
	Exact, FASTA bool
	Threads      int
	Progress     func(done, total int64)
}

// A Compressor turns the documents written to it into a grammar.
type Compressor struct {
	opts  Options
	text  []byte
	start int
	docs  []grammar.Document
}

// New returns an empty Compressor.
func New(opts Options) *Compressor { return &Compressor{opts: opts} }

// Write adds bytes to the current document.
func (c *Compressor) Write(p []byte) (int, error) {
	if len(c.text)+len(p) > MaxExact {
		return 0, fmt.Errorf("exact RePair takes at most %d bytes", MaxExact)
	}
	c.text = append(c.text, p...)
	return len(p), nil
}

// EndDocument closes the current document, and fills in its Length.
func (c *Compressor) EndDocument(d grammar.Document) error {
	d.Length = int64(len(c.text) - c.start)
	c.docs, c.start = append(c.docs, d), len(c.text)
	return nil
}

// Finish returns the grammar.
func (c *Compressor) Finish() (*grammar.Grammar, error) {
	if c.start != len(c.text) {
		return nil, errors.New("the last document was not ended")
	}
	t, err := pairs.NewText(len(c.text), 256)
	if err != nil {
		return nil, err
	}
	defer t.Free()
	for _, d := range c.docs {
		pairs.Append(t, c.text[:d.Length])
		t.EndSegment()
		c.text = c.text[d.Length:]
	}
	c.text = nil
	r, err := t.Compress(func(int) {})
	if err != nil {
		return nil, err
	}
	raw := &cfg.Raw{Start: r.Symbols, Collection: cfg.Collection{Documents: c.docs, FASTA: c.opts.FASTA}}
	for i := 0; i < len(r.Rules); i += 2 {
		raw.Rules.Add(r.Rules[i : i+2]...)
	}
	return (*grammar.Grammar)(cfg.HoldRaw(raw)), nil
}
