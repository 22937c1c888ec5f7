package region

import (
	"fmt"
	"strings"
	"testing"
)

var documents = []Document{
	{Label: "a", Name: "a", Length: 2000},
	{Label: "b", Name: "b", Length: 10},
	{Label: "b:1-5", Name: "b:1-5", Length: 10},
	{Label: "c:x", Name: "c:x", Source: "c.fa", Length: 10},
	{Label: "empty", Name: "empty"},
	{Label: "s.fa/chr1", Name: "chr1", Source: "s.fa", Length: 10},
	{Label: "t.fa/chr1", Name: "chr1", Source: "t.fa", Length: 10},
	{Label: "two\nlines", Name: "two\nlines", Length: 10},
	{Label: "{x}", Name: "{x}", Length: 10},
	{Label: "7+7", Name: "7+7", Length: 10},
	{Label: "#a 1 2 ", Name: "#a 1 2 ", Length: 10},
}

func (r Region) String() string {
	s := fmt.Sprintf("%d[%d,%d)%c", r.Document, r.Start, r.End, "wcb"[r.Form])
	if r.Clipped {
		s += "!"
	}
	return s
}

// Each outcome is DOCUMENT[START,END) with the form and ! if clipped, or part of an error.
var specs = map[string]string{
	"a": "0[0,2000)w", "{a}": "0[0,2000)w", "a:": "0[0,2000)c", "a:0": "0[0,2000)c",
	"a:3": "0[2,2000)c", "a:3-": "0[2,2000)c", "a:+3": "0[2,2000)c", "a:-5": "0[0,5)c", "a:3-3": "0[2,3)c",
	"a:1,000-1.5k": "0[999,1500)c", "a:1e3-1G": "0[999,2000)c!", "a:2000": "0[1999,2000)c",
	"a:5+10": "0[5,15)b", "a:2000+0": "0[2000,2000)b", "a:1999+99999999999999999999999": "0[1999,2000)b!",
	"1995+10": "-1[1995,2005)b", "empty": "4[0,0)w", "empty:0+0": "4[0,0)b",
	"c:x": "3[0,10)w", "c:x:2": "3[1,10)c", "c.fa/c:x": "3[0,10)w", "t.fa/chr1:1+1": "6[1,2)b",
	"{b:1-5}": "2[0,10)w", "{b}:1-5": "1[0,5)c", "b:1-5:2-3": "2[1,3)c",
	"two\nlines": "7[0,10)w", `two\nlines:1-2`: "7[0,2)c", "{x}": "8[0,10)w", "{{x}}:2": "8[1,10)c", "{7+7}": "9[0,10)w",

	"b:1-5": "write {b:1-5} for", "7+7": "ambiguous", "chr1:1-2": "one of s.fa/chr1, t.fa/chr1",
	"a:2001": "past the end", "a:2000+1": "past the end", "a:2001+0": "past the end", "9999+1": "past the end",
	"empty:1-1": "past the end", "a:0-4": "counts from 1", "a:3-2": "ends before", "a:x": "not a range",
	"a:1.5": "not a range", "a:-": "not a range", "a:1+": "not a range", "a:-1+2": "not a range", "{a}:1-2-3": "not a range",
	"z": "no such document", "": "no such document", "z:1-2": "no such document", "{a": "no such document", "1-5": "OFFSET+LENGTH",
}

func TestResolve(t *testing.T) {
	c := NewCatalog(documents)
	for spec, want := range specs {
		r, err := c.Resolve(spec)
		if err == nil && (r.String() != want || r.Title != spec) || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %s", spec, r, err, want)
		}
	}
}

var files = map[string]string{
	"":                                    "[]",
	"\xef\xbb\xbfa:1-2\r\n\r\n b \r\nc:x": "[0[0,2)c 1[0,10)w 3[0,10)w]",
	"\xff\xfeb\x00\r\x00\n\x00":           "[1[0,10)w]",
	"# remark\ntrack name=x\nbrowser position a:1-2\na\t0\t2\tname\t0\t-\nb 3 99\n#a\t1\t2\n": "[0[0,2)c 1[3,10)c!]",
	"#a 1 2 \n#a 1 2 \t1\t2\ntwo\\nlines\t1\t1\n":                                             "[10[0,10)w 10[1,2)c 7[1,1)c]",
	"# number=2 length=3 file=x\n0,2\n1999,2001\n":                                            "[-1[0,3)b -1[1999,2002)b]",
	"# number=2 length=3 file=x\n0,2\n":                                                       "says 2 intervals, but 1",
	"# number=1 length=3 file=x\nabc":                                                         "line 2: abc: not a Pizza&Chili",
	"a\nz\n":                                                                                  "line 2: z: no such document",
	"a\t5\t4\n":                                                                               "ends before",
	"a\t-5\t4\n":                                                                              "not a BED row",
	"chrom\tstart\tend\na\t1\t2\n":                                                            "not a BED row",
	"\x1f\x8b\x08":                                                                            "compressed",
}

func TestResolveFile(t *testing.T) {
	c := NewCatalog(documents)
	for file, want := range files {
		regions, err := c.ResolveFile([]byte(file))
		if err == nil && fmt.Sprint(regions) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %s", file, regions, err, want)
		}
	}
}

func checkInside(t *testing.T, c *Catalog, r Region) {
	t.Helper()
	length := c.length
	if r.Document != Collection {
		length = c.documents[r.Document].Length
	}
	if r.Start < 0 || r.Start > r.End || r.End > length {
		t.Fatalf("%v is not inside %d bytes", r, length)
	}
}

// FuzzRegion also checks that every name, however odd, can be asked for in braces.
func FuzzRegion(f *testing.F) {
	for spec := range specs {
		f.Add(spec)
	}
	c := NewCatalog(documents)
	f.Fuzz(func(t *testing.T, spec string) {
		if r, err := c.Resolve(spec); err == nil {
			checkInside(t, c, r)
		}
		odd := NewCatalog([]Document{{Label: spec + "x", Length: 1}, {Label: spec, Length: 5}})
		if r, err := odd.Resolve("{" + spec + "}:1+2"); err != nil || r.String() != "1[1,3)b" {
			t.Fatalf("got %v, %v", r, err)
		}
	})
}

func FuzzRegionFile(f *testing.F) {
	for file := range files {
		f.Add([]byte(file))
	}
	c := NewCatalog(documents)
	f.Fuzz(func(t *testing.T, file []byte) {
		regions, _ := c.ResolveFile(file)
		for _, r := range regions {
			checkInside(t, c, r)
		}
	})
}
