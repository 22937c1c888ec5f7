// Package escape keeps names and other arbitrary bytes from breaking the line
// or the JSON value that carries them.
package escape

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdef"

// Name returns name as one field of a line of valid UTF-8. A backslash, tab,
// line feed or carriage return becomes \\, \t, \n or \r. Each byte of another
// control character, of a Unicode line separator or of invalid UTF-8 becomes \xHH.
func Name(name string) string { return escape(name, true) }

// Line is Name for a whole message, in which names are already escaped: it leaves backslashes alone.
func Line(text string) string { return escape(text, false) }

func escape(s string, backslashes bool) string {
	var out []byte
	done := 0 // s[:done] is in out
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		if breaksLine(r) || r == utf8.RuneError && size == 1 || r == '\\' && backslashes {
			out = append(out, s[done:i]...)
			for j := range size {
				out = appendEscaped(out, s[i+j])
			}
			done = i + size
		}
		i += size
	}
	if done == 0 {
		return s
	}
	return string(out) + s[done:]
}

func breaksLine(r rune) bool { return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' }

// The bytes that have an escape of one letter, and those letters.
const named, letters = "\\\t\n\r", `\tnr`

func appendEscaped(dst []byte, c byte) []byte {
	if i := strings.IndexByte(named, c); i >= 0 {
		return append(dst, '\\', letters[i])
	}
	return append(dst, '\\', 'x', hexDigits[c>>4], hexDigits[c&15])
}

// Unescape undoes Name. A backslash that starts no escape stands for itself.
func Unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	out := make([]byte, 0, len(s))
	for len(s) > 0 {
		c, size := unescapeByte(s)
		out, s = append(out, c), s[size:]
	}
	return string(out)
}

func unescapeByte(s string) (c byte, size int) {
	if s[0] != '\\' || len(s) < 2 {
		return s[0], 1
	}
	if i := strings.IndexByte(letters, s[1]); i >= 0 {
		return named[i], 2
	}
	if s[1] == 'x' && len(s) >= 4 {
		if n, err := strconv.ParseUint(s[2:4], 16, 8); err == nil {
			return byte(n), 4
		}
	}
	return s[0], 1
}
