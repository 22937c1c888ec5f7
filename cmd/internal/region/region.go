package region

import (
	"errors"
	"fmt"
	"strings"

	"gindex/cmd/internal/escape"
)

// Collection is the Document of a region that counts from the start of all documents.
const Collection = -1

// A Form is the way a region was asked for, which decides how it is printed.
type Form int

// The forms.
const (
	Whole       Form = iota // NAME
	Coordinates             // NAME:FROM-TO, or a BED row
	Bytes                   // [NAME:]OFFSET+LENGTH, or a Pizza&Chili interval
)

// A Region is a range that lies inside a document, or inside the collection.
type Region struct {
	Document   int
	Start, End int64 // 0-based and half-open
	Form       Form
	Title      string // as typed; what samtools puts in the header
	Clipped    bool   // it asked for more than there is
}

// Resolve finds the region that spec means. Names may hold colons and braces,
// so every reading is tried against the names. As in samtools, braces around a
// name settle a conflict.
func (c *Catalog) Resolve(spec string) (Region, error) {
	r, err := c.resolve(spec)
	r.Title = spec
	return r, err
}

func (c *Catalog) resolve(spec string) (Region, error) {
	if named := c.lookUpBraced(spec); named != nil {
		return c.place(named, entire)
	}
	name, rest, hasName := cutLast(spec, ':')
	wanted, malformed := parseRange(rest)
	if named := c.lookUpBraced(name); named != nil && malformed == nil {
		return c.place(named, wanted)
	}
	var prefix []int
	if hasName {
		prefix = c.lookUp(name)
	}
	whole := c.lookUp(spec)
	unnamed := !hasName && malformed == nil && wanted.form == Bytes
	switch {
	case whole != nil && prefix != nil && malformed == nil:
		return Region{}, fmt.Errorf("ambiguous: write {%s} for the document, or {%s}:%s for the range", spec, name, rest)
	case whole != nil && unnamed:
		return Region{}, fmt.Errorf("ambiguous: write {%s} for the document, or NAME:%s for a range", spec, spec)
	case whole != nil:
		return c.place(whole, entire)
	case unnamed:
		return wanted.within(Collection, c.length)
	case malformed != nil && (prefix != nil || c.lookUpBraced(name) != nil):
		return Region{}, malformed
	case !hasName && malformed == nil && spec != "":
		return Region{}, errors.New("no such document; a range is OFFSET+LENGTH or NAME:FROM-TO")
	}
	return c.place(prefix, wanted)
}

func (c *Catalog) lookUpBraced(text string) []int {
	if len(text) < 2 || text[0] != '{' || text[len(text)-1] != '}' {
		return nil
	}
	return c.lookUp(text[1 : len(text)-1])
}

func (c *Catalog) place(candidates []int, wanted request) (Region, error) {
	document, err := c.one(candidates)
	if err != nil {
		return Region{}, err
	}
	return wanted.within(document, c.documents[document].Length)
}

// cutLast cuts around the last separator. Without one, all is after.
func cutLast(s string, separator byte) (before, after string, found bool) {
	i := strings.LastIndexByte(s, separator)
	return s[:max(i, 0)], s[i+1:], i >= 0
}

// Display returns a region or a name as messages show it.
func Display(text string) string {
	if text == "" {
		return "''"
	}
	return escape.Name(text)
}
