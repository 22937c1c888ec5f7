package glob

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// match is fnmatch without flags. Unlike path.Match, its wildcards match a
// slash, it knows [!a] and [[:digit:]], and an unclosed bracket is a character.
func match(glob, name string) bool {
	// Only the latest star ever needs to take more, so time is O(len(glob)·len(name)).
	var afterStar, untaken string
	starred := false
	for name != "" {
		if strings.HasPrefix(glob, "*") {
			glob = glob[1:]
			afterStar, untaken, starred = glob, name, true
			continue
		}
		c, nameRest := next(name)
		if rest, ok := matchOne(glob, c); ok {
			glob, name = rest, nameRest
			continue
		}
		if !starred {
			return false
		}
		_, untaken = next(untaken)
		glob, name = afterStar, untaken
	}
	return strings.Trim(glob, "*") == ""
}

// next returns the first character of s. A byte of invalid UTF-8 is a character unlike any other.
func next(s string) (c rune, rest string) {
	c, size := utf8.DecodeRuneInString(s)
	if c == utf8.RuneError && size == 1 {
		c = unicode.MaxRune + rune(s[0])
	}
	return c, s[size:]
}

// nextLiteral is next, with a backslash quoting what follows it.
func nextLiteral(glob string) (c rune, rest string) {
	if len(glob) > 1 && glob[0] == '\\' {
		glob = glob[1:]
	}
	return next(glob)
}

// matchOne matches c against the first element of glob, which is not a star.
func matchOne(glob string, c rune) (rest string, ok bool) {
	switch {
	case glob == "":
		return "", false
	case glob[0] == '?':
		return glob[1:], true
	case glob[0] == '[':
		if rest, ok, closed := matchSet(glob[1:], c); closed {
			return rest, ok
		}
	}
	want, rest := nextLiteral(glob)
	return rest, c == want
}

// matchSet matches c against what follows an opening bracket.
func matchSet(set string, c rune) (rest string, ok, closed bool) {
	negated := strings.HasPrefix(set, "!") || strings.HasPrefix(set, "^")
	if negated {
		set = set[1:]
	}
	for first := true; set != ""; first = false {
		if set[0] == ']' && !first {
			return set[1:], ok != negated, true
		}
		if class, after, found := strings.Cut(set, ":]"); found && classes(class) != "" {
			ok, set = ok || inRanges(classes(class), c), after
			continue
		}
		var low rune
		low, set = nextLiteral(set)
		high := low
		if len(set) > 1 && set[0] == '-' && set[1] != ']' {
			high, set = nextLiteral(set[1:])
		}
		ok = ok || low <= c && c <= high
	}
	return "", false, false
}

// classes returns the ranges of a POSIX class, as pairs of first and last byte.
func classes(opening string) string {
	switch opening {
	case "[:alnum":
		return "09AZaz"
	case "[:alpha":
		return "AZaz"
	case "[:blank":
		return "\t\t  "
	case "[:cntrl":
		return "\x00\x1f\x7f\x7f"
	case "[:digit":
		return "09"
	case "[:graph":
		return "!~"
	case "[:lower":
		return "az"
	case "[:print":
		return " ~"
	case "[:punct":
		return "!/:@[`{~"
	case "[:space":
		return "\t\r  "
	case "[:upper":
		return "AZ"
	case "[:xdigit":
		return "09AFaf"
	}
	return ""
}

func inRanges(pairs string, c rune) bool {
	for ; pairs != ""; pairs = pairs[2:] {
		if rune(pairs[0]) <= c && c <= rune(pairs[1]) {
			return true
		}
	}
	return false
}
