// Package report writes benchmark results as Markdown tables and SVG plots.
package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

// A Table is filled cell by cell. Rows and columns appear in the order they are first named.
type Table struct {
	corner  string
	columns []string
	rows    []row
	cells   map[cell]string
}

// A row's group is the heading it stands under, or empty.
type row struct{ group, label string }

type cell struct {
	row    row
	column string
}

// NewTable returns an empty table with corner as the heading of its row labels.
func NewTable(corner string) *Table {
	return &Table{corner: corner, cells: map[cell]string{}}
}

// Set fills one cell of the row that has label, under the heading group.
func (t *Table) Set(group, label, column, text string) {
	r := row{group, label}
	if !slices.Contains(t.rows, r) {
		t.rows = slices.Insert(t.rows, t.endOf(group), r)
	}
	if !slices.Contains(t.columns, column) {
		t.columns = append(t.columns, column)
	}
	t.cells[cell{r, column}] = text
}

// Column returns Set for one group and column, which is how most tables are filled.
func (t *Table) Column(group, column string) func(label, text string) {
	return func(label, text string) { t.Set(group, label, column, text) }
}

func (t *Table) endOf(group string) int {
	for i, r := range slices.Backward(t.rows) {
		if r.group == group {
			return i + 1
		}
	}
	return len(t.rows)
}

// String gives the table in Markdown.
func (t *Table) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "| %s | %s |\n", t.corner, strings.Join(t.columns, " | "))
	fmt.Fprintf(&b, "|---|%s\n", strings.Repeat("--:|", len(t.columns)))
	group := ""
	for _, r := range t.rows {
		if r.group != group {
			group = r.group
			fmt.Fprintf(&b, "| **%s** |%s\n", escape(group), strings.Repeat(" |", len(t.columns)))
		}
		fmt.Fprintf(&b, "| %s |", escape(r.label))
		for _, column := range t.columns {
			fmt.Fprintf(&b, " %s |", t.cells[cell{r, column}])
		}
		b.WriteByte('\n')
	}
	return b.String()
}

func escape(s string) string { return strings.ReplaceAll(s, "|", `\|`) }

// Exact formats a count in full.
func Exact(n int64) string { return humanize.Comma(n) }

// Rounded formats a measurement to three significant digits, or to a whole number if it has more.
// A quotient by a time too short to measure gives a dash.
func Rounded(x float64) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return "–"
	case x == 0 || math.Abs(x) >= 99.95:
		return Exact(int64(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'f', 2-int(math.Floor(math.Log10(math.Abs(x)))), 64)
}

// Ratio formats how many times a is b.
func Ratio(a, b float64) string { return Rounded(a/b) + "×" }
