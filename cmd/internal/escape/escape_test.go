package escape

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestName(t *testing.T) {
	for name, want := range map[string]string{
		"a b:é\ufffd":    "a b:é\ufffd",
		"a\\n\t\n\r":     `a\\n\t\n\r`,
		"\x00\x1b\xffz":  `\x00\x1b\xffz`,
		"\u0085\u2028.c": `\xc2\x85\xe2\x80\xa8.c`,
	} {
		if got := Name(name); got != want || Line(got) != got {
			t.Errorf("Name(%q) = %s, want %s", name, got, want)
		}
	}
	if typed := `dir\file\xg1\`; Unescape(typed) != typed {
		t.Errorf("Unescape(%s) = %q", typed, Unescape(typed))
	}
}

func FuzzNames(f *testing.F) {
	for _, seed := range []string{"", `\x41"`, "a\tb\n", "\xff\xe2\x80", "\u2029\x7f😀"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if field := Name(name); Unescape(field) != name || !utf8.ValidString(field) || strings.ContainsFunc(field, breaksLine) {
			t.Fatalf("Name gave %q", field)
		}
		var got struct {
			Name  string
			Exact []byte `json:"name_base64"`
		}
		object := append(AppendJSON([]byte("{"), "name", name), '}')
		if err := json.Unmarshal(object, &got); err != nil || !utf8.Valid(object) || got.Name != string([]rune(name)) {
			t.Fatalf("%s: %v", object, err)
		}
		if valid := utf8.ValidString(name); valid && got.Exact != nil || !valid && string(got.Exact) != name {
			t.Fatalf("%s has the wrong exact bytes", object)
		}
	})
}
