package glob

import (
	"path"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMatch(t *testing.T) {
	for _, c := range []struct{ glob, yes, no string }{
		{"*.h", "a/b.h", "a.hh"},
		{"a?c", "aéc", "ac"},
		{"a?c", "a\xffc", "a\xff\xfec"},
		{"\xff*", "\xffa", "\xfea"},
		{"[!a-c]x", "dx", "bx"},
		{"[]a]", "]", "b"},
		{"[a-]", "-", "b"},
		{"v[[:digit:]x]", "v7", "vy"},
		{"[abc", "[abc", "a"},
		{`\*`, "*", "a"},
		{"*a*a*a*a*a*b", strings.Repeat("a", 500) + "b", strings.Repeat("a", 500)},
	} {
		if !match(c.glob, c.yes) || match(c.glob, c.no) {
			t.Errorf("%q should match %q and not %q", c.glob, c.yes, c.no)
		}
	}
}

func TestMatchAgreesWithPathMatch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		elements := rapid.SampledFrom([]string{"a", "b", "*", "?", "[ab]", "[^a]", "[a-c]", `\?`})
		glob := strings.Join(rapid.SliceOfN(elements, 0, 5).Draw(t, "glob"), "")
		name := rapid.StringOfN(rapid.RuneFrom([]rune("abc?")), 0, 5, -1).Draw(t, "name")
		if want, err := path.Match(glob, name); err != nil || match(glob, name) != want {
			t.Fatalf("want %v, %v", want, err)
		}
	})
}

func TestFilter(t *testing.T) {
	for _, c := range []struct {
		rules, name             string
		keep, keepFound, prunes bool
	}{
		{"", "a", true, true, false},
		{"+*.h", "d/a.c", false, false, false},
		{"+*.h -a*", "d/a.h", false, false, true},
		{"-* +*.h", "d/a.h", true, true, false},
		{"-a* +*.h", "d/b.c", true, true, false},
		{"+d*", "top/d/a", true, false, false},
		{"-d/*", "top/d/e/a", false, false, true},
		{"-.git/", "top/.git", true, true, true},
	} {
		var f Filter
		for _, r := range strings.Fields(c.rules) {
			if err := f.add(r[1:], r[0] == '+'); err != nil {
				t.Fatal(err)
			}
		}
		if f.Keep(c.name) != c.keep || f.KeepFound(c.name) != c.keepFound || f.Prunes(c.name) != c.prunes {
			t.Errorf("%+v: got %v, %v, %v", c, f.Keep(c.name), f.KeepFound(c.name), f.Prunes(c.name))
		}
	}
}
