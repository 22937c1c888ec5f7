package collection

import (
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// Inputs is a list of files to read.
type Inputs struct {
	opts     Options
	paths    []string
	size     int64
	hasPipes bool // or anything else whose size is not known
}

// Find lists the files at or below paths, where "-" is standard input.
//
// As in grep -r, whatever is named is read, through symbolic links too, while
// links and special files inside directories are passed over. The files below a
// directory come in the byte order of their whole paths.
func Find(paths []string, opts Options) (*Inputs, error) {
	in := &Inputs{opts: opts.withDefaults()}
	for _, path := range paths {
		if path == "-" {
			in.addStdin()
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if err := in.add(Entry{path, info, Named}); err != nil {
			return nil, err
		}
	}
	return in, nil
}

// Size returns the stored size of the files, and whether that is all of the
// input. The size of a pipe is not known.
func (in *Inputs) Size() (bytes int64, complete bool) { return in.size, !in.hasPipes }

func (o Options) withDefaults() Options {
	if o.Stdin == nil {
		o.Stdin = os.Stdin
	}
	if o.Label == "" {
		o.Label = "(standard input)"
	}
	if o.Select == nil {
		o.Select = func(Entry) (bool, error) { return true, nil }
	}
	if o.Notice == nil {
		o.Notice = func(string, Oddity) {}
	}
	return o
}

func (in *Inputs) addStdin() {
	in.paths = append(in.paths, "-")
	if rest := unreadPart(in.opts.Stdin); rest != nil {
		in.size += rest.Size()
	} else {
		in.hasPipes = true
	}
}

// unreadPart returns what is left of r if it is a regular file, and otherwise nil.
func unreadPart(r io.Reader) *io.SectionReader {
	f, ok := r.(*os.File)
	if !ok {
		return nil
	}
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	at, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(f, at, max(info.Size()-at, 0))
}

func (in *Inputs) add(e Entry) error {
	switch selected, err := in.opts.Select(e); {
	case err != nil:
		return pathError(e.Path, err)
	case !selected:
		return nil
	case e.Info.IsDir():
		return in.addDirectory(e.Path)
	case e.Info.Mode().IsRegular():
		in.size += e.Info.Size()
	default:
		in.hasPipes = true
	}
	in.paths = append(in.paths, e.Path)
	return nil
}

func (in *Inputs) addDirectory(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(sortKey(a), sortKey(b)) })
	// The path is not cleaned, so that names start as the user wrote them, as in grep.
	prefix := strings.TrimRightFunc(dir, func(c rune) bool { return c == '/' || c == os.PathSeparator }) + "/"
	for _, entry := range entries {
		if !entry.IsDir() && !entry.Type().IsRegular() {
			continue
		}
		info, err := entry.Info()
		if err != nil {
			return pathError(prefix+entry.Name(), err)
		}
		if err := in.add(Entry{prefix + entry.Name(), info, InDirectory}); err != nil {
			return err
		}
	}
	return nil
}

// sortKey orders a directory where the paths of its files belong.
func sortKey(e fs.DirEntry) string {
	if e.IsDir() {
		return e.Name() + "/"
	}
	return e.Name()
}
