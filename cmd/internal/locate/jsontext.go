package locate

import (
	"bytes"
	"encoding/base64"
	"unicode/utf8"

	"gindex/cmd/internal/escape"
	"gindex/cmd/internal/ordered"
	"gindex/pkg/grammar"
)

// printTextMember prints what escape.AppendJSON would for the key "text",
// without holding the text. Invalid UTF-8 is read a second time, for base64.
func (s *lineSearch) printTextMember(span grammar.Span) error {
	s.out.Bytes = append(s.out.Bytes, `"text":"`...)
	quoter := &jsonQuoter{out: s.out}
	if err := s.text.Copy(quoter, span); err != nil {
		return err
	}
	if quoter.quote(len(quoter.pending)); quoter.invalid {
		s.out.Bytes = append(s.out.Bytes, `","text_base64":"`...)
		encoder := base64.NewEncoder(base64.StdEncoding, s.out)
		if err := s.text.Copy(encoder, span); err != nil {
			return err
		}
		if err := encoder.Close(); err != nil {
			return err
		}
	}
	s.out.Bytes = append(s.out.Bytes, '"')
	return nil
}

// A jsonQuoter writes the inside of a JSON string, a piece at a time.
type jsonQuoter struct {
	out     *ordered.Buffer
	pending []byte // between writes, the start of a character
	invalid bool
}

func (q *jsonQuoter) Write(p []byte) (int, error) {
	q.pending = append(q.pending, p...)
	whole := len(q.pending)
	for i := max(whole-utf8.UTFMax+1, 0); i < whole; i++ {
		if !utf8.FullRune(q.pending[i:]) {
			whole = i
		}
	}
	q.quote(whole)
	return len(p), q.out.Spill()
}

// quote moves n pending bytes to the output.
func (q *jsonQuoter) quote(n int) {
	piece := q.pending[:n]
	if !utf8.Valid(piece) {
		q.invalid, piece = true, []byte(string(bytes.Runes(piece)))
	}
	member := escape.AppendJSON(nil, "", string(piece))
	q.out.Bytes = append(q.out.Bytes, member[len(`"":"`):len(member)-1]...)
	q.pending = append(q.pending[:0], q.pending[n:]...)
}
