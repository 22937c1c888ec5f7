package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// withBothDrafts runs a test in an empty directory, as this system does and as one without unnamed files.
func withBothDrafts(t *testing.T, test func(*testing.T)) {
	t.Run("native", func(t *testing.T) { t.Chdir(t.TempDir()); test(t) })
	t.Run("named", func(t *testing.T) {
		openUnnamed = func(string, fs.FileMode) (*os.File, error) { return nil, errors.ErrUnsupported }
		defer func() { openUnnamed = createUnnamed }()
		t.Chdir(t.TempDir())
		test(t)
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, name, content string) *File {
	t.Helper()
	f := &File{name: name}
	must(t, f.open())
	_, err := io.WriteString(f.file, content)
	must(t, err)
	return f
}

func wantFiles(t *testing.T, want string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	var got []string
	for _, e := range entries {
		content, _ := os.ReadFile(e.Name()) // a directory shows as empty
		got = append(got, e.Name()+"="+string(content))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the directory holds %q, want %q", got, want)
	}
}

func TestNothingChangesUntilCommit(t *testing.T) {
	withBothDrafts(t, func(t *testing.T) {
		must(t, os.WriteFile("a", []byte("old"), 0o666))
		start(t, "a", "lost").draft.discard()
		start(t, "b", "lost").draft.discard()
		wantFiles(t, "a=old")
		a, b := start(t, "a", "1"), start(t, "b", "2")
		must(t, Commit(a, b))
		a.draft.discard()
		wantFiles(t, "a=1 b=2")
	})
}

func TestAPairIsReplacedTogetherOrNotAtAll(t *testing.T) {
	withBothDrafts(t, func(t *testing.T) {
		must(t, os.WriteFile("a", []byte("old"), 0o666))
		files := []*File{start(t, "a", "1"), start(t, "b", "2"), start(t, "c", "3")}
		must(t, os.MkdirAll("c/in-the-way", 0o777))
		if err := Commit(files...); err == nil || !strings.HasPrefix(err.Error(), "c: ") {
			t.Errorf("got %v", err)
		}
		for _, f := range files {
			f.draft.discard()
		}
		wantFiles(t, "a=old c=")
	})
}
