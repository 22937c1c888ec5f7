package grammar_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"gindex/pkg/grammar"
)

// Read a grammar of "alabaralalabarda", cut its text in two, and normalize it.
func Example() {
	g, err := grammar.Read(strings.NewReader(`gindex-grammar 1
		rule al "al"
		rule alabar al "abar"
		text alabar al alabar "da"
		end`), grammar.Auto)
	if err != nil {
		log.Fatal(err)
	}
	g, err = g.Split([]grammar.Document{{Name: "one", Length: 8}, {Name: "two", Length: 8}})
	if err != nil {
		log.Fatal(err)
	}
	if g, err = g.Normalize(grammar.Options{}); err != nil {
		log.Fatal(err)
	}
	if err := g.Write(os.Stdout, grammar.Text); err != nil {
		log.Fatal(err)
	}
	// Output:
	// gindex-grammar 1
	// rule 256 "a" "l"
	// rule 257 256 "a" "b" "a" "r"
	// document "one"
	// text 257 256
	// document "two"
	// text 257 "d" "a"
	// end
}

func ExampleLabels() {
	fmt.Println(grammar.Labels([]grammar.Document{
		{Name: "chr1", Source: "a.fa"},
		{Name: "chrM", Source: "a.fa"},
		{Name: "chr1", Source: "b.fa"},
		{Name: "chr1", Source: "b.fa"},
	}))
	// Output: [a.fa/chr1 chrM b.fa/chr1#1 b.fa/chr1#2]
}
