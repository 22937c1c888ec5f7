package locate

import (
	"gindex/pkg/grammar"
)

// A lineKind is grep's mark after the name and the numbers of a line.
type lineKind string

const (
	selectedLine lineKind = ":"
	contextLine  lineKind = "-"
)

// printLine prints a line, whose matches start at firstMatch or later.
func (s *lineSearch) printLine(line grammar.Span, firstMatch int64, kind lineKind) error {
	if s.Style.Format == JSON {
		return s.printObject(line, kind)
	}
	if err := s.printHead(line.Start, kind); err != nil {
		return err
	}
	var err error
	ground := s.Style.Colors.context
	if kind == selectedLine {
		ground = s.Style.Colors.selected
		line.Start, err = s.printMarked(line, firstMatch)
	}
	if err == nil {
		err = s.printTail(line, ground)
	}
	if err != nil {
		return err
	}
	s.out.Bytes = append(s.out.Bytes, '\n')
	return s.out.Spill()
}

// printMarked prints a line as far as the end of its last match, if matches
// have a color, and returns how far that is.
func (s *lineSearch) printMarked(line grammar.Span, firstMatch int64) (int64, error) {
	colors, done := &s.Style.Colors, line.Start
	if colors.match.on == "" {
		return done, nil
	}
	for match, ok := s.text.Match(firstMatch, line.End); ok; match, ok = s.text.Match(done, line.End) {
		if err := s.printText(grammar.Span{Start: done, End: match.Start}, color{on: colors.selected.on}); err != nil {
			return 0, err
		}
		if err := s.printText(match, colors.match); err != nil {
			return 0, err
		}
		done = match.End
	}
	return done, nil
}

// printTail keeps a final carriage return out of the color, whose closing code
// would erase the line.
func (s *lineSearch) printTail(tail grammar.Span, ground color) error {
	painted := grammar.Span{Start: tail.Start, End: tail.Start}
	if ground.on != "" {
		if painted = tail; s.text.EndsWith(tail, '\r') {
			painted.End--
		}
	}
	if painted.End > painted.Start {
		if err := s.printText(painted, ground); err != nil {
			return err
		}
	}
	return s.text.Copy(s.out, grammar.Span{Start: painted.End, End: tail.End})
}

func (s *lineSearch) printMatch(match grammar.Span) error {
	if s.Style.Format == JSON {
		return s.printObject(match, selectedLine)
	}
	if err := s.printHead(match.Start, selectedLine); err != nil {
		return err
	}
	if err := s.printText(match, s.Style.Colors.match); err != nil {
		return err
	}
	s.out.Bytes = append(s.out.Bytes, '\n')
	return nil
}

// printWithLineFeed prints a line as one match that includes its line feed.
func (s *lineSearch) printWithLineFeed(line grammar.Span) error {
	c := s.Style.Colors.match
	if c.off = "\n" + c.off; s.Lines.Only {
		c.off += "\n"
	} else {
		c.on = s.Style.Colors.selected.on + c.on
	}
	if err := s.printHead(line.Start, selectedLine); err != nil {
		return err
	}
	if err := s.printText(line, c); err != nil {
		return err
	}
	return s.out.Spill()
}

func (s *lineSearch) printText(span grammar.Span, c color) error {
	s.out.Bytes = append(s.out.Bytes, c.on...)
	err := s.text.Copy(s.out, span)
	s.out.Bytes = append(s.out.Bytes, c.off...)
	return err
}

// printHead prints the name and the numbers, unless they may be wrong.
func (s *lineSearch) printHead(position int64, kind lineKind) error {
	colors := &s.Style.Colors
	head := s.Style.appendName(s.out.Bytes, s.name, string(kind))
	if s.Lines.Numbers {
		head = colors.separator.paint(colors.line.paintNumber(head, s.text.Number(position)), string(kind))
	}
	if s.Lines.Offsets {
		head = colors.separator.paint(colors.offset.paintNumber(head, position-s.span.Start), string(kind))
	}
	if err := s.text.Err(); err != nil {
		return err
	}
	s.out.Bytes = head
	return nil
}

func (s *lineSearch) printObject(span grammar.Span, kind lineKind) error {
	head := appendObject(s.out.Bytes, s.name)
	head = appendDecimal(append(head, `,"line":`...), s.text.Number(span.Start))
	head = appendDecimal(append(head, `,"offset":`...), span.Start-s.span.Start)
	if kind == contextLine {
		head = append(head, `,"context":true`...)
	}
	if err := s.text.Err(); err != nil {
		return err
	}
	s.out.Bytes = append(head, ',')
	if err := s.printTextMember(span); err != nil {
		return err
	}
	s.out.Bytes = append(s.out.Bytes, "}\n"...)
	return s.out.Spill()
}
