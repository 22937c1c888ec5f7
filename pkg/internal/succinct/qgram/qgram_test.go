package qgram

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gindex/pkg/internal/succinct/internal/stored"
)

func TestAgainstSortedStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for _, n := range []int{0, 1, bucketSize, bucketSize + 1, 2000} {
		for _, alphabet := range []int{1, 2, 256} {
			word := func() string {
				w := make([]byte, rng.IntN(MaxLength+1))
				for i := range w {
					w[i] = byte(rng.IntN(alphabet))
				}
				return string(w)
			}
			words, probes := make([]string, n), []string{""}
			for i := range words {
				words[i] = word()
				probes = append(probes, word(), words[i], words[i][:len(words[i])/2])
			}
			slices.Sort(words)
			check(t, slices.Compact(words), probes)
		}
	}
}

func check(t *testing.T, words, probes []string) {
	t.Helper()
	grams := make([]Gram, len(words))
	for i, w := range words {
		grams[i] = Cut([]byte(w+"surplus"), len(w))
	}
	if !slices.IsSortedFunc(grams, Compare) {
		t.Fatal("grams do not sort as strings do")
	}
	built := New(grams)
	d := stored.Reload(t, built.Write, Read)
	for i, want := range grams {
		if got := d.Get(i); got != want {
			t.Fatalf("Get(%d) = %q, want %q", i, got.Bytes(), want.Bytes())
		}
	}
	for _, prefix := range probes {
		wantLo, _ := slices.BinarySearch(words, prefix)
		wantHi := wantLo
		for wantHi < len(words) && strings.HasPrefix(words[wantHi], prefix) {
			wantHi++
		}
		if lo, hi := d.Find([]byte(prefix)); lo != wantLo || hi != wantHi {
			t.Fatalf("Find(%q) = %d to %d, want %d to %d", prefix, lo, hi, wantLo, wantHi)
		}
	}
}

func TestHuffmanIsOptimal(t *testing.T) {
	h := newHuffman([256]int{45, 13, 12, 16, 9, 5})
	if got := h.lengths[:7]; !slices.Equal(got, []byte{1, 3, 3, 3, 4, 4, 0}) {
		t.Fatalf("code lengths %v", got)
	}
}

func TestHuffmanLimitsLengths(t *testing.T) {
	var frequencies [256]int
	for b := range frequencies {
		frequencies[b] = 1 << (b % 40)
	}
	h := newHuffman(frequencies)
	for b, length := range h.lengths {
		if got := h.decode(uint64(h.codes[b]) | ^uint64(0)<<length); length == 0 || got != (decoded{byte(b), length}) {
			t.Fatalf("byte %d of length %d decodes as %v", b, length, got)
		}
	}
}
