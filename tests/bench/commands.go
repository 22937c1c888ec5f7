package main

import (
	"bytes"
	"encoding/hex"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"gindex/pkg/index"
	"gindex/tests/bench/report"
)

// quickRounds multiplies the rounds of commands that take milliseconds.
const quickRounds = 5

// commands times whole commands, from start to exit, with the files in the page cache.
func (b *bench) commands() {
	t := report.NewTable("")
	for _, c := range b.corpora {
		b.wholeText(t, c)
		b.rareLines(t, c.name, c.file, c.fast().path)
		b.printing(t, c)
		b.manyPatterns(t, c)
	}
	b.publish("commands", t)
}

// discarding times a command whose output has been checked already.
func discarding(c command) trial { return func() float64 { return c.run("", nil) } }

// versus times two commands that must print the same lines, in any order, and fills three rows.
func (b *bench) versus(set func(label, text string), dir, ourLabel string, ours command, theirLabel string, theirs command) {
	want := sortedLines(theirs.output(dir))
	timed := func(c command) trial {
		return func() float64 {
			var out strings.Builder
			seconds := c.run(dir, &out)
			agree(c.String(), sortedLines(out.String()), want)
			return seconds
		}
	}
	seconds := compare(b.runs*quickRounds, timed(ours), timed(theirs))
	set(ourLabel, report.Rounded(1e3*seconds[0]))
	set(theirLabel, report.Rounded(1e3*seconds[1]))
	set("speed of glocate against "+theirs[0], report.Ratio(seconds[1], seconds[0]))
}

func sortedLines(s string) string { return strings.Join(slices.Sorted(strings.Lines(s)), "") }

// rarePattern returns the least frequent of some printable substrings, or "" if it finds none.
func rarePattern(path string) (rarest string) {
	x := must(index.Open(path))
	defer x.Close()
	random := rand.New(rand.NewPCG(1, 2))
	pattern, fewest := make([]byte, min(24, x.Len())), int64(math.MaxInt64)
	for range 5000 {
		must(x.ReadAt(pattern, random.Int64N(x.Len()-int64(len(pattern))+1)))
		if slices.ContainsFunc(pattern, func(b byte) bool { return b < ' ' || b > '~' }) ||
			x.FASTA() && len(bytes.Trim(pattern, "ACGTacgt")) > 0 {
			continue
		}
		if n := must(x.Count(pattern)); 0 < n && n < fewest {
			rarest, fewest = string(pattern), n
		}
	}
	if rarest == "" {
		log.Printf("%s: found no printable pattern; its rows are left out", path)
	}
	return rarest
}

func (b *bench) rareLines(t *report.Table, column, text, index string) {
	pattern := rarePattern(index)
	if pattern == "" || !installed("rg") {
		return
	}
	set := t.Column("Count the lines with a rare string, ms", column)
	b.versus(set, "", "`glocate --lines -c`", command{"glocate", "--lines", "-c", "-e", pattern, index},
		"`rg -cF`", command{"rg", "-acF", "-e", pattern, text})
	startUp := compare(b.runs*quickRounds, discarding(command{"glocate", "--version"}))
	set("start-up alone, `glocate --version`", report.Rounded(1e3*startUp[0]))
}

func (b *bench) wholeText(t *report.Table, c *corpus) {
	set := t.Column("Write the whole text, MB/s", c.name)
	ours := command{"gextract", c.fast().path}
	agree(ours.String(), ours.digest(), c.id)
	trials := []trial{discarding(ours)}
	if archive, ok := c.peer(zstd); ok && installed("zstd") {
		trials = append(trials, discarding(command{"zstd", "-dc", "--long=27", archive.path}))
	}
	seconds := compare(b.runs, trials...)
	set("`gextract`", report.Rounded(float64(c.id.Bytes)/1e6/seconds[0]))
	if len(seconds) > 1 {
		set("`zstd -d --long=27`", report.Rounded(float64(c.id.Bytes)/1e6/seconds[1]))
		set("speed of gextract against zstd", report.Ratio(seconds[1], seconds[0]))
	}
	set("peak MB of gextract, with the mapped index", report.Rounded(c.measure("gextract", "", ours).peak/1e6))
}

// printing reads up to ten million occurrences of the most frequent byte from a pipe.
func (b *bench) printing(t *report.Table, c *corpus) {
	counts := c.histogram()
	most := slices.Max(counts[:])
	frequent, lines := byte(slices.Index(counts[:], most)), min(most, 10_000_000)
	search := command{"glocate", "--hex", hex.EncodeToString([]byte{frequent}), "-m", strconv.FormatInt(lines, 10), c.fast().path}
	want := offsetsOf(c.text, frequent, lines)
	seconds := compare(b.runs, func() float64 {
		var got digest
		seconds := search.run("", &got)
		agree(search.String(), got, want)
		return seconds
	})
	t.Set("Print 10 million occurrences to a pipe", "million lines a second", c.name, report.Rounded(float64(lines)/1e6/seconds[0]))
}

// offsetsOf gives the first lines that glocate should print for one byte.
func offsetsOf(text []byte, b byte, lines int64) (d digest) {
	var line []byte
	for i := 0; d.Lines < lines; i++ {
		if text[i] == b {
			line = append(strconv.AppendInt(line[:0], int64(i), 10), '\n')
			d.add(line)
		}
	}
	return d
}

func (b *bench) manyPatterns(t *report.Table, c *corpus) {
	patterns := c.sample(10_000, 50, "\r\n\x00")
	if patterns == nil {
		log.Printf("%s: too few lines of 50 bytes; the rows for -f are left out", c.name)
		return
	}
	file := c.path("patterns.txt")
	check(os.WriteFile(file, append(bytes.Join(patterns, []byte{'\n'}), '\n'), 0o644))
	search := command{"glocate", "-f", file, c.fast().path}
	one, two := search.with("-j", "1"), search.with("-j", "2")
	printed := one.digest()
	agree(two.String(), two.digest(), printed)
	seconds := compare(b.runs, discarding(one), discarding(two))
	set := t.Column("`-f` with 10,000 patterns of 50 bytes, ms", c.name)
	set("*lines printed*", "*"+report.Exact(printed.Lines)+"*")
	set("`-j 1`", report.Rounded(1e3*seconds[0]))
	set("`-j 2`", report.Rounded(1e3*seconds[1]))
	set("speed of two threads against one", report.Ratio(seconds[0], seconds[1]))
}
