package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"time"

	"gindex/pkg/index"
	"gindex/tests/bench/report"
)

// extractTrial times reads of one length at random places through the library, and gives seconds
// per byte. Each round reads new places, so that none finds the last one's in the CPU's caches.
func extractTrial(path string, reads, length int, want func(offset int64, length int) []byte) trial {
	random := rand.New(rand.NewPCG(1, uint64(length)))
	return func() float64 {
		x := must(index.Open(path))
		defer x.Close()
		check(x.VerifyChecksums()) // brings the index into memory
		offsets := make([]int64, reads)
		for i := range offsets {
			offsets[i] = random.Int64N(x.Len() - int64(length) + 1)
		}
		got := bytes.Repeat([]byte{1}, reads*length) // written, so that its pages exist
		start := time.Now()
		for i, offset := range offsets {
			must(x.ReadAt(got[i*length:][:length], offset))
		}
		seconds := time.Since(start).Seconds()
		for i, offset := range offsets {
			if !bytes.Equal(got[i*length:][:length], want(offset, length)) {
				log.Fatalf("wrong answer: %s: bytes %d+%d", path, offset, length)
			}
		}
		return seconds / float64(len(got))
	}
}

func (c *corpus) slice(offset int64, length int) []byte { return c.text[offset:][:length] }

// extract times short and long reads from both layouts.
func (b *bench) extract() {
	t := report.NewTable("")
	for _, c := range b.corpora {
		for _, work := range []struct{ reads, length int }{{10_000, 10}, {1000, 1000}} {
			seconds := compare(b.runs,
				extractTrial(c.fast().path, work.reads, work.length, c.slice),
				extractTrial(c.compact().path, work.reads, work.length, c.slice))
			set := t.Column(fmt.Sprintf("%s bytes, ns per byte", report.Exact(int64(work.length))), c.name)
			set("gindex", report.Rounded(1e9*seconds[0]))
			set("gindex compact", report.Rounded(1e9*seconds[1]))
		}
	}
	b.publish("extract", t)
}
