// Package region turns what people type to mean a part of a collection into
// documents and offsets: names, byte ranges, samtools regions, and files of
// those, of BED rows or of Pizza&Chili intervals.
package region

import (
	"errors"
	"fmt"
	"strings"

	"gindex/cmd/internal/escape"
)

// maxListed bounds the labels that a message suggests.
const maxListed = 20

var errUnknown = errors.New("no such document; gstat --list shows the names")

// A Document is what regions need to know of one.
type Document struct {
	Label        string // unique
	Name, Source string
	Length       int64
}

// A Catalog resolves regions against the documents of a collection.
type Catalog struct {
	documents []Document
	length    int64
	labels    map[string]int
	aliases   map[string][]int // other spellings, made when a label is not found
}

// NewCatalog returns the catalog of documents that lie end to end.
func NewCatalog(documents []Document) *Catalog {
	c := &Catalog{documents: documents, labels: make(map[string]int, len(documents))}
	for i, d := range documents {
		c.labels[d.Label] = i
		c.length += d.Length
	}
	return c
}

// lookUp returns the documents that a name may mean. It accepts a label, a name
// with or without its source, and the escaped form of each, as lists print it.
func (c *Catalog) lookUp(name string) []int {
	for _, spelling := range []string{name, escape.Unescape(name)} {
		if i, ok := c.labels[spelling]; ok {
			return []int{i}
		}
		if namesakes := c.aliased(spelling); namesakes != nil {
			return namesakes
		}
	}
	return nil
}

func (c *Catalog) aliased(name string) []int {
	if c.aliases == nil {
		c.aliases = map[string][]int{}
		for i, d := range c.documents {
			if d.Name != d.Label {
				c.aliases[d.Name] = append(c.aliases[d.Name], i)
			}
			// A search of several indexes may qualify a name that is unique in this one.
			if d.Source != "" {
				qualified := d.Source + "/" + d.Name
				c.aliases[qualified] = append(c.aliases[qualified], i)
			}
		}
	}
	return c.aliases[name]
}

// one returns the only document of those that a name may mean.
func (c *Catalog) one(candidates []int) (int, error) {
	switch len(candidates) {
	case 0:
		return 0, errUnknown
	case 1:
		return candidates[0], nil
	}
	var labels []string
	for _, i := range candidates[:min(len(candidates), maxListed)] {
		labels = append(labels, Display(c.documents[i].Label))
	}
	if len(candidates) > maxListed {
		labels = append(labels, "...")
	}
	return 0, fmt.Errorf("ambiguous: %d documents have this name; use one of %s", len(candidates), strings.Join(labels, ", "))
}
