package extract

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"
)

var plans = map[string]string{
	"a|./b//c/":           "a|b/c",
	"/x|../../y|p/../q/r": "x|y|q/r",
	"|..|.":               "unnamed|unnamed#2|unnamed#3",
	"a|/a|a#2":            "a|a#3|a#2",
	"a|a/b|a/b/c|a#2/d":   "a#3|a/b#2|a/b/c|a#2/d",
}

func TestPlan(t *testing.T) {
	for labels, want := range plans {
		if got := strings.Join(newPlan(strings.Split(labels, "|")).paths, "|"); got != want {
			t.Errorf("%s: got %s, want %s", labels, got, want)
		}
	}
}

// FuzzPlan checks that paths stay inside, differ, and are not each other's directories.
func FuzzPlan(f *testing.F) {
	for labels := range plans {
		f.Add(labels)
	}
	f.Fuzz(func(t *testing.T, labels string) {
		paths := newPlan(strings.Split(labels, "|")).paths
		for i, p := range paths {
			if !fs.ValidPath(strings.ToValidUTF8(p, "?")) || p == "." || slices.Contains(paths[:i], p) {
				t.Fatalf("%q is unsafe or taken", p)
			}
			for dir := path.Dir(p); dir != "."; dir = path.Dir(dir) {
				if slices.Contains(paths, dir) {
					t.Fatalf("%q is a file and a directory", dir)
				}
			}
		}
	})
}
