package index

import (
	"bytes"
	"fmt"

	"gindex/pkg/grammar"
	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/container"
	"gindex/pkg/internal/doctable"
	"gindex/pkg/internal/order"
)

// VerifyChecksums reads the whole file and checks it against its checksums,
// which finds accidental damage.
func (x *Index) VerifyChecksums() (err error) {
	defer catch(trapFaults(), &err)
	x.mustBeOpen()
	return x.file.Verify()
}

// Verify checks the checksums and every invariant: that the grammar is
// normalized, and that building it again gives this very index. It takes about
// as long as Build.
func (x *Index) Verify() (err error) {
	defer catch(trapFaults(), &err)
	g, err := x.verifiedNormal()
	if err != nil {
		return err
	}
	_, sections, err := derive(g, x.Options())
	if err != nil {
		return err
	}
	if len(x.file.Sections) != len(sections)+1 {
		return container.Damaged("wrong number of sections")
	}
	for _, want := range sections {
		got, err := x.file.Section(want.Name)
		if err != nil {
			return err
		}
		if !bytes.Equal(got, want.Data) {
			return container.Damaged(fmt.Sprintf("section %q does not follow from the grammar", want.Name))
		}
	}
	return nil
}

// Grammar returns the normalized grammar and the documents that the index was
// built from, after verifying the checksums. The result does not refer to x.
func (x *Index) Grammar() (_ *grammar.Grammar, err error) {
	defer catch(trapFaults(), &err)
	g, err := x.verifiedNormal()
	if err != nil {
		return nil, err
	}
	return (*grammar.Grammar)(cfg.HoldNormal(g)), nil
}

func (x *Index) verifiedNormal() (*cfg.Normal, error) {
	if err := x.VerifyChecksums(); err != nil {
		return nil, err
	}
	g, err := x.normal()
	if err != nil {
		return nil, err
	}
	return g, order.CheckOrder(g)
}

// normal returns a grammar that is sound, though its symbols may be out of order.
func (x *Index) normal() (*cfg.Normal, error) {
	g, err := x.layout.Grammar()
	if err != nil {
		return nil, err
	}
	if g.Collection, err = doctable.Decode(x.file); err != nil {
		return nil, err
	}
	return g, order.CheckStructure(g)
}
