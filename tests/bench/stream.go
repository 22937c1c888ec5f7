package main

import (
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"strings"

	"gindex/tests/bench/report"
)

const (
	revisionBytes = 1 << 20
	revisionCount = 5632 // 5.5 GiB
	revisionMark  = "<REVISION "
)

// revisions yields the versions of a random lower-case text, each a few bytes from the last and
// opened by its number in capitals. The slice is reused.
func revisions(count int) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		random := rand.New(rand.NewPCG(5, 5))
		text := randomLetters(random, revisionBytes)
		for i := range count {
			for range 4 {
				copy(text[random.IntN(revisionBytes):], randomLetters(random, 3))
			}
			copy(text, revisionTitle(i))
			if !yield(i, text) {
				return
			}
		}
	}
}

func revisionTitle(i int) string { return fmt.Sprintf("%s%06d>", revisionMark, i) }

func randomLetters(random *rand.Rand, n int) []byte {
	letters := make([]byte, n)
	for i := range letters {
		letters[i] = 'a' + byte(random.IntN(26))
	}
	return letters
}

// stream indexes one document too long for 32-bit offsets, and checks answers from all over it.
func (b *bench) stream() {
	t, w, count := report.NewTable(""), b.workspace("_stream"), max(2, revisionCount/b.shrink)
	index := w.path("stream.gidx")
	set := t.Column("", "generated revisions")
	w.indexFromPipe(set, index, func(to io.Writer) {
		for _, text := range revisions(count) {
			must(to.Write(text))
		}
	})

	var whole, pieces digest
	var offsets strings.Builder
	extract := command{"gextract", index}
	for i, text := range revisions(count) {
		whole.add(text)
		fmt.Fprintln(&offsets, int64(i)*revisionBytes)
		from := i * 7919 % (revisionBytes - 100)
		pieces.add(text[from:][:100])
		extract = append(extract, fmt.Sprintf("%d+100", int64(i)*revisionBytes+int64(from)))
	}
	last := int64(count-1) * revisionBytes
	agree("offsets of all revisions", command{"glocate", revisionMark, index}.output(""), offsets.String())
	agree("offset of the last revision", command{"glocate", revisionTitle(count - 1), index}.output(""), fmt.Sprintln(last))
	agree("a range of each revision", extract.digest(), pieces)
	agree("the whole text", command{"gextract", index}.digest(), whole)
	set("occurrences and ranges checked, each", report.Exact(int64(count)))
	set("largest offset located", report.Exact(last))
	b.publish("stream", t)
}
