package locate

import (
	"cmp"
	"io"

	"gindex/cmd/internal/hits"
	"gindex/cmd/internal/lines"
	"gindex/cmd/internal/ordered"
	"gindex/cmd/internal/shards"
	"gindex/pkg/grammar"
)

// A lineSearch is all the patterns in one shard, the unit of parallel work in line mode.
type lineSearch struct {
	*run
	text  *lines.Searcher
	shard *shards.Shard
	out   *ordered.Buffer

	separator []byte // printed before each group of lines
	name      string // of the current document
	span      grammar.Span
	printed   int64 // the start of the line after the last one printed, or -1
}

func (r *run) searchLines(w io.Writer) error {
	texts := make([][]byte, len(r.Patterns))
	for i, p := range r.Patterns {
		texts[i] = p.Bytes
	}
	var separator []byte
	if r.Lines.Separator != nil && r.Report == Results && r.Style.Format == Plain {
		// A shard cannot know whether its first group is the first of all. So
		// every group has a separator before it, and the first one is dropped.
		separator = append(r.Style.Colors.separator.paint(nil, *r.Lines.Separator), '\n')
		w = &beheader{w, len(separator)}
	}
	n := len(r.set.Shards)
	options := lines.Options{Words: r.Lines.Words, Whole: r.Lines.Whole, Threads: max(r.Threads/n, 1)}
	r.Bar.Set(0, int64(r.set.Documents))
	return ordered.Run(w, n, r.Threads, func(i int, out *ordered.Buffer) error {
		if r.answered() {
			return nil
		}
		s := &lineSearch{run: r, shard: r.set.Shards[i], out: out, separator: separator}
		s.text = lines.NewSearcher(r.source(s.shard), texts, options)
		defer s.text.Close()
		return s.shard.Blame(cmp.Or(s.searchDocuments(), s.text.Err()))
	})
}

// answered reports whether -q has its answer.
func (r *run) answered() bool { return r.Report == Nothing && r.found.Load() }

// A beheader drops the first bytes written to it.
type beheader struct {
	w    io.Writer
	drop int
}

func (b *beheader) Write(p []byte) (int, error) {
	dropped := min(b.drop, len(p))
	b.drop -= dropped
	n, err := b.w.Write(p[dropped:])
	return dropped + n, err
}

func (s *lineSearch) searchDocuments() (err error) {
	for next := 0; next < s.shard.NumDocuments() && !s.answered(); {
		document := next
		if s.Report == Counts || s.Report == NotMatching {
			s.span, err = s.shard.DocumentSpan(document)
		} else if position := s.text.Candidate(s.span.End); position < s.shard.Len() {
			document, s.span, err = s.source(s.shard).DocumentAt(position)
		} else {
			return nil
		}
		if err == nil && document < next {
			err = hits.ErrDamaged
		}
		if err == nil {
			err = s.searchDocument(document)
		}
		if err != nil {
			return err
		}
		s.Bar.Add(int64(document + 1 - next))
		next = document + 1
	}
	return nil
}

func (s *lineSearch) searchDocument(document int) error {
	if keep, err := s.keeps(s.shard, document); !keep || err != nil {
		return err
	}
	s.text.Enter(s.span)
	if s.Report == Results {
		return s.printDocument(document)
	}
	n := s.text.Count(s.countLimit())
	if err := s.text.Err(); err != nil {
		return err
	}
	return s.printTally(s.out, s.shard, document, n)
}

// printDocument prints the selected lines with their context. After the last
// that -m allows, lines that would match are printed as context.
func (s *lineSearch) printDocument(document int) (err error) {
	s.printed = -1
	for left, from := s.Max, s.span.Start; left > 0; left, from = left-1, s.printed {
		position, ok := s.text.Select(from)
		if !ok {
			break
		}
		if s.printed < 0 {
			s.note(true)
			if s.name, err = s.run.name(s.shard, document); err != nil {
				return err
			}
		}
		line := grammar.Span{Start: s.text.LineStart(position), End: s.text.LineEnd(position)}
		if err := s.printLeadUp(line.Start); err != nil {
			return err
		}
		if err := s.printSelected(line, position); err != nil {
			return err
		}
		s.printed = line.End + 1
	}
	return s.printContext(s.Lines.After, s.span.End)
}

// printLeadUp prints what comes between the last selected line and the one at start.
func (s *lineSearch) printLeadUp(start int64) error {
	if err := s.printContext(s.Lines.After, start); err != nil {
		return err
	}
	first := start
	for n := s.Lines.Before; n > 0 && first > max(s.printed, s.span.Start); n-- {
		first = s.text.LineStart(first - 1)
	}
	if first != s.printed {
		s.out.Bytes = append(s.out.Bytes, s.separator...)
	}
	s.printed = first
	return s.printContext(s.Lines.Before, start)
}

// printContext prints up to n lines after the last one printed, short of limit.
func (s *lineSearch) printContext(n, limit int64) error {
	for ; n > 0 && s.printed >= 0 && s.printed < limit; n-- {
		line := grammar.Span{Start: s.printed, End: s.text.LineEnd(s.printed)}
		if !s.Lines.Only {
			if err := s.printLine(line, line.End, contextLine); err != nil {
				return err
			}
		}
		s.printed = line.End + 1
	}
	return s.text.Err()
}

func (s *lineSearch) printSelected(line grammar.Span, firstMatch int64) error {
	if s.text.TakesLineFeed && s.Style.Format == Plain && (s.Lines.Only || s.Style.Colors.match.on != "") {
		return s.printWithLineFeed(line)
	}
	if !s.Lines.Only {
		return s.printLine(line, firstMatch, selectedLine)
	}
	for match, ok := s.text.Match(firstMatch, line.End); ok; match, ok = s.text.Match(match.End, line.End) {
		if err := s.printMatch(match); err != nil {
			return err
		}
	}
	return s.out.Spill()
}
