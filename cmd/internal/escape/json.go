package escape

import (
	"encoding/base64"
	"unicode/utf8"
)

// AppendJSON appends the object member "key":"value". JSON strings cannot hold
// invalid UTF-8, so each such byte becomes U+FFFD, and a second member,
// "key_base64", then gives the exact bytes. The key must need no escaping.
func AppendJSON(dst []byte, key, value string) []byte {
	dst = append(append(append(dst, '"'), key...), `":"`...)
	for _, r := range value {
		switch {
		case r == '"':
			dst = append(dst, `\"`...)
		case r == '\\' || r == '\t' || r == '\n' || r == '\r':
			dst = appendEscaped(dst, byte(r))
		case breaksLine(r):
			dst = append(dst, '\\', 'u', hexDigits[r>>12], hexDigits[r>>8&15], hexDigits[r>>4&15], hexDigits[r&15])
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	if !utf8.ValidString(value) {
		dst = append(append(append(dst, `","`...), key...), `_base64":"`...)
		dst = base64.StdEncoding.AppendEncode(dst, []byte(value))
	}
	return append(dst, '"')
}
