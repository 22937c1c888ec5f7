package extract

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"sync"

	"gindex/cmd/internal/cli"
)

// A tree creates files below a directory. os.Root keeps it inside. It follows no
// link even there, since two paths could then be one file.
//
// A file is written under a temporary name and renamed. So it appears whole, and
// an old one is replaced, not written through to whatever else it is linked to.
type tree struct {
	root    *os.Root
	current *os.Root // the directory entered last
	entered string   // its path, or empty for none

	temporary string
	mutex     sync.Mutex // against a signal's cleanup
	draft     *os.File
}

func openTree(dir string) (*tree, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	t := &tree{root: root, temporary: ".gextract-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"}
	cli.AtExit(func() {
		t.mutex.Lock() // for good: the process is ending
		t.discard()
	})
	return t, nil
}

// enter makes a directory, given with slashes, the current one. It creates what is missing.
func (t *tree) enter(dir string) error {
	if dir == t.entered {
		return nil
	}
	t.leave()
	current, err := t.root.OpenRoot(".")
	if err != nil {
		return err
	}
	for name := range strings.SplitSeq(dir, "/") {
		parent := current
		current, err = descend(parent, name)
		if parent.Close(); err != nil {
			return err
		}
	}
	t.current, t.entered = current, dir
	return nil
}

func descend(parent *os.Root, name string) (*os.Root, error) {
	info, err := parent.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if err = parent.Mkdir(name, 0o777); errors.Is(err, fs.ErrExist) {
			err = nil // another process restores here too
		}
	case err == nil && info.Mode()&fs.ModeSymlink != 0:
		err = fmt.Errorf("%s is a symbolic link, which is not followed", cli.DisplayName(name))
	case err == nil && !info.IsDir():
		err = fmt.Errorf("%s is not a directory", cli.DisplayName(name))
	}
	if err != nil {
		return nil, err
	}
	return parent.OpenRoot(name)
}

func (t *tree) leave() {
	if t.current != nil {
		t.current.Close()
	}
	t.current, t.entered = nil, ""
}

// create starts a file of the current directory, which takes its name when it
// is closed. Errors in writing it say shown.
func (t *tree) create(name, shown string) (_ io.WriteCloser, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.draft, err = t.current.OpenFile(t.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, err
	}
	return &file{cli.NamedWriter(shown, t.draft), t, name, shown}, nil
}

type file struct {
	io.Writer
	tree        *tree
	name, shown string
}

func (f *file) Close() error {
	t := f.tree
	t.mutex.Lock()
	defer t.mutex.Unlock()
	err := t.draft.Close()
	if err == nil {
		err = t.current.Rename(t.temporary, f.name)
	}
	if err == nil {
		t.draft = nil
	}
	return cli.FileError(f.shown, err)
}

// discard removes an unfinished file. The caller holds the mutex.
func (t *tree) discard() {
	if t.draft != nil {
		t.draft.Close()
		_ = t.current.Remove(t.temporary) // the failure that led here is the one to report
		t.draft = nil
	}
}

func (t *tree) close() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.discard()
	t.leave()
	t.root.Close()
}
