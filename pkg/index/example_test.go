package index_test

import (
	"bytes"
	"fmt"
	"log"
	"os"

	"gindex/pkg/grammar"
	"gindex/pkg/index"
	"gindex/pkg/repair"
)

// indexOf runs the three stages on one document.
func indexOf(text string) (*index.Index, error) {
	compressor := repair.New(repair.Options{})
	if _, err := compressor.Write([]byte(text)); err != nil {
		return nil, err
	}
	if err := compressor.EndDocument(grammar.Document{Name: "example"}); err != nil {
		return nil, err
	}
	raw, err := compressor.Finish()
	if err != nil {
		return nil, err
	}
	normalized, err := raw.Normalize(grammar.Options{})
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	if err := index.Build(&file, normalized, index.Options{}); err != nil {
		return nil, err
	}
	return index.Load(file.Bytes())
}

func Example() {
	x, err := indexOf("alabaralalabarda")
	if err != nil {
		log.Fatal(err)
	}
	for position, err := range x.Locate([]byte("bar")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(position)
	}
	if err := x.Extract(os.Stdout, 8, 8); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3
	// 11
	// alabarda
}

func ExampleMatches_SkipTo() {
	x, err := indexOf("alabaralalabarda")
	if err != nil {
		log.Fatal(err)
	}
	matches, err := x.SearchFold([]byte("LA"))
	if err != nil {
		log.Fatal(err)
	}
	defer matches.Close()
	fmt.Println(matches.SkipTo(8))
	next := make([]int64, 1)
	if _, err := matches.Read(next); err != nil {
		log.Fatal(err)
	}
	fmt.Println(next)
	// Output:
	// 2 <nil>
	// [9]
}
