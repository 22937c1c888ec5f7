package main

import (
	"bytes"
	"hash/crc32"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/edsrzf/mmap-go"
)

// A corpus is one text file. For DIR/NAME.txt, pattern sets are looked for in DIR/NAME.mLENGTH.pat,
// and the same collection as a tree or as FASTA in DIR/NAME/ and DIR/NAME.fa.
type corpus struct {
	*workspace
	name string
	file string
	stem string // file without its extension
	text []byte
	id   digest
}

const smallestCorpus = 10_000 // bytes; the longest patterns and extractions have 1,000

func (b *bench) openCorpus(path string) *corpus {
	if info := must(os.Stat(path)); !info.Mode().IsRegular() || info.Size() < smallestCorpus {
		log.Fatalf("%s: a corpus is a regular file of at least %d bytes", path, smallestCorpus)
	}
	c := &corpus{file: path, stem: strings.TrimSuffix(path, filepath.Ext(path)), text: mapFile(path)}
	c.name = filepath.Base(c.stem)
	c.workspace = b.workspace(c.name)
	c.id.add(c.text)
	if remember(c.workspace, "text", func() digest { return c.id }) != c.id {
		log.Fatalf("%s was made from another text than %s; remove it", c.dir, path)
	}
	return c
}

func mapFile(path string) []byte {
	f := must(os.Open(path))
	defer f.Close()
	return must(mmap.Map(f, mmap.RDONLY, 0))
}

func (c *corpus) bitsPerByte(size int64) float64 { return 8 * float64(size) / float64(len(c.text)) }

// streamed and exact are the raw grammars of the two modes of repair.
func (c *corpus) streamed() product {
	return c.produce("streamed.raw", c.dir, command{"repair", c.file})
}

func (c *corpus) exact() product {
	return c.produce("exact.raw", c.dir, command{"repair", "--exact", c.file})
}

// grammar is what every index of the corpus is built on: the one that the default options give.
func (c *corpus) grammar() product { return c.normalize("streamed", c.streamed().path) }

func (c *corpus) fast() product { return c.index("fast", c.grammar().path) }

func (c *corpus) compact() product {
	return c.index("compact", c.grammar().path, "--layout", "compact")
}

// A digest stands for a stream too long to keep.
type digest struct {
	Bytes, Lines int64
	CRC          uint32
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (d *digest) add(p []byte) {
	d.Bytes += int64(len(p))
	d.Lines += int64(bytes.Count(p, []byte{'\n'}))
	d.CRC = crc32.Update(d.CRC, castagnoli, p)
}

func (d *digest) Write(p []byte) (int, error) {
	d.add(p)
	return len(p), nil
}

func (c command) digest() (d digest) {
	c.run("", &d)
	return d
}
