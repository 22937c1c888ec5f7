package report

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRowsStayUnderTheirHeading(t *testing.T) {
	table := NewTable("ms")
	table.Set("build", "a | b", "x", "1")
	table.Set("query", "a", "x", "2")
	table.Set("build", "c", "y", "3")
	want := `| ms | x | y |
|---|--:|--:|
| **build** | | |
| a \| b | 1 |  |
| c |  | 3 |
| **query** | | |
| a | 2 |  |
`
	if got := table.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestRounded(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 0.012345: "0.0123", 1.5: "1.50", 99.97: "100", 12345.6: "12,346", math.Inf(1): "–"} {
		if got := Rounded(x); got != want {
			t.Errorf("Rounded(%v) = %q, want %q", x, got, want)
		}
	}
}

func TestPageKeepsProse(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, []byte("before\n<!-- a -->\nold\n<!-- /a -->\nafter\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"a", "b", "a"} {
		if err := Page(path).Put(name, "new\n"); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	want := "before\n<!-- a -->\n\nnew\n\n<!-- /a -->\nafter\n\n## b\n\n<!-- b -->\n\nnew\n\n<!-- /b -->\n"
	if err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFigureSurvivesUnmeasurableTimes(t *testing.T) {
	figure := &Figure{LogX: true}
	figure.Panel("empty", "x", "y").Add("instant", 1, 0)
	figure.Panel("single", "x", "y").Add("steady", 2, 3)
	svg, err := figure.svg()
	if err != nil || !strings.Contains(string(svg), ">steady<") {
		t.Errorf("the legend is missing: %v", err)
	}
}
