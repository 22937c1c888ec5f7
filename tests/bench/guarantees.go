package main

import (
	"slices"

	"gindex/tests/bench/report"
)

// guaranteed lists the layouts whose times should not follow the grammar's shape.
var guaranteed = []struct {
	name    string
	options []string
}{
	{"fast", nil},
	{"compact", []string{"--layout", "compact", "--expand", "trie"}},
}

const growthColumn = "growth"

// repeated writes a pattern set that asks the same question many times.
func (w *workspace) repeated(name, pattern string, times int, want answer) patternSet {
	s := patternSet{w.path(name + ".pat"), slices.Repeat([][]byte{[]byte(pattern)}, times), slices.Repeat([]answer{want}, times)}
	writePatterns(s.path, s.patterns)
	return s
}

// growth fills a row with the times of a trial on the easy and the hard grammar.
func (b *bench) growth(t *report.Table, group, label string, columns [2]string, scale float64, trials [2]trial) {
	seconds := compare(b.runs, trials[:]...)
	for i, column := range columns {
		t.Set(group, label, column, report.Rounded(scale*seconds[i]))
	}
	t.Set(group, label, growthColumn, report.Ratio(seconds[1], seconds[0]))
}

// height compares two grammars of the same size, with the same number of occurrences, of which one
// is a thousand times as high.
func (b *bench) height() {
	t, w := report.NewTable(""), b.workspace("_height")
	rules := max(1000, 1_000_000/b.shrink)
	names, columns := [2]string{"low", "high"}, [2]string{"low grammar", "high grammar"}
	grammars := [2]*chains{newChains(rules, rules/1000), newChains(rules, rules)}
	var plain, balanced [2]string
	for i, g := range grammars {
		g.write(w.path(names[i] + ".txt"))
		plain[i] = w.normalize(names[i], w.path(names[i]+".txt"), "--from", "mr-repair").path
		balanced[i] = w.normalize(names[i]+"-balanced", plain[i], "--balance").path
		before, after := describe(plain[i]), describe(balanced[i])
		set := t.Column("Grammar", columns[i])
		set("height", report.Exact(before.Height))
		set("size G", report.Exact(before.Size))
		set("occurrences", report.Exact(g.needles.Occurrences))
		set("height after `--balance`", report.Exact(after.Height))
		set("size G after `--balance`", report.Exact(after.Size))
	}
	for _, layout := range guaranteed {
		var locate, extract, extractBalanced [2]trial
		for i, g := range grammars {
			index := w.index(names[i]+"-"+layout.name, plain[i], layout.options...).path
			locate[i] = glocateTrial(index, w.repeated(names[i], needle, 1, g.needles), "--unsorted")
			extract[i] = extractTrial(index, 10, 10, g.slice)
			index = w.index(names[i]+"-balanced-"+layout.name, balanced[i], layout.options...).path
			extractBalanced[i] = extractTrial(index, 10_000, 10, g.slice)
		}
		b.growth(t, "Locate, ns per occurrence", layout.name, columns, 1e9/float64(rules), locate)
		b.growth(t, "Extract 10 bytes, ns per byte", layout.name, columns, 1e9, extract)
		b.growth(t, "Extract 10 bytes after `--balance`, ns per byte", layout.name, columns, 1e9, extractBalanced)
	}
	b.publish("height", t)
}

// absent times a pattern that does not occur, though both its halves do all over, as the grammar
// grows a hundredfold. Asking again and again keeps what the query reads in the CPU's caches.
func (b *bench) absent() {
	const times = 2000
	t, w := report.NewTable(""), b.workspace("_absent")
	s := w.repeated("absent", leftHalf+rightHalf, times, answer{})
	small := max(4, 500/b.shrink)
	names, columns := [2]string{"small", "large"}, [2]string{"small grammar", "large grammar"}
	var grammars [2]string
	for i, pairs := range []int{small, 100 * small} {
		emptyRectangle(pairs).write(w.path(names[i] + ".txt"))
		grammars[i] = w.normalize(names[i], w.path(names[i]+".txt"), "--from", "mr-repair").path
		t.Set("Grammar", "size G", columns[i], report.Exact(describe(grammars[i]).Size))
		t.Set("Grammar", "occurrences of each half", columns[i], report.Exact(2*int64(pairs)))
	}
	for _, layout := range guaranteed {
		var trials [2]trial
		for i, grammar := range grammars {
			trials[i] = glocateTrial(w.index(names[i]+"-"+layout.name, grammar, layout.options...).path, s, "--unsorted")
		}
		b.growth(t, "Search, µs", layout.name, columns, 1e6/times, trials)
	}
	b.publish("absent", t)
}
