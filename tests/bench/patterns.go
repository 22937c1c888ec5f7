package main

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/crc32"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// A patternSet is a Pizza&Chili pattern file with the right answer for each pattern.
type patternSet struct {
	path     string
	patterns [][]byte
	answers  []answer
}

const patternsPerSet = 1000

// patterns gives the corpus's own set of that length, or draws one from the text.
func (c *corpus) patterns(length int) patternSet {
	path := fmt.Sprintf("%s.m%d.pat", c.stem, length)
	if !exists(path) {
		path = c.path(fmt.Sprintf("m%d.pat", length))
		writePatterns(path, c.sample(patternsPerSet, length, ""))
	}
	data := must(os.ReadFile(path))
	header, body, _ := bytes.Cut(data, []byte{'\n'})
	var number, stated int
	_, err := fmt.Sscanf(string(header), "# number=%d length=%d", &number, &stated)
	if err != nil || stated != length || number < 1 || number > len(body)/length {
		log.Fatalf("%s: not a Pizza&Chili file of %d-byte patterns", path, length)
	}
	patterns := slices.Collect(slices.Chunk(body[:number*length], length))
	name := fmt.Sprintf("answers-m%d-%08x", length, crc32.ChecksumIEEE(data))
	return patternSet{path, patterns, remember(c.workspace, name, func() []answer { return scan(c.text, patterns) })}
}

func writePatterns(path string, patterns [][]byte) {
	header := fmt.Appendf(nil, "# number=%d length=%d file=- forbidden=\n", len(patterns), len(patterns[0]))
	check(os.WriteFile(path, append(header, bytes.Join(patterns, nil)...), 0o644))
}

// sample draws substrings that hold no forbidden byte. DNA patterns also avoid line ends and N,
// whose long runs would outweigh all else, unless the text has too few places without them.
func (c *corpus) sample(number, length int, forbidden string) [][]byte {
	if c.isDNA() {
		if patterns := draw(c.text, number, length, forbidden+"N\n"); patterns != nil {
			return patterns
		}
	}
	return draw(c.text, number, length, forbidden)
}

// draw returns nil if nearly every substring holds a forbidden byte.
func draw(text []byte, number, length int, forbidden string) (patterns [][]byte) {
	random := rand.New(rand.NewPCG(uint64(number), uint64(length)))
	for range 1000 * number {
		pattern := text[random.IntN(len(text)-length+1):][:length]
		if bytes.ContainsAny(pattern, forbidden) {
			continue
		}
		if patterns = append(patterns, pattern); len(patterns) == number {
			return patterns
		}
	}
	return nil
}

func (c *corpus) isDNA() bool {
	head, bases := c.text[:smallestCorpus], 0
	for _, b := range head {
		if strings.IndexByte("ACGTN", b) >= 0 {
			bases++
		}
	}
	return bases > len(head)*9/10
}

func (s patternSet) total() (sum answer) {
	for _, a := range s.answers {
		sum.Occurrences += a.Occurrences
		sum.Checksum += a.Checksum
	}
	return sum
}

// thin cuts a set down to about limit occurrences, for slow indexes. It keeps every kth pattern in
// order of frequency, and so the mix of rare and frequent ones, and never fewer than one in 100.
func (c *corpus) thin(s patternSet, limit int64) patternSet {
	step := int(min((s.total().Occurrences+limit-1)/limit, 100, int64(len(s.patterns))))
	if step <= 1 {
		return s
	}
	order := make([]int, len(s.patterns))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(s.answers[i].Occurrences, s.answers[j].Occurrences) })
	thinned := patternSet{path: c.path(fmt.Sprintf("m%d-every%d.pat", len(s.patterns[0]), step))}
	for i := step / 2; i < len(order); i += step {
		thinned.patterns = append(thinned.patterns, s.patterns[order[i]])
		thinned.answers = append(thinned.answers, s.answers[order[i]])
	}
	writePatterns(thinned.path, thinned.patterns)
	return thinned
}
