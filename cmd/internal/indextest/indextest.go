// Package indextest builds small indexes for the tests of the query packages.
package indextest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"gindex/pkg/grammar"
	"gindex/pkg/index"
	"gindex/pkg/repair"
)

// Build returns an index of texts, named d0, d1 and so on.
func Build(t testing.TB, texts ...string) *index.Index {
	t.Helper()
	x, err := index.Load(encode(t, 0, texts))
	must(t, err)
	return x
}

// File writes an index of texts, named from d<first> on, and returns its path.
func File(t testing.TB, first int, texts ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.gidx")
	must(t, os.WriteFile(path, encode(t, first, texts), 0o666))
	return path
}

func encode(t testing.TB, first int, texts []string) []byte {
	t.Helper()
	compressor := repair.New(repair.Options{})
	for i, text := range texts {
		_, err := compressor.Write([]byte(text))
		must(t, err)
		must(t, compressor.EndDocument(grammar.Document{Name: fmt.Sprint("d", first+i)}))
	}
	g, err := compressor.Finish()
	must(t, err)
	g, err = g.Normalize(grammar.Options{})
	must(t, err)
	var file bytes.Buffer
	must(t, index.Build(&file, g, index.Options{}))
	return file.Bytes()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
