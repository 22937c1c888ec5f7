package conformance

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomText(r *rand.Rand, alphabet string, length int) []byte {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return text
}

// revisions returns documents that each differ from the last by a few edits.
func revisions(r *rand.Rand, alphabet string, length, count int) (documents [][]byte) {
	text := randomText(r, alphabet, length)
	for range count {
		documents = append(documents, bytes.Clone(text))
		for range r.IntN(4) {
			at := r.IntN(len(text) + 1)
			text = slices.Replace(text, at, min(at+r.IntN(4), len(text)), randomText(r, alphabet, r.IntN(5))...)
		}
		if r.IntN(8) == 0 {
			documents = append(documents, nil)
		}
	}
	return documents
}

func fibonacci(length int) []byte {
	a, b := []byte("a"), []byte("ab")
	for len(b) < length {
		a, b = b, slices.Concat(b, a)
	}
	return b
}

func runs(r *rand.Rand, count int) (text []byte) {
	for range count {
		text = append(text, bytes.Repeat(randomText(r, "\x00aA\xff", 1), 1+r.IntN(150))...)
	}
	return text
}

// phrases returns text whose words share long beginnings and endings.
func phrases(r *rand.Rand, count int) (text []byte) {
	const common = "-- the same forty bytes, over and over --"
	for range count {
		text = append(append(text, common[r.IntN(3):]...), randomText(r, "xyzXYZ\n", 1+r.IntN(4))...)
	}
	return text
}

func everyByte() string {
	var all [256]byte
	for i := range all {
		all[i] = byte(i)
	}
	return string(all[:])
}

// collections returns one collection of each shape, of about scale kilobytes.
func collections(r *rand.Rand, scale int) map[string][][]byte {
	return map[string][][]byte{
		"genomes":    revisions(r, "ACGT", 100*scale, 12),
		"revisions":  revisions(r, "abcABC[@` \n", 200, 6*scale),
		"all bytes":  append(revisions(r, everyByte(), 200*scale, 5), []byte(everyByte())),
		"noise":      {randomText(r, "abAB", 1000*scale)},
		"runs":       {runs(r, 7*scale), bytes.Repeat([]byte{'a'}, 300*scale), nil, runs(r, 7*scale)},
		"fibonacci":  {fibonacci(700 * scale), fibonacci(50)},
		"phrases":    {phrases(r, 12*scale), phrases(r, 12*scale)},
		"tiny":       bytes.Split(randomText(r, "ab\n|", 600*scale), []byte("|")),
		"duplicates": slices.Repeat([][]byte{randomText(r, "ab\n", 100)}, 10*scale),
	}
}

// checkRandomly tries pieces of the text, as they are and with a byte changed.
func (s *subject) checkRandomly(r *rand.Rand, trials int) {
	s.checkWhole()
	for trial := range trials {
		length := min(1+r.IntN([]int{3, 12, 20, 70, 400}[trial%5]), len(s.text))
		at := r.IntN(len(s.text) - length + 1)
		s.checkRange(at, length)
		pattern := bytes.Clone(s.text[at : at+length])
		s.checkSearch(pattern)
		if trial%3 == 0 {
			s.checkFold(pattern)
		}
		pattern[r.IntN(length)] = s.text[r.IntN(len(s.text))]
		s.checkLocate(pattern)
	}
}

func TestEveryVariant(t *testing.T) {
	for shape, documents := range collections(rand.New(rand.NewPCG(1, 1)), 2) {
		t.Run(shape, func(t *testing.T) {
			t.Parallel()
			g := compress(t, documents)
			for i, o := range variants() {
				t.Run(name(o), func(t *testing.T) {
					newSubject(t, g, o, documents).checkRandomly(rand.New(rand.NewPCG(2, uint64(i))), 5)
				})
			}
		})
	}
}

// These are large enough for the range structure, the samples and the streamed
// extraction to come into play.
func TestLargerCollections(t *testing.T) {
	for shape, documents := range collections(rand.New(rand.NewPCG(3, 3)), 80) {
		t.Run(shape, func(t *testing.T) {
			t.Parallel()
			g := compress(t, documents)
			newSubject(t, g, layouts[0], documents).checkRandomly(rand.New(rand.NewPCG(4, 4)), 100)
			newSubject(t, g, layouts[1], documents).checkRandomly(rand.New(rand.NewPCG(5, 5)), 10)
		})
	}
}
