// Package glob chooses names by --include and --exclude, as grep does.
package glob

import (
	"slices"
	"strings"
)

// A Filter is a list of globs. The last one that matches a name decides. If
// none does, the name is kept unless the first glob is one to include. The zero
// Filter keeps everything.
type Filter struct {
	rules []rule
}

type rule struct {
	glob    string
	include bool
}

// Include adds a glob for names to keep. It suits cli.Flag's Set, and never fails.
func (f *Filter) Include(glob string) error { return f.add(glob, true) }

// Exclude adds a glob for names to drop. It suits cli.Flag's Set, and never fails.
func (f *Filter) Exclude(glob string) error { return f.add(glob, false) }

func (f *Filter) add(glob string, include bool) error {
	f.rules = append(f.rules, rule{glob, include})
	return nil
}

// Empty reports whether f has no glob.
func (f *Filter) Empty() bool { return len(f.rules) == 0 }

// Keep judges a name as grep judges an operand: a glob may match all of it, or
// all that follows any slash.
func (f *Filter) Keep(name string) bool {
	return f.decide(func(glob string) bool { return matchTail(glob, name) })
}

// KeepFound judges a file as grep judges one that it finds in a directory: by
// its base name. A glob with a slash, which no base name matches, works as in Keep.
func (f *Filter) KeepFound(path string) bool {
	return f.decide(func(glob string) bool { return matchFound(glob, path) })
}

// Prunes reports whether a directory or an archive is left out with all that it
// holds, as tar does. Only a glob to exclude that comes after all those to
// include can do that, since a later one might ask for something inside.
func (f *Filter) Prunes(path string) bool {
	for _, r := range slices.Backward(f.rules) {
		if r.include {
			break
		}
		if matchFound(strings.TrimRight(r.glob, "/"), path) {
			return true
		}
	}
	return false
}

func (f *Filter) decide(matches func(glob string) bool) bool {
	for _, r := range slices.Backward(f.rules) {
		if matches(r.glob) {
			return r.include
		}
	}
	return f.Empty() || !f.rules[0].include
}

func matchFound(glob, path string) bool {
	if strings.Contains(glob, "/") {
		return matchTail(glob, path)
	}
	return match(glob, path[strings.LastIndexByte(path, '/')+1:])
}

func matchTail(glob, name string) bool {
	for more := true; more; _, name, more = strings.Cut(name, "/") {
		if match(glob, name) {
			return true
		}
	}
	return false
}
