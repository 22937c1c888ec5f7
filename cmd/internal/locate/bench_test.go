package locate

import (
	"io"
	"strings"
	"testing"

	"gindex/cmd/internal/indextest"
	"gindex/cmd/internal/patterns"
	"gindex/cmd/internal/shards"
)

func BenchmarkPrint(b *testing.B) {
	const lines = 100_000
	path := indextest.File(b, 0, strings.Repeat("one needle in a line of some length\n", lines))
	set, err := shards.Open([]string{path}, shards.VerifyAuto, 1)
	if err != nil {
		b.Fatal(err)
	}
	defer set.Close()
	for name, q := range map[string]Query{
		"offsets": {}, "names": {Style: Style{Names: true}}, "bed": {Style: Style{Format: BED}},
		"lines": {Lines: &LineOptions{Numbers: true}},
	} {
		q.Patterns, q.Max = []patterns.Pattern{{Bytes: []byte("needle")}}, Unlimited
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Run(io.Discard, set, q); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.N)*lines/b.Elapsed().Seconds(), "lines/s")
		})
	}
}
