package locate

import (
	"cmp"
	"strings"

	"gindex/cmd/internal/escape"
	"gindex/cmd/internal/patterns"
)

// A Style is how results are spelled.
type Style struct {
	Format Format
	Names  bool // plain results start with the document's name
	Null   bool // a name is followed by a zero byte
	Colors Colors
}

// appendName appends a name and the separator after it, if names are shown.
func (s *Style) appendName(dst []byte, name, separator string) []byte {
	if !s.Names {
		return dst
	}
	dst = s.Colors.name.paint(dst, name)
	if s.Null {
		return append(dst, 0)
	}
	return s.Colors.separator.paint(dst, separator)
}

// appendObject opens the JSON object of a result.
func appendObject(dst []byte, name string) []byte {
	return escape.AppendJSON(append(dst, '{'), "name", name)
}

// appendListed appends a line of -l or -L.
func (s *Style) appendListed(dst []byte, name string) []byte {
	if s.Format == JSON {
		return append(appendObject(dst, name), "}\n"...)
	}
	dst = s.Colors.name.paint(dst, name)
	if s.Null {
		return append(dst, 0)
	}
	return append(dst, '\n')
}

// appendCount appends a line of -c.
func (s *Style) appendCount(dst []byte, name string, n int64) []byte {
	if s.Format == JSON {
		return append(appendDecimal(append(appendObject(dst, name), `,"count":`...), n), "}\n"...)
	}
	return append(appendDecimal(s.appendName(dst, name, ":"), n), '\n')
}

// appendTotal appends a line of --total.
func (s *Style) appendTotal(dst []byte, p patterns.Pattern, n int64) []byte {
	if s.Format == JSON {
		return append(appendDecimal(append(appendPattern(append(dst, '{'), p), `,"count":`...), n), "}\n"...)
	}
	return append(appendDecimal(dst, n), '\n')
}

func appendPattern(dst []byte, p patterns.Pattern) []byte {
	dst = escape.AppendJSON(dst, "pattern", p.Text())
	if p.Name != "" {
		dst = escape.AppendJSON(append(dst, ','), "pattern_name", p.Name)
	}
	return dst
}

// appendOccurrencePrefix appends what precedes the offset of an occurrence.
func (s *Style) appendOccurrencePrefix(dst []byte, name string) []byte {
	switch s.Format {
	case BED:
		return append(append(dst, escape.Name(name)...), '\t')
	case JSON:
		return append(appendObject(dst, name), `,"offset":`...)
	}
	return append(s.appendName(dst, name, ":"), s.Colors.offset.on...)
}

// occurrenceSuffix returns what follows the offset of an occurrence, or in BED
// its end. Strand is empty unless both are searched.
func (s *Style) occurrenceSuffix(p patterns.Pattern, several bool, strand string) []byte {
	switch s.Format {
	case BED:
		return []byte("\t" + escape.Name(cmp.Or(p.Name, p.Text())) + "\t0\t" + cmp.Or(strand, "+") + "\n")
	case JSON:
		suffix := appendPattern(append(appendDecimal([]byte(`,"length":`), int64(len(p.Bytes))), ','), p)
		if strand != "" {
			suffix = escape.AppendJSON(append(suffix, ','), "strand", strand)
		}
		return append(suffix, "}\n"...)
	}
	suffix := []byte(s.Colors.offset.off)
	if several {
		text := p.Text()
		if strings.Contains(text, "\n") {
			text = escape.Name(text)
		}
		suffix = s.Colors.match.paint(s.Colors.separator.paint(suffix, ":"), text)
	}
	if strand != "" {
		suffix = append(s.Colors.separator.paint(suffix, ":"), strand...)
	}
	return append(suffix, '\n')
}
