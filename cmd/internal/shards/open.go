// Package shards opens several indexes as one collection, and gives each
// document the name that results show and that gextract accepts.
package shards

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"gindex/cmd/internal/cli"
	"gindex/cmd/internal/ordered"
	"gindex/pkg/index"
)

// Verify says when checksums are checked before any answer is given.
type Verify string

// The values of --verify.
const (
	VerifyAuto   Verify = "auto"
	VerifyAlways Verify = "always"
	VerifyNever  Verify = "never"
)

const (
	autoVerifyLimit = 64 << 20
	headerSize      = 24 // enough for index.IsIndex
)

// Flag returns the --verify option, which sets v.
func (v *Verify) Flag() cli.Flag {
	return cli.Flag{
		Long: "verify", Arg: "WHEN", Set: cli.String(v),
		Choices: []string{string(VerifyAuto), string(VerifyAlways), string(VerifyNever)},
		Help:    "check the checksums first: auto (up to 64 MiB), always or never",
		Manual: "Check every checksum of each index before answering. `auto`, the default, does so for files of up to 64 MiB. " +
			"An unchecked index that is damaged may give an error or a wrong answer.",
	}
}

// A Shard is one index of a Set.
type Shard struct {
	*index.Index
	Path  string
	First int // the number of its first document in the set

	set   *Set
	pages []namePage
}

// A Set is indexes of one kind, in order. It is safe for concurrent use.
type Set struct {
	Shards    []*Shard
	Documents int
	FASTA     bool

	labels func() ([]string, error) // nil if every label is the name
}

// Open opens file operands, in parallel.
func Open(paths []string, verify Verify, threads int) (*Set, error) {
	set := &Set{Shards: make([]*Shard, len(paths))}
	err := ordered.Each(len(paths), threads, func(i int) error {
		x, err := open(paths[i])
		if err == nil && (verify == VerifyAlways || verify == VerifyAuto && x.FileSize() <= autoVerifyLimit) {
			err = x.VerifyChecksums()
		}
		set.Shards[i] = &Shard{Index: x, Path: paths[i], set: set}
		return cli.FileError(paths[i], err)
	})
	if err != nil {
		return nil, err
	}
	set.numberDocuments()
	return set, set.checkKinds()
}

// Close fails if a file was cut short while it was open, since the last page
// of it then read as zeros and answers may have been wrong.
func (set *Set) Close() (err error) {
	for _, s := range set.Shards {
		err = cmp.Or(err, s.Blame(s.Close()))
	}
	return err
}

// Blame names the shard in an error that does not name a file yet.
func (s *Shard) Blame(err error) error { return cli.FileError(s.Path, err) }

// checkKinds ignores empty shards, as a merged index would.
func (set *Set) checkKinds() error {
	first := set.Shards[0]
	for _, s := range set.Shards {
		switch {
		case first.NumDocuments() == 0:
			first = s
		case s.NumDocuments() > 0 && s.FASTA() != first.FASTA():
			kinds := map[bool]string{true: "a FASTA index", false: "a plain index"}
			return s.Blame(fmt.Errorf("this is %s and %s is %s; query them separately",
				kinds[s.FASTA()], cli.DisplayName(first.Path), kinds[first.FASTA()]))
		}
	}
	set.FASTA = first.FASTA()
	return nil
}

func open(path string) (*index.Index, error) {
	if path == "-" {
		return load(os.Stdin)
	}
	x, err := index.Open(path)
	if err != nil {
		return nil, explain(path, err)
	}
	return x, nil
}

// load looks at the header first, so that a long text is not read in vain.
func load(r io.Reader) (*index.Index, error) {
	buffered := bufio.NewReader(r)
	header, _ := buffered.Peek(headerSize) // a failure is met again below
	if isForeign(header) {
		return nil, errors.New("not an index; build one with: repair FILE | gprep | gbuild > FILE.gidx")
	}
	var data bytes.Buffer
	if _, err := data.ReadFrom(buffered); err != nil {
		return nil, err
	}
	return index.Load(data.Bytes())
}

// explain adds the remedy when a path holds what an index would be built from.
func explain(path string, err error) error {
	what := "not an index"
	if info, failed := os.Stat(path); failed == nil && info.IsDir() {
		what = "a directory, not an index"
	} else if !isForeign(headerOf(path)) {
		return err
	}
	return fmt.Errorf("%s; build one with: repair %s | gprep | gbuild > NAME.gidx", what, cli.DisplayName(path))
}

// isForeign reports whether a header is not even a damaged one of ours.
func isForeign(header []byte) bool {
	const magic = "\x89GIDX\r\n\x1a"
	differences := 0
	for i := range min(len(header), len(magic)) {
		if header[i] != magic[i] {
			differences++
		}
	}
	return differences > 1
}

// IsIndex reports whether path names a regular file that starts like an index.
func IsIndex(path string) bool { return index.IsIndex(headerOf(path)) }

// headerOf returns the start of a regular file, and nothing for anything else.
func headerOf(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	header := make([]byte, headerSize)
	n, _ := io.ReadFull(f, header)
	return header[:n]
}
