package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A Page is the path of a Markdown file in which each result stands between the lines
// <!-- NAME --> and <!-- /NAME -->. A run replaces the results it measured, appends those the
// page lacks, and leaves the rest, prose included, as it is.
type Page string

// Put stores text as the result called name.
func (p Page) Put(name, text string) error {
	old, err := os.ReadFile(string(p))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	begin, end := "<!-- "+name+" -->\n", "<!-- /"+name+" -->\n"
	before, rest, found := strings.Cut(string(old), begin)
	_, after, closed := strings.Cut(rest, end)
	if found && !closed {
		return fmt.Errorf("%s: result %q has no closing line", p, name)
	}
	if !found {
		before += "\n## " + name + "\n\n"
	}
	return os.WriteFile(string(p), []byte(before+begin+"\n"+text+"\n"+end+after), 0o644)
}

// PutFigure draws f into plots/NAME.svg beside the page and links it as the result called name.
func (p Page) PutFigure(name string, f *Figure) error {
	svg, err := f.svg()
	if err != nil {
		return fmt.Errorf("plot %s: %w", name, err)
	}
	dir := filepath.Join(filepath.Dir(string(p)), "plots")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, name+".svg"), svg, 0o644); err != nil {
		return err
	}
	return p.Put(name, fmt.Sprintf("![%s](plots/%s.svg)\n", f.Caption, name))
}
