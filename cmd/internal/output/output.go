// Package output writes a command's result so that a named file appears whole
// or not at all, and an existing one survives any failure.
package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"gindex/cmd/internal/cli"
)

// A File is an output being written. Unless it is committed, it is discarded
// when the command ends.
type File struct {
	io.Writer
	name  string
	file  *os.File // nil for standard output
	draft *draft   // nil where the bytes go straight to a device or a pipe
	old   *os.File // the file to be replaced, if there is one
}

// Flag returns the -o option. What names the result, as in "the index".
func Flag(path *string, what string) cli.Flag {
	return cli.Flag{
		Short: 'o', Long: "output", Arg: "FILE", Set: cli.Path(path),
		Help: "write " + what + " to FILE, whole or not at all",
		Manual: "Write " + what + " to FILE, not to standard output. FILE appears whole or not at all, " +
			"and an existing FILE survives any failure and keeps its permissions. " +
			"A symbolic link is followed. A device or a pipe is written to directly.",
	}
}

// Create opens the output called name, which is standard output if name is
// empty or "-". Call it before the work, so that a bad name is refused at once.
func Create(env *cli.Env, name string, binary bool) (*File, error) {
	f := &File{Writer: env.Stdout, name: name}
	device := os.Stdout
	if name != "" && name != "-" {
		if err := f.open(); err != nil {
			return nil, cli.FileError(name, err)
		}
		f.Writer, device = cli.NamedWriter(name, f.file), f.file
	}
	if binary && cli.IsTerminal(device) {
		return nil, errors.New("will not write binary data to a terminal; use -o FILE, or pipe or redirect the output")
	}
	return f, nil
}

func (f *File) open() error {
	target, descriptor := resolve(f.name)
	info, err := os.Stat(f.name)
	switch {
	case errors.Is(err, fs.ErrNotExist) && !descriptor:
	case err != nil:
		return err
	case descriptor && isStdout(info):
		f.file = os.Stdout
		return nil
	case descriptor || !info.Mode().IsRegular():
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	default:
		// This refuses a write-protected file, as the shell does. Holding it open
		// tells a repair earlier in the pipeline not to read it.
		if f.old, err = os.OpenFile(target, os.O_WRONLY, 0); err != nil {
			return err
		}
	}
	if f.draft, err = newDraft(target, info); err == nil {
		f.file = f.draft.file
	}
	return err
}

// resolve follows the symbolic links at the end of path, even to a file that
// does not exist yet. It stops at a name for a descriptor, such as /dev/fd/3,
// since whoever opened that wants the bytes in that very file.
func resolve(path string) (target string, descriptor bool) {
	const maxLinks = 64 // more than any system follows, so Stat reports a loop
	for range maxLinks {
		dir, _ := filepath.Split(path) // not cleaned: "link/.." is not "."
		if dir == "/dev/fd/" || strings.HasPrefix(dir, "/proc/") && strings.HasSuffix(dir, "/fd/") || path == "/dev/stdout" {
			return path, true
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	return path, false
}

func isStdout(info fs.FileInfo) bool {
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, stdout)
}

// Is reports whether info is the regular file that f writes to or will replace.
func (f *File) Is(info fs.FileInfo) bool {
	if !info.Mode().IsRegular() {
		return false
	}
	if f.file == nil {
		return isStdout(info)
	}
	for _, file := range []*os.File{f.file, f.old} {
		if own, err := file.Stat(); err == nil && os.SameFile(own, info) {
			return true
		}
	}
	return false
}

// Commit puts the files in place, all of them or none. No name changes until
// every byte of each is on the disk.
func Commit(files ...*File) error {
	var drafts []*File
	for _, f := range files {
		if err := f.finish(); err != nil {
			return cli.FileError(f.name, err)
		}
		if f.draft != nil {
			drafts = append(drafts, f)
		}
	}
	if len(drafts) == 0 {
		return nil
	}
	return cli.Uninterrupted(func() error { return publish(drafts) })
}

func (f *File) finish() error {
	if f.old != nil {
		f.old.Close() // Windows does not replace an open file
	}
	switch {
	case f.draft != nil:
		return f.file.Sync()
	case f.file != nil && f.file != os.Stdout:
		return f.file.Close()
	}
	return nil
}

func publish(files []*File) error {
	for _, f := range files {
		if err := f.draft.close(); err != nil {
			return cli.FileError(f.name, err)
		}
	}
	for i, f := range files {
		if i < len(files)-1 {
			f.draft.backUp()
		}
		if err := f.draft.rename(); err != nil {
			for _, done := range files[:i] {
				done.draft.undo()
			}
			return cli.FileError(f.name, err)
		}
	}
	for _, f := range files {
		f.draft.syncDirectory()
	}
	return nil
}
