package extract

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"gindex/cmd/internal/cli"
	"gindex/cmd/internal/region"
)

// A restorer writes documents as files. A document that cannot have its name is
// reported and the rest go on; a failure to write stops them all.
type restorer struct {
	env     *cli.Env
	tree    *tree
	plan    *plan
	indexes []fs.FileInfo
	written map[string][]string // paths, by their lower case
	failed  bool
}

// Restore writes the chosen documents, in increasing order, as files below dir.
// Their paths do not depend on which are chosen.
func (e *Extractor) Restore(env *cli.Env, dir string, documents []region.Document, chosen []int) error {
	t, err := openTree(dir)
	if err != nil {
		return cli.FileError(dir, err)
	}
	defer t.close()
	r := newRestorer(env, e, t, documents)
	var total int64
	for _, i := range chosen {
		total += documents[i].Length
	}
	e.Bar.Set(0, total)
	for rest := chosen; len(rest) > 0 && err == nil; {
		n := 1
		for n < len(rest) && rest[n] == rest[0]+n {
			n++
		}
		err = e.split(rest[0], rest[0]+n, r.open)
		rest = rest[n:]
	}
	r.warn(documents, chosen)
	if err == nil && r.failed {
		return cli.ErrReported
	}
	return err
}

func newRestorer(env *cli.Env, e *Extractor, t *tree, documents []region.Document) *restorer {
	labels := make([]string, len(documents))
	for i, d := range documents {
		labels[i] = d.Label
	}
	r := &restorer{env: env, tree: t, plan: newPlan(labels), written: map[string][]string{}}
	for _, shard := range e.Set.Shards {
		stat := func() (fs.FileInfo, error) { return os.Stat(shard.Path) }
		if shard.Path == "-" {
			stat = os.Stdin.Stat
		}
		if info, err := stat(); err == nil {
			r.indexes = append(r.indexes, info)
		}
	}
	return r
}

func (r *restorer) warn(documents []region.Document, chosen []int) {
	stripped := false
	for _, i := range chosen {
		wanted, lost := confine(documents[i].Label)
		if stripped = stripped || lost; wanted != r.plan.paths[i] {
			r.env.Warnf("%s: its path is taken; restored as %s", region.Display(documents[i].Label), region.Display(r.plan.paths[i]))
		}
	}
	if stripped {
		r.env.Warnf("removed leading / and ../ from names, to stay inside %s", cli.DisplayName(r.tree.root.Name()))
	}
}

func (r *restorer) open(document int) (io.WriteCloser, error) {
	f, err := r.create(document)
	if err != nil {
		r.report(document, err)
		return unclosed{io.Discard}, nil
	}
	return f, nil
}

func (r *restorer) create(document int) (io.WriteCloser, error) {
	if err := r.tree.enter(path.Dir(r.plan.paths[document])); err != nil {
		return nil, err
	}
	for {
		name := r.plan.paths[document]
		old, err := r.tree.current.Lstat(path.Base(name))
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, err
		case old.IsDir():
			return nil, errors.New("a directory is in the way")
		case isAmong(old, r.indexes):
			return nil, errors.New("this is the index being read; restore to another directory")
		case isAmong(old, r.namesakes(name)):
			r.plan.rename(document) // the file system ignores case
			continue
		}
		folded := strings.ToLower(name)
		r.written[folded] = append(r.written[folded], name)
		return r.tree.create(path.Base(name), r.shown(name))
	}
}

// namesakes returns the files written so far whose paths differ from name only in case.
func (r *restorer) namesakes(name string) []fs.FileInfo {
	var files []fs.FileInfo
	for _, other := range r.written[strings.ToLower(name)] {
		if info, err := r.tree.root.Lstat(other); err == nil {
			files = append(files, info)
		}
	}
	return files
}

func (r *restorer) shown(name string) string {
	return filepath.Join(r.tree.root.Name(), filepath.FromSlash(name))
}

func (r *restorer) report(document int, err error) {
	r.env.Report(cli.FileError(r.shown(r.plan.paths[document]), err))
	r.failed = true
}

func isAmong(info fs.FileInfo, others []fs.FileInfo) bool {
	return slices.ContainsFunc(others, func(other fs.FileInfo) bool { return os.SameFile(info, other) })
}
