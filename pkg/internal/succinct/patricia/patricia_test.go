package patricia

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gindex/pkg/internal/succinct/internal/stored"
)

func TestAgainstScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for round := range 300 {
		alphabet := []string{"ab", "\x00\x01\xff", "acgt\x80"}[round%3]
		stem := strings.Repeat("a", []int{0, 0, firstLook - 2, 100, Depth - 3}[round%5])
		word := func() string {
			w := []byte(stem[:len(stem)*min(rng.IntN(8), 1)])
			for range rng.IntN(7) {
				w = append(w, alphabet[rng.IntN(len(alphabet))])
			}
			return string(w)
		}
		words := make([]string, 1+rng.IntN(60))
		for i := range words {
			words[i] = word()
		}
		slices.Sort(words)
		built := New(len(words), func(dst []byte, i, limit int) []byte {
			return append(dst, words[i][:min(limit, len(words[i]))]...)
		})
		tree := stored.Reload(t, built.Write, Read)
		for range 100 {
			key := word()
			checkKey(t, &tree, words, key[:min(len(key), Depth)])
		}
	}
}

func checkKey(t *testing.T, tree *Tree, words []string, key string) {
	t.Helper()
	wantLo, _ := slices.BinarySearch(words, key)
	wantHi := wantLo
	for wantHi < len(words) && strings.HasPrefix(words[wantHi], key) {
		wantHi++
	}
	looks := 0
	lo, hi := tree.Find([]byte(key), func(i int) (matched, next int) {
		looks++
		for matched < min(len(key), len(words[i])) && key[matched] == words[i][matched] {
			matched++
		}
		return matched, byteAt([]byte(words[i]), matched)
	})
	if lo != wantLo || hi != wantHi || looks != 1 {
		t.Fatalf("%q in %q: %d to %d after %d looks, want %d to %d", key, words, lo, hi, looks, wantLo, wantHi)
	}
}
