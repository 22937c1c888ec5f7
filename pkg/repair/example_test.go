package repair_test

import (
	"fmt"
	"io"
	"log"

	"gindex/pkg/grammar"
	"gindex/pkg/repair"
)

func Example() {
	c := repair.New(repair.Options{})
	for _, word := range []string{"alabarda", "alabaralalabarda"} {
		if _, err := io.WriteString(c, word); err != nil {
			log.Fatal(err)
		}
		if err := c.EndDocument(grammar.Document{Name: word + ".txt"}); err != nil {
			log.Fatal(err)
		}
	}
	g, err := c.Finish()
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range g.Documents() {
		fmt.Println(d.Name, d.Length)
	}
	// Output:
	// alabarda.txt 8
	// alabaralalabarda.txt 16
}
