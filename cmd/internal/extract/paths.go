package extract

import (
	"path"
	"slices"
	"strconv"
	"strings"
)

// A plan gives each document a path of its own below a directory.
type plan struct {
	paths    []string
	reserved map[string]bool // every path that is wanted or given, directories included
	numbers  map[string]int  // the last number added to each path
}

// newPlan makes relative paths of labels. Two labels may come to one path, or
// to a file and a directory; a directory or the first file then keeps it.
func newPlan(labels []string) *plan {
	p := &plan{paths: make([]string, len(labels)), reserved: map[string]bool{}, numbers: map[string]int{}}
	taken := map[string]bool{}
	for i, label := range labels {
		p.paths[i], _ = confine(label)
		p.reserved[p.paths[i]] = true
		for dir := path.Dir(p.paths[i]); dir != "." && !taken[dir]; dir = path.Dir(dir) {
			taken[dir], p.reserved[dir] = true, true
		}
	}
	for i, wanted := range p.paths {
		if taken[wanted] {
			p.rename(i)
		}
		taken[wanted] = true
	}
	return p
}

// rename gives a document the first free path of the form PATH#N.
func (p *plan) rename(i int) {
	base := p.paths[i]
	for p.reserved[p.paths[i]] {
		p.numbers[base] = max(p.numbers[base], 1) + 1
		p.paths[i] = base + "#" + strconv.Itoa(p.numbers[base])
	}
	p.reserved[p.paths[i]] = true
}

// confine drops, as tar does, a leading slash and everything up to the last "..".
func confine(name string) (relative string, stripped bool) {
	var parts []string
	stripped = strings.HasPrefix(name, "/")
	for part := range strings.SplitSeq(name, "/") {
		if parts = append(parts, part); part == ".." {
			parts, stripped = nil, true
		}
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" || part == "." })
	if len(parts) == 0 {
		return "unnamed", stripped
	}
	return strings.Join(parts, "/"), stripped
}
