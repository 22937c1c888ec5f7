// Package extract writes the text of a set of indexes: all of it, regions of
// it, or its documents as files.
package extract

import (
	"cmp"
	"io"
	"sort"

	"gindex/cmd/internal/progress"
	"gindex/cmd/internal/region"
	"gindex/cmd/internal/shards"
)

// An Extractor reads from a set. Documents are numbered across its shards.
type Extractor struct {
	Set   *shards.Set
	Width int // of FASTA lines; 0 for one line
	Bar   *progress.Bar

	wrapper wrapper
}

// Documents describes the documents of a set to a region.Catalog.
func Documents(set *shards.Set) ([]region.Document, error) {
	if err := set.ReadNames(); err != nil {
		return nil, err
	}
	documents := make([]region.Document, 0, set.Documents)
	for _, shard := range set.Shards {
		for i := range shard.NumDocuments() {
			id, err := shard.Identity(i)
			if err != nil {
				return nil, err
			}
			label, err := shard.Label(i)
			span, failed := shard.DocumentSpan(i)
			if err = cmp.Or(err, failed); err != nil {
				return nil, shard.Blame(err)
			}
			documents = append(documents, region.Document{Label: label, Name: id.Name, Source: id.Source, Length: span.End - span.Start})
		}
	}
	return documents, nil
}

// Length returns the number of bytes in all documents.
func (e *Extractor) Length() (n int64) {
	for _, shard := range e.Set.Shards {
		n += shard.Len()
	}
	return n
}

// All writes the documents end to end, or as FASTA with whole headers.
func (e *Extractor) All(w io.Writer) error {
	e.Bar.Set(0, e.Length())
	if !e.Set.FASTA {
		return e.copyCollection(w, 0, e.Length())
	}
	return e.split(0, e.Set.Documents, func(int) (io.WriteCloser, error) { return unclosed{w}, nil })
}

// Regions writes regions one after another. From a FASTA index, all but byte
// ranges become the records that samtools faidx prints.
func (e *Extractor) Regions(w io.Writer, regions []region.Region) error {
	var total int64
	for _, r := range regions {
		total += r.End - r.Start
	}
	e.Bar.Set(0, total)
	for _, r := range regions {
		if err := e.region(w, r); err != nil {
			return err
		}
	}
	return nil
}

func (e *Extractor) region(w io.Writer, r region.Region) error {
	if r.Document == region.Collection {
		return e.copyCollection(w, r.Start, r.End)
	}
	shard := e.shardOf(r.Document)
	span, err := shard.DocumentSpan(r.Document - shard.First)
	if err != nil {
		return shard.Blame(err)
	}
	if !e.Set.FASTA || r.Form == region.Bytes {
		return e.copy(w, shard, span.Start+r.Start, span.Start+r.End)
	}
	record := e.wrapper.begin(unclosed{w}, r.Title, e.Width)
	if err := e.copy(record, shard, span.Start+r.Start, span.Start+r.End); err != nil {
		return err
	}
	return record.Close()
}

func (e *Extractor) shardOf(document int) *shards.Shard {
	all := e.Set.Shards
	return all[sort.Search(len(all), func(i int) bool { return all[i].First > document })-1]
}

// copyCollection writes a range of all the shards' texts, laid end to end.
func (e *Extractor) copyCollection(w io.Writer, start, end int64) error {
	for _, shard := range e.Set.Shards {
		if err := e.copy(w, shard, max(start, 0), min(end, shard.Len())); err != nil {
			return err
		}
		start, end = start-shard.Len(), end-shard.Len()
	}
	return nil
}

func (e *Extractor) copy(w io.Writer, shard *shards.Shard, start, end int64) error {
	if start >= end {
		return nil
	}
	if e.Bar != nil {
		w = metered{w, e.Bar}
	}
	return shard.Blame(shard.Extract(w, start, end-start))
}

type metered struct {
	w   io.Writer
	bar *progress.Bar
}

func (m metered) Write(p []byte) (int, error) {
	m.bar.Add(int64(len(p)))
	return m.w.Write(p)
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }
