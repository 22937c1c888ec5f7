package main

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"gindex/cmd/internal/cli"
	"gindex/cmd/internal/locate"
	"gindex/cmd/internal/patterns"
)

func (o *options) flags() []cli.Flag {
	return slices.Concat(o.patternFlags(), o.reportFlags(), o.lineFlags(), o.formatFlags(), o.indexFlags())
}

func (o *options) source(kind patterns.Kind) func(string) error {
	return func(value string) error {
		o.sources = append(o.sources, patterns.Source{Kind: kind, Value: value})
		return nil
	}
}

func ignore(string) error { return nil }

func (o *options) patternFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Patterns",
		Short: 'e', Long: "regexp", Aliases: []string{"pattern"}, Arg: "PATTERN", Set: o.source(patterns.Argument),
		Help: "find PATTERN, a literal string; may be repeated",
	}, {
		Short: 'f', Long: "file", Arg: "FILE", Set: o.source(patterns.List),
		Help: "read patterns from FILE, one a line, or FASTA for a FASTA index",
		Manual: "Read patterns from FILE, one a line. CRLF, a byte-order mark and UTF-16 are accepted. " +
			"For a FASTA index FILE may be FASTA, and `--bed` and `--json` then name each pattern by its header.",
	}, {
		Long: "hex", Set: cli.True(&o.hex),
		Help: "patterns are hex digits, two for each byte",
	}, {
		Long: "pizzachili", Arg: "FILE", Set: o.source(patterns.PizzaChili),
		Help: "read patterns from a Pizza&Chili pattern file",
	}, {
		Short: 'i', Long: "ignore-case", Set: cli.True(&o.base.Fold),
		Help: "ignore ASCII case, as a FASTA index always does",
	}, {
		Long: "both-strands", Set: cli.True(&o.base.BothStrands),
		Help: "also find the reverse complement (FASTA)",
		Manual: "Also find the reverse complement, with IUPAC codes, and append `:+` or `:-` to each result. " +
			"Offsets are on the forward strand. A pattern that is its own reverse complement is reported on both strands.",
	}, {
		Short: 'F', Long: "fixed-strings", Set: ignore,
		Help: "no effect: patterns are always literal",
	}, {
		Short: 'a', Long: "text", Set: ignore,
		Help: "no effect: every document is text",
	}}
}

func (o *options) reportFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "What to report",
		Short: 'c', Long: "count", Set: cli.True(&o.count),
		Help: "print the number of occurrences, or of lines, in each document",
	}, {
		Short: 'l', Long: "files-with-matches", Set: cli.Const(&o.list, locate.Matching),
		Help: "print the names of the documents that match",
	}, {
		Short: 'L', Long: "files-without-match", Set: cli.Const(&o.list, locate.NotMatching),
		Help: "print the names of the documents that do not",
	}, {
		Short: 'q', Long: "quiet", Aliases: []string{"silent"}, Set: cli.True(&o.quiet),
		Help: "print nothing and show no progress; the exit status tells",
	}, {
		Short: 'm', Long: "max-count", Arg: "N", Set: o.setMax,
		Help:   "stop after N results in each document",
		Manual: "Stop after N lines in each document, or after N occurrences of each pattern in each document. A negative N is no limit.",
	}, {
		Long: "total", Set: cli.True(&o.total),
		Help:   "print each pattern's number of occurrences in the whole collection",
		Manual: "Print one line for each pattern: its number of occurrences in the whole collection. They are not enumerated.",
	}, {
		Long: "time", Set: cli.True(&o.time),
		Help: "locate into memory on one thread, and print only a timing",
		Manual: "Locate every occurrence into memory on one thread, in text order unless `--unsorted` is given, and print only " +
			"`patterns=N occurrences=N checksum=N seconds=F`. The checksum is the sum of the offsets, modulo 2^64. " +
			"Opening the index is not timed. With `--total`, counting is timed and the checksum is 0.",
	}}
}

func (o *options) setMax(value string) error {
	n, err := strconv.ParseInt(value, 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return errors.New("want a whole number")
	}
	if o.base.Max = n; n < 0 {
		o.base.Max = locate.Unlimited
	}
	return nil
}

func lineCount(p *int64) func(string) error { return cli.Int(p, 0, math.MaxInt64) }

func (o *options) lineFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Lines, as grep -aF prints them",
		Long:  "lines", Set: cli.True(&o.lineMode),
		Help:   "print matching lines, not occurrences; implied by -n -b -o -w -x -A -B -C",
		Manual: "Print matching lines in place of occurrences. Each of `-n -b -o -w -x -A -B -C` implies it.",
	}, {
		Short: 'n', Long: "line-number", Set: cli.True(&o.lines.Numbers),
		Help: "print line numbers",
	}, {
		Short: 'b', Long: "byte-offset", Set: cli.True(&o.lines.Offsets),
		Help: "print the offset of each line, or with -o of each match",
	}, {
		Short: 'o', Long: "only-matching", Set: cli.True(&o.lines.Only),
		Help: "print only the matches, which do not overlap",
	}, {
		Short: 'w', Long: "word-regexp", Set: cli.True(&o.lines.Words),
		Help: "match only whole words",
	}, {
		Short: 'x', Long: "line-regexp", Set: cli.True(&o.lines.Whole),
		Help: "match only whole lines",
	}, {
		Short: 'A', Long: "after-context", Arg: "N", Set: lineCount(&o.after),
		Help: "print N lines after each matching line",
	}, {
		Short: 'B', Long: "before-context", Arg: "N", Set: lineCount(&o.before),
		Help: "print N lines before it",
	}, {
		Short: 'C', Long: "context", Arg: "N", Set: lineCount(&o.context),
		Help: "print N lines before and after it; also written -N",
	}, {
		Long: "group-separator", Arg: "TEXT", Set: func(text string) error { o.separator = &text; return nil },
		Help: "print TEXT between groups of context, in place of --",
	}, {
		Long: "no-group-separator", Set: cli.Const(&o.separator, nil),
		Help: "print nothing between them",
	}}
}

func (o *options) formatFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Output",
		Short: 'H', Long: "with-filename", Set: cli.Const(&o.names, always),
		Help: "print names even for one document",
	}, {
		Short: 'h', Long: "no-filename", Set: cli.Const(&o.names, never),
		Help: "print no names",
	}, {
		Short: 'Z', Long: "null", Set: cli.True(&o.base.Style.Null),
		Help: "end each name with a zero byte",
	}, {
		Long: "color", Aliases: []string{"colour"}, Arg: "WHEN", Implied: string(auto), Set: cli.String(&o.color),
		Choices: []string{string(auto), string(always), string(never)},
		Help:    "color the output: auto, always or never",
		Manual:  "Color the output as grep does, following `GREP_COLORS`. `auto`, which a bare `--color` means, does so on a terminal.",
	}, {
		Long: "bed", Set: cli.True(&o.bed),
		Help:   "print BED6, as seqkit locate --bed does",
		Manual: "Print BED6 as `seqkit locate --bed` does: name, start, end, pattern, 0 and strand. Add `--both-strands` for seqkit's default.",
	}, {
		Long: "json", Set: cli.True(&o.json),
		Help: "print one JSON object for each result",
		Manual: "Print one JSON object a line. An occurrence has `name`, `offset`, `length` and `pattern`, and where they apply " +
			"`pattern_name` and `strand`. A line has `name`, `line`, `offset`, `text` and, if it is context, `context`. " +
			"Counts have `count`. A string that is not UTF-8 is also given exactly, as in `name_base64`.",
	}, {
		Long: "unsorted", Set: cli.True(&o.base.Unsorted),
		Help: "print occurrences in any order, if that is faster",
	}}
}

func (o *options) indexFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Documents and indexes",
		Long:  "include", Arg: "GLOB", Set: o.base.Filter.Include,
		Help: "search only documents whose names match GLOB",
		Manual: "Search only documents whose names match GLOB. As in grep, it may match the whole name or what follows any slash, " +
			"and of `--include` and `--exclude` the last that matches decides.",
	}, {
		Long: "exclude", Arg: "GLOB", Set: o.base.Filter.Exclude,
		Help: "skip documents whose names match GLOB",
	}, o.verify.Flag()}
}
