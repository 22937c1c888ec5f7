package conformance

import (
	"fmt"
	"testing"

	"gindex/pkg/index"
)

var layouts = []index.Options{{Layout: "fast"}, {Layout: "compact"}}

// variants returns the fast layout and every valid choice of methods for the
// compact one, each at every usual value of its sampling or q-gram length.
func variants() []index.Options {
	searches := []index.Options{{Search: "binary"}}
	for sample := 4; sample <= 64; sample *= 2 {
		searches = append(searches, index.Options{Search: "patricia", Sample: sample})
	}
	for q := 2; q <= 12; q += 2 {
		searches = append(searches, index.Options{Search: "qgram", QGram: q})
	}
	all := []index.Options{{Layout: "fast"}}
	for _, o := range searches {
		for _, o.Expand = range []string{"dfs", "trie", "smp"} {
			for _, o.Descend = range []string{"rank", "binary"} {
				o.Layout, o.InverseStep = "compact", []int{1, 2, 5, 32, 100}[len(all)%5]
				if o.Validate() == nil {
					all = append(all, o)
				}
			}
		}
	}
	return all
}

func name(o index.Options) string {
	if o.Search == "" {
		return o.Layout
	}
	return fmt.Sprintf("%s%d-%s-%s", o.Search, o.Sample+o.QGram, o.Expand, o.Descend)
}

func TestOnlySmpWithoutQGramsIsInvalid(t *testing.T) {
	const withoutQGrams, withQGrams = (1 + 5) * 2 * 2, 6 * 3 * 2
	if got := len(variants()); got != 1+withoutQGrams+withQGrams {
		t.Errorf("%d variants are valid", got)
	}
}
