package locate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gindex/cmd/internal/indextest"
	"gindex/cmd/internal/patterns"
	"gindex/cmd/internal/shards"
)

func openShards(t *testing.T, size int, texts ...string) *shards.Set {
	t.Helper()
	var paths []string
	for part := range slices.Chunk(texts, size) {
		paths = append(paths, indextest.File(t, size*len(paths), part...))
	}
	set, err := shards.Open(paths, shards.VerifyAlways, 2)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = set.Close() })
	return set
}

func randomText(random *rand.Rand, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = "abA"[random.IntN(3)]
	}
	return string(text)
}

// naiveReport returns what a query of several patterns prints, and its number of occurrences.
func naiveReport(texts []string, q Query) (string, int64) {
	var results, totals, tallies strings.Builder
	var all, checksum int64
	counts := make([]int64, len(texts))
	for _, p := range q.Patterns {
		before := all
		for d, text := range texts {
			for at, left := 0, q.Max; at+len(p.Bytes) <= len(text) && left > 0 && q.Filter.Keep(fmt.Sprint("d", d)); at++ {
				if here := text[at : at+len(p.Bytes)]; here == p.Text() || q.Fold && strings.EqualFold(here, p.Text()) {
					fmt.Fprintf(&results, "d%d:%d:%s\n", d, at, p.Bytes)
					all, checksum, left, counts[d] = all+1, checksum+int64(at), left-1, counts[d]+1
				}
			}
		}
		fmt.Fprintln(&totals, all-before)
	}
	for d, n := range counts {
		switch {
		case !q.Filter.Keep(fmt.Sprint("d", d)):
		case q.Report == Counts:
			fmt.Fprintf(&tallies, "d%d:%d\n", d, n)
		case (q.Report == Matching) == (n > 0):
			fmt.Fprintf(&tallies, "d%d\n", d)
		}
	}
	return map[Report]string{
		Results: results.String(), Totals: totals.String(), Counts: tallies.String(), Matching: tallies.String(), NotMatching: tallies.String(),
		Timing: fmt.Sprintf("patterns=%d occurrences=%d checksum=%d ", len(q.Patterns), all, checksum),
	}[q.Report], all
}

func randomQuery(random *rand.Rand) Query {
	q := Query{
		Report: Report(random.IntN(int(Timing) + 1)), Style: Style{Names: true}, Max: Unlimited,
		Fold: random.IntN(3) == 0, Unsorted: random.IntN(3) == 0, Threads: 1 + random.IntN(3),
	}
	for range 2 + random.IntN(3) {
		q.Patterns = append(q.Patterns, patterns.Pattern{Bytes: []byte(randomText(random, 1+random.IntN(10)))})
	}
	if q.Report < Totals && random.IntN(3) == 0 {
		q.Max = 1 + random.Int64N(20)
	}
	if random.IntN(4) == 0 {
		_ = q.Filter.Exclude("d[02]")
	}
	return q
}

func TestOccurrencesAgreeWithNaiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	texts := []string{randomText(random, 5000), "", randomText(random, 3), randomText(random, 300), ""}
	for _, shardSize := range []int{1, 2, 5} {
		set := openShards(t, shardSize, texts...)
		for range 100 {
			q := randomQuery(random)
			var out strings.Builder
			found, err := Run(&out, set, q)
			got, _, _ := strings.Cut(out.String(), "seconds=")
			want, occurrences := naiveReport(texts, q)
			if q.Unsorted {
				got, want = fmt.Sprint(slices.Sorted(strings.Lines(got))), fmt.Sprint(slices.Sorted(strings.Lines(want)))
			}
			if got != want || found != (occurrences > 0) || err != nil {
				t.Fatalf("%+v in shards of %d: found %v, error %v\n got %.300q\nwant %.300q", q, shardSize, found, err, got, want)
			}
		}
	}
}

func TestDenseOffsets(t *testing.T) {
	text := strings.Repeat("aab", 40_000)
	set := openShards(t, 2, "b", text)
	for _, style := range []Style{{}, {Names: true, Colors: GrepColors("")}} {
		var got, want strings.Builder
		for i := range text {
			if text[i] == 'a' {
				fmt.Fprintf(&want, "%s%d%s\n", style.appendOccurrencePrefix(nil, "d1"), i, style.Colors.offset.off)
			}
		}
		_, err := Run(&got, set, Query{Patterns: []patterns.Pattern{{Bytes: []byte("a")}}, Max: Unlimited, Style: style})
		if err != nil || got.String() != want.String() {
			t.Errorf("%+v: wrong output, or error %v", style, err)
		}
	}
}

// The lines are longer than any buffer, so characters are cut between writes.
func TestJSONLinesKeepEveryByte(t *testing.T) {
	valid := strings.Repeat("é€\"😀\\\x00", 8000)
	lines := []string{"x" + valid, "x" + valid[:3000], "x\xe2\x82" + valid + "\xf0\x9f"}
	q := Query{Patterns: []patterns.Pattern{{Bytes: []byte("x")}}, Max: Unlimited, Lines: &LineOptions{}, Style: Style{Format: JSON}}
	var out bytes.Buffer
	if _, err := Run(&out, openShards(t, 1, strings.Join(lines, "\n")), q); err != nil {
		t.Fatal(err)
	}
	decoder := json.NewDecoder(&out)
	for i, line := range lines {
		var got struct {
			Line  int
			Text  string
			Exact []byte `json:"text_base64"`
		}
		if err := decoder.Decode(&got); err != nil {
			t.Fatal(err)
		}
		if got.Line != i+1 || got.Text != string([]rune(line)) || (got.Text == line) == (string(got.Exact) == line) {
			t.Errorf("line %d came back as line %d, %.40q, %.40q", i+1, got.Line, got.Text, got.Exact)
		}
	}
}

func TestAppendDecimal(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	numbers := []int64{math.MaxInt64, -1}
	for n := int64(1); n < 1e18; n *= 10 {
		numbers = append(numbers, n-1, n, n+1)
	}
	for i := range int64(10_000) {
		numbers = append(numbers, i*10_001, random.Int64()>>random.IntN(63))
	}
	for _, n := range numbers {
		if got := string(appendDecimal([]byte("x"), n)); got != "x"+strconv.FormatInt(n, 10) {
			t.Fatalf("%d came out as %s", n, got)
		}
	}
}
