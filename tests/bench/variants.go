package main

import (
	"fmt"
	"strconv"
	"strings"

	"gindex/tests/bench/report"
)

// A variant is one setting of the compact layout. Those that differ only in the parameter form a
// series, which is one line of a plot.
type variant struct {
	search, expand, descend string
	parameter               int // the sampling of the Patricia trees, or q
}

// parameters gives the samplings and the q-gram sizes to try: the paper's, or with -brief a few of
// them where each build takes seconds.
func (b *bench) parameters(c *corpus) (samplings, gramSizes []int) {
	if b.brief && describe(c.grammar().path).Size > 1_000_000 {
		return []int{4, 64}, []int{4, 8}
	}
	return []int{4, 8, 16, 32, 64}, []int{2, 4, 6, 8, 10, 12}
}

func (v variant) options() []string {
	options := []string{"--layout", "compact", "--search", v.search, "--expand", v.expand, "--descend", v.descend}
	switch v.search {
	case "patricia":
		return append(options, "--sample", strconv.Itoa(v.parameter))
	case "qgram":
		return append(options, "--qgram", strconv.Itoa(v.parameter))
	}
	return options
}

func (v variant) series() string { return v.search + ", " + v.expand }

func (v variant) label() string {
	if v.parameter == 0 {
		return v.series()
	}
	return fmt.Sprintf("%s %d, %s", v.search, v.parameter, v.expand)
}

func (c *corpus) variant(v variant) string {
	name := fmt.Sprintf("%s%d-%s-%s", v.search, v.parameter, v.expand, v.descend)
	return c.index(name, c.grammar().path, v.options()...).path
}

// locateVariants lists what the paper's figure on locating compares.
func (b *bench) locateVariants(c *corpus) (all []variant) {
	samplings, gramSizes := b.parameters(c)
	for _, expand := range []string{"dfs", "trie"} {
		all = append(all, variant{"binary", expand, "rank", 0})
		for _, sampling := range samplings {
			all = append(all, variant{"patricia", expand, "rank", sampling})
		}
	}
	for _, expand := range []string{"dfs", "trie", "smp"} {
		for _, q := range gramSizes {
			all = append(all, variant{"qgram", expand, "rank", q})
		}
	}
	return all
}

// measures writes the paper's Table 1.
func (b *bench) measures() {
	t := report.NewTable("collection")
	for _, c := range b.corpora {
		raw, normal := describe(c.exact().path), describe(c.normalize("exact", c.exact().path).path)
		text := remember(c.workspace, "measures", func() summary { return describe(c.grammar().path, "--measures") })
		for _, cell := range []struct {
			column string
			value  int64
		}{{"n", text.TextBytes}, {"σ", text.Alphabet}, {"z", text.Phrases}, {"r", text.Runs},
			{"G, RePair", raw.Size}, {"G, normalized", normal.Size}, {"height", normal.Height}} {
			t.Set("", c.name, cell.column, report.Exact(cell.value))
		}
	}
	b.publish("measures", t)
}

// variantOccurrences bounds the work given to each of the many variants.
const variantOccurrences = 500_000

const bitsLabel = "index, bits per byte of text"

func tradeoff(bits, nanoseconds float64) string {
	return report.Rounded(bits) + " / " + report.Rounded(nanoseconds)
}

// variants plots the time to locate 10 bytes against space. The fast layout and the peers are in
// the table only: they lie so far off that the variants would shrink to a dot.
func (b *bench) variants() {
	t := report.NewTable("bits per byte / ns per occurrence")
	figure := &report.Figure{Caption: "Time to locate patterns of 10 bytes against space, for each variant"}
	for _, c := range b.corpora {
		s, variants := c.thin(c.patterns(10), variantOccurrences), b.locateVariants(c)
		var entrants []*entrant
		for _, v := range variants {
			entrants = append(entrants, gindexEntrant(v.label(), c.variant(v), s, "--unsorted"))
		}
		entrants = append(entrants, gindexEntrant("fast layout", c.fast().path, s, "--unsorted"))
		entrants = append(entrants, c.peerEntrants("locate", s, rIndex)...)
		b.race(entrants...)
		panel := figure.Panel(c.name, bitsLabel, "ns per occurrence")
		for i, e := range entrants {
			bits := c.bitsPerByte(fileSize(e.index))
			t.Set("", e.label, c.name, tradeoff(bits, e.nsPerOccurrence()))
			if i < len(variants) {
				panel.Add(variants[i].series(), bits, e.nsPerOccurrence())
			}
		}
	}
	b.publish("variants", t)
	check(b.page.PutFigure("locate-space", figure))
}

// lengths plots the time to locate against the pattern's length, on the first corpus.
func (b *bench) lengths() {
	c, t := b.corpora[0], report.NewTable("ns per occurrence, at length")
	figure := &report.Figure{Caption: "Time to locate against pattern length"}
	perOccurrence := figure.Panel(c.name, "pattern length", "ns per occurrence")
	perByte := figure.Panel(c.name, "pattern length", "µs per pattern byte")
	for _, length := range []int{5, 10, 20, 30, 40, 50} {
		s := c.thin(c.patterns(length), variantOccurrences)
		entrants := []*entrant{gindexEntrant("fast layout", c.fast().path, s, "--unsorted")}
		for _, v := range []variant{{"binary", "dfs", "rank", 0}, {"binary", "trie", "rank", 0},
			{"patricia", "dfs", "rank", 64}, {"patricia", "dfs", "rank", 4}, {"qgram", "smp", "rank", 8}} {
			entrants = append(entrants, gindexEntrant(v.label(), c.variant(v), s, "--unsorted"))
		}
		entrants = append(entrants, c.peerEntrants("locate", s, rIndex, moveR)...)
		b.race(entrants...)
		for _, e := range entrants {
			t.Set("", e.label, strconv.Itoa(length), report.Rounded(e.nsPerOccurrence()))
			perOccurrence.Add(e.label, float64(length), e.nsPerOccurrence())
			perByte.Add(e.label, float64(length), e.usPerPattern()/float64(length))
		}
	}
	b.publish("lengths", t)
	check(b.page.PutFigure("locate-length", figure))
}

// extractVariants lists what the paper's figure on extraction compares.
func (b *bench) extractVariants(c *corpus) (all []variant) {
	_, gramSizes := b.parameters(c)
	for _, descend := range []string{"rank", "binary"} {
		all = append(all, variant{"binary", "dfs", descend, 0}, variant{"binary", "trie", descend, 0})
	}
	for _, q := range gramSizes {
		if q <= 8 {
			all = append(all, variant{"qgram", "smp", "rank", q})
		}
	}
	return all
}

// extraction plots the time to extract 10 bytes against space.
func (b *bench) extraction() {
	t := report.NewTable("bits per byte / ns per byte")
	figure := &report.Figure{Caption: "Time to extract 10 bytes against space, for each variant"}
	for _, c := range b.corpora {
		variants := b.extractVariants(c)
		var trials []trial
		for _, v := range variants {
			trials = append(trials, extractTrial(c.variant(v), 5000, 10, c.slice))
		}
		panel := figure.Panel(c.name, bitsLabel, "ns per byte")
		for i, seconds := range compare(b.runs, trials...) {
			v := variants[i]
			bits, series := c.bitsPerByte(fileSize(c.variant(v))), v.descend+" descent, "+v.expand
			t.Set("", strings.TrimSuffix(fmt.Sprint(series, " ", v.parameter), " 0"), c.name, tradeoff(bits, 1e9*seconds))
			panel.Add(series, bits, 1e9*seconds)
		}
	}
	b.publish("extraction", t)
	check(b.page.PutFigure("extract-space", figure))
}
