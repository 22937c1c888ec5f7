package main

import (
	"os"

	"gindex/cmd/internal/cli"
	"gindex/cmd/internal/locate"
	"gindex/cmd/internal/patterns"
	"gindex/cmd/internal/shards"
)

// A when is the value of an option that can be left to the circumstances.
type when string

const (
	auto   when = "auto"
	always when = "always"
	never  when = "never"
)

// unset is a number of context lines that no option gave.
const unset = -1

// options are the command line as it was given. Those that need no further
// thought go straight into base and lines.
type options struct {
	base  locate.Query
	lines locate.LineOptions

	sources []patterns.Source
	hex     bool
	verify  shards.Verify

	lineMode               bool
	before, after, context int64
	separator              *string

	list                      locate.Report // of -l or -L, whichever came last
	count, quiet, total, time bool
	bed, json                 bool
	names, color              when
}

func newOptions() *options {
	separator := "--"
	return &options{
		base:   locate.Query{Max: locate.Unlimited},
		verify: shards.VerifyAuto,
		before: unset, after: unset, context: unset, separator: &separator,
		names: auto, color: never,
	}
}

// query settles what the options mean together.
func (o *options) query() (locate.Query, error) {
	q := o.base
	q.Report, q.Lines, q.TimeCounting = o.report(), o.lineOptions(), o.total
	switch {
	case o.bed:
		q.Style.Format = locate.BED
	case o.json:
		q.Style.Format = locate.JSON
	case o.color == always || o.color == auto && cli.CanRedraw(os.Stdout):
		q.Style.Colors = locate.GrepColors(os.Getenv("GREP_COLORS"))
	}
	return q, o.conflict(q)
}

// report follows grep, where -q overrides -l and -L, and those override -c.
func (o *options) report() locate.Report {
	switch {
	case o.time:
		return locate.Timing
	case o.quiet:
		return locate.Nothing
	case o.total:
		return locate.Totals
	case o.list == locate.Results && o.count:
		return locate.Counts
	}
	return o.list
}

// lineOptions returns nil unless an option asks for lines. -A and -B override -C wherever they stand.
func (o *options) lineOptions() *locate.LineOptions {
	l := o.lines
	hasContext := max(o.before, o.after, o.context) != unset
	if !o.lineMode && !hasContext && l == (locate.LineOptions{}) {
		return nil
	}
	amount := func(own int64) int64 {
		if own == unset {
			return max(o.context, 0)
		}
		return own
	}
	if hasContext {
		l.Before, l.After, l.Separator = amount(o.before), amount(o.after), o.separator
	}
	return &l
}

// conflict refuses options of which one would have to be ignored.
func (o *options) conflict(q locate.Query) error {
	const lineMode = "line mode (--lines -n -b -o -w -x -A -B -C)"
	perDocument := o.count || o.list != locate.Results
	for _, c := range []struct {
		given bool
		a, b  string
	}{
		{o.bed && o.json, "--bed", "--json"},
		{o.bed && q.Lines != nil, "--bed", lineMode},
		{o.bed && (perDocument || o.total), "--bed", "-c, -l, -L or --total"},
		{q.BothStrands && q.Lines != nil, "--both-strands", lineMode},
		{o.total && q.Lines != nil, "--total", lineMode + "; -c counts lines"},
		{o.total && (perDocument || q.Max != locate.Unlimited), "--total", "-c, -l, -L or -m"},
		{o.time && q.Lines != nil, "--time", lineMode},
		{o.time && (perDocument || q.Max != locate.Unlimited), "--time", "-c, -l, -L or -m"},
	} {
		if c.given {
			return cli.Usagef("%s does not go with %s", c.a, c.b)
		}
	}
	return nil
}
