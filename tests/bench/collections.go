package main

import (
	"os"
	"path/filepath"

	"gindex/tests/bench/report"
)

// collections measures the corpora that also come as a directory tree or as FASTA.
func (b *bench) collections() {
	t, found := report.NewTable(""), false
	for _, c := range b.corpora {
		if fasta := c.stem + ".fa"; fasta != c.file && exists(fasta) {
			b.searchFASTA(t, c, fasta)
			found = true
		}
		if isPlainTree(c.stem) {
			b.searchTree(t, c)
			found = true
		}
	}
	if found {
		b.publish("collections", t)
	}
}

// isPlainTree reports whether path is a directory, other than one of compressed files.
func isPlainTree(path string) bool {
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".gz" {
			return err == nil
		}
	}
	return false
}

// indexCollection indexes a file or tree by its base name, so that documents are named as the
// other tools name them when run in the same directory.
func (c *corpus) indexCollection(t *report.Table, kind, path string, options ...string) (column, index string) {
	raw := c.produce(kind+".raw", filepath.Dir(path), command{"repair", filepath.Base(path)}.with(options...))
	grammar := c.normalize(kind, raw.path)
	built := c.index(kind, grammar.path)
	column = c.name + " as " + kind
	set := t.Column("Index", column)
	set("documents", report.Exact(describe(built.path).Documents))
	set("build, seconds / peak MB", raw.then(grammar.cost).then(built.cost).String())
	set("bytes", report.Exact(fileSize(built.path)))
	set("against the index of the plain text", report.Ratio(float64(fileSize(built.path)), float64(fileSize(c.fast().path))))
	return column, built.path
}

func (b *bench) searchTree(t *report.Table, c *corpus) {
	column, index := c.indexCollection(t, "files", c.stem)
	if pattern := rarePattern(index); pattern != "" && installed("rg") {
		b.versus(t.Column("Print the lines with a rare string, ms", column), filepath.Dir(c.stem),
			"`glocate -n`", command{"glocate", "-nH", "-e", pattern, index},
			"`rg -nF`", command{"rg", "-anF", "--no-ignore", "--hidden", "-e", pattern, c.name})
	}
}

func (b *bench) searchFASTA(t *report.Table, c *corpus, fasta string) {
	column, index := c.indexCollection(t, "FASTA", fasta, "--fasta")
	if pattern := rarePattern(index); pattern != "" && installed("seqkit") {
		b.versus(t.Column("Locate a rare sequence on one strand, ms", column), "",
			"`glocate --bed`", command{"glocate", "--bed", "-e", pattern, index},
			"`seqkit locate -iP --bed`", command{"seqkit", "locate", "-iP", "--bed", "-t", "unlimit", "-p", pattern, fasta})
	}
}
