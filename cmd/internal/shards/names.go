package shards

import (
	"sync"
	"sync/atomic"

	"gindex/cmd/internal/ordered"
	"gindex/pkg/grammar"
)

// An index keeps few of its names decoded, and a run of many patterns asks for
// all of them again and again. So they are kept here, a page at a time.
const pageSize = 128

type namePage = atomic.Pointer[[pageSize]Identity]

// An Identity is what a document is called in its own index.
type Identity struct{ Name, Source string }

func (set *Set) numberDocuments() {
	for _, s := range set.Shards {
		s.First = set.Documents
		set.Documents += s.NumDocuments()
		s.pages = make([]namePage, (s.NumDocuments()+pageSize-1)/pageSize)
	}
	if len(set.Shards) > 1 || !set.Shards[0].DistinctNames() {
		set.labels = sync.OnceValues(set.makeLabels)
	}
}

// Identity returns the name and the source of a document.
func (s *Shard) Identity(document int) (Identity, error) {
	entry := &s.pages[document/pageSize]
	page := entry.Load()
	if page == nil {
		page = new([pageSize]Identity)
		first := document - document%pageSize
		for i := range min(pageSize, s.NumDocuments()-first) {
			d, err := s.Document(first + i)
			if err != nil {
				return Identity{}, s.Blame(err)
			}
			page[i] = Identity{d.Name, d.Source}
		}
		entry.Store(page)
	}
	return page[document%pageSize], nil
}

// Label returns the name of a document, made unique in the whole set.
func (s *Shard) Label(document int) (string, error) {
	if s.set.labels == nil {
		id, err := s.Identity(document)
		return id.Name, err
	}
	labels, err := s.set.labels()
	if err != nil {
		return "", err
	}
	return labels[s.First+document], nil
}

// ReadNames decodes every name, in parallel. After it, Documents is known to be
// more than a claim.
func (set *Set) ReadNames() error {
	const stride = 16 * pageSize
	type part struct {
		shard *Shard
		first int
	}
	var parts []part
	for _, s := range set.Shards {
		for first := 0; first < s.NumDocuments(); first += stride {
			parts = append(parts, part{s, first})
		}
	}
	return ordered.Each(len(parts), set.threads, func(i int) (err error) {
		p := parts[i]
		for d := p.first; d < min(p.first+stride, p.shard.NumDocuments()) && err == nil; d += pageSize {
			_, err = p.shard.Identity(d)
		}
		return err
	})
}

func (set *Set) makeLabels() ([]string, error) {
	if err := set.ReadNames(); err != nil {
		return nil, err
	}
	documents := make([]grammar.Document, 0, set.Documents)
	for _, s := range set.Shards {
		for i := range s.NumDocuments() {
			id := s.pages[i/pageSize].Load()[i%pageSize]
			documents = append(documents, grammar.Document{Name: id.Name, Source: id.Source})
		}
	}
	return grammar.Labels(documents), nil
}
