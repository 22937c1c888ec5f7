package main

import (
	"bufio"
	"index/suffixarray"
	"log"
	"os"
	"regexp"
	"strconv"
	"time"
)

// A peer is another project's compressor or index. Each is run on one thread.
type peer struct {
	label string
	name  string // of its cost file and the stem of its outputs
	file  string // its output
	build func(text string) command
}

var (
	navarro = peer{"Navarro's repair", "navarro", "navarro.R",
		func(string) command { return command{"navarro-repair", "navarro"} }}
	bigRePair = peer{"BigRePair", "bigrepair", "bigrepair.R",
		func(string) command { return command{"bigrepair", "bigrepair"} }}
	rIndex = peer{"r-index", "r-index", "r-index.ri",
		func(text string) command { return command{"ri-build", "-divsufsort", "-o", "r-index", text} }}
	moveR = peer{"Move-r", "move-r", "move-r.move-r", moveRBuild("locate_move", "move-r")}
	rlzsa = peer{"Move-r RLZSA", "rlzsa", "rlzsa.move-r-rlzsa", moveRBuild("locate_rlzsa", "rlzsa")}

	suffixArray = peer{"suffixarray", "suffixarray", "suffixarray.sa", func(text string) command {
		return command{must(os.Executable()), buildSuffixArrayCommand, text, "suffixarray.sa"}
	}}
	zstd = peer{"zstd -12 --long=27", "zstd", "text.zst",
		func(text string) command { return command{"zstd", "-qf", "-12", "--long=27", "-o", "text.zst", text} }}

	peerCompressors = []peer{navarro, bigRePair}
	peerIndexes     = []peer{rIndex, moveR, rlzsa, suffixArray}
)

func moveRBuild(support, name string) func(string) command {
	return func(text string) command {
		return command{"move-r-build", "-c", "sa", "-p", "1", "-s", support, "-o", name, text}
	}
}

// peer builds a peer's output unless it is there already. It reports false if the peer is not
// installed or cannot take this text.
func (c *corpus) peer(p peer) (product, bool) {
	build := p.build(c.file)
	if !c.has(p.name) && (!installed(build[0]) || !c.suits(p)) {
		return product{}, false
	}
	// The compressors name their outputs after their input, so they read a link of their own name.
	if !exists(c.path(p.name)) && build[len(build)-1] == p.name {
		check(os.Symlink(c.file, c.path(p.name)))
	}
	took := c.once(p.name, build)
	// One thread needs no more than its CPU time. This discounts a build made on a busy machine.
	took.wall = min(took.wall, took.cpu)
	return product{c.path(p.file), took}, true
}

// suits reports whether the text is within a peer's limits.
func (c *corpus) suits(p peer) bool {
	counts := c.histogram()
	reserved := counts[0]+counts[1]+counts[255] > 0
	ok := true
	switch p.name {
	case rIndex.name, moveR.name, rlzsa.name:
		ok = !reserved
	case navarro.name:
		ok = len(c.text) < 1<<31
	}
	if !ok {
		log.Printf("%s: left out of %s, whose size or byte values it may not take", p.label, c.name)
	}
	return ok
}

func (c *corpus) histogram() (counts [256]int64) {
	for _, b := range c.text {
		counts[b]++
	}
	return counts
}

// buildPeers does the slow work that later runs reuse, and measures nothing else.
func (b *bench) buildPeers() {
	for _, c := range b.corpora {
		for _, p := range append(append([]peer{zstd}, peerIndexes...), peerCompressors...) {
			c.peer(p)
		}
		for _, length := range locateLengths {
			c.patterns(length)
		}
	}
}

// field reads the number that follows a label in a program's output.
func field(output, label string) string {
	match := regexp.MustCompile(regexp.QuoteMeta(label) + `\s*([0-9.e+-]+)`).FindStringSubmatch(output)
	if match == nil {
		log.Fatalf("no %q in this output:\n%s", label, output)
	}
	return match[1]
}

// peerTrial runs a peer that reports its own time, in the given unit, and its number of occurrences.
func peerTrial(c command, s patternSet, countLabel, timeLabel string, unit time.Duration) trial {
	return func() float64 {
		out := c.output("")
		agree(c.String(), must(strconv.ParseInt(field(out, countLabel), 10, 64)), s.total().Occurrences)
		return must(strconv.ParseFloat(field(out, timeLabel), 64)) * unit.Seconds()
	}
}

// rIndexTrial runs ri-locate or ri-count, whose clock covers the loop over the patterns.
func rIndexTrial(verb, index string, s patternSet) trial {
	return peerTrial(command{"ri-" + verb, index, s.path}, s, "occ_t =", "Total time :", time.Millisecond)
}

// moveRTrial runs move-r-locate or move-r-count, whose clock covers each query alone.
func moveRTrial(verb, index string, s patternSet) trial {
	c := command{"move-r-" + verb, "-m", "/dev/stdout", "text", index, s.path}
	return peerTrial(c, s, "num_occurrences=", "time_"+verb+"=", time.Nanosecond)
}

// The harness builds a suffix array in a copy of itself, to meter it like any other index.
const buildSuffixArrayCommand = "build-suffix-array"

func buildSuffixArray(text, output string) {
	f := must(os.Create(output))
	check(suffixarray.New(must(os.ReadFile(text))).Write(f))
	check(f.Close())
}

func loadSuffixArray(path string) *suffixarray.Index {
	f := must(os.Open(path))
	defer f.Close()
	x := new(suffixarray.Index)
	check(x.Read(bufio.NewReader(f)))
	return x
}

func suffixArrayTrial(x *suffixarray.Index, s patternSet) trial {
	return func() float64 {
		var got answer
		var spent time.Duration
		for _, pattern := range s.patterns {
			start := time.Now()
			offsets := x.Lookup(pattern, -1)
			spent += time.Since(start)
			got.Occurrences += int64(len(offsets))
			for _, offset := range offsets {
				got.Checksum += uint64(offset)
			}
		}
		agree("suffixarray on "+s.path, got, s.total())
		return spent.Seconds()
	}
}
