package collection_test

import (
	"fmt"
	"log"
	"strings"

	"gindex/pkg/collection"
	"gindex/pkg/repair"
)

func Example() {
	fasta := strings.NewReader(">chr1 the first\nGATTaca\nGATTACA\n>chrM\nACGT\n")
	inputs, err := collection.Find([]string{"-"}, collection.Options{FASTA: true, Stdin: fasta})
	if err != nil {
		log.Fatal(err)
	}
	compressor := repair.New(repair.Options{FASTA: true})
	if err := inputs.Read(compressor); err != nil {
		log.Fatal(err)
	}
	g, err := compressor.Finish()
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range g.Documents() {
		fmt.Println(d.Name, d.Length, d.Lower)
	}
	// Output:
	// chr1 14 [{4 7}]
	// chrM 4 []
}
