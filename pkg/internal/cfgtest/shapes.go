package cfgtest

import (
	"math/rand/v2"
	"slices"

	"gindex/pkg/internal/cfg"
)

// A Shape is a family of grammars that defeats some simple method.
type Shape struct {
	Name string
	// Make returns a grammar of O(size) symbols. Its text is short if size is.
	Make func(size int) *cfg.Raw
}

// Shapes returns the families. Every rule of a chain is used twice, so that
// normalizing keeps its height.
func Shapes() []Shape {
	left := func(_ int, s, letter cfg.Symbol) []cfg.Symbol { return []cfg.Symbol{s, letter} }
	right := func(_ int, s, letter cfg.Symbol) []cfg.Symbol { return []cfg.Symbol{letter, s} }
	zigzag := func(i int, s, letter cfg.Symbol) []cfg.Symbol {
		return [][]cfg.Symbol{{s, letter}, {letter, s}}[i%2]
	}
	return []Shape{
		{"left chain", chain(left, 1)}, {"right chain", chain(right, 1)}, {"zigzag chain", chain(zigzag, 1)},
		{"random left chain", chain(left, 4)}, {"random zigzag chain", chain(zigzag, 4)},
		{"two spellings", twoSpellings}, {"Fibonacci", words(fibonacci)}, {"Thue-Morse", words(thueMorse)},
		{"equal symbols", equalSymbols}, {"equal documents", equalDocuments},
	}
}

func chain(grow func(i int, s, letter cfg.Symbol) []cfg.Symbol, letters int) func(int) *cfg.Raw {
	return func(size int) *cfg.Raw {
		b, rng := New(), rand.New(rand.NewPCG(1, 0))
		links := []cfg.Symbol{'x'}
		for i := range size {
			links = append(links, b.Rule(grow(i, links[i], 'a'+cfg.Symbol(rng.IntN(letters)))...))
		}
		return b.Document(links...)
	}
}

// longest returns a bound on the strings of a shape: small enough to expand for
// a small size, and near the limit of the text otherwise.
func longest(size int) int64 {
	if size <= 1000 {
		return int64(size)
	}
	return cfg.MaxText / 4 / int64(size)
}

// twoSpellings writes (ab)^k as such and as a(ba)^(k-1)b, which share no rule.
func twoSpellings(size int) *cfg.Raw {
	b := New()
	ab, ba := b.Rule('a', 'b'), b.Rule('b', 'a')
	shifted := []cfg.Symbol{'a', 'b'}
	for b.lengths[ab] < 1<<50 && (size > 1000 || b.lengths[ab] < int64(size)) {
		shifted = slices.Insert(shifted, 1, ba)
		ab, ba = b.Rule(ab, ab), b.Rule(ba, ba)
	}
	other := b.Rule(shifted...)
	b.Document('x', ab, 'z')
	b.Document('x', other, 'y')
	return b.Document('x', other)
}

func fibonacci(b *Builder, x, y cfg.Symbol) (cfg.Symbol, cfg.Symbol) { return b.Rule(x, y), x }
func thueMorse(b *Builder, x, y cfg.Symbol) (cfg.Symbol, cfg.Symbol) {
	return b.Rule(x, y), b.Rule(y, x)
}

// words writes random words of a recurrence, each both as itself and with its
// letters grouped another way.
func words(next func(b *Builder, x, y cfg.Symbol) (cfg.Symbol, cfg.Symbol)) func(int) *cfg.Raw {
	return func(size int) *cfg.Raw {
		b, rng := New(), rand.New(rand.NewPCG(1, 0))
		var pool []cfg.Symbol
		for x, y := cfg.Symbol('a'), cfg.Symbol('b'); b.lengths[x] < longest(size); x, y = next(b, x, y) {
			pool = append(pool, x, y, b.regroup(x))
		}
		start := make([]cfg.Symbol, size)
		for i := range start {
			start[i] = pool[rng.IntN(len(pool))]
		}
		return b.Document(start...)
	}
}

// regroup turns (xy)z into x(yz).
func (b *Builder) regroup(s cfg.Symbol) cfg.Symbol {
	if s < cfg.FirstRule || b.Rules.Right(int(s - cfg.FirstRule))[0] < cfg.FirstRule {
		return s
	}
	outer := b.Rules.Right(int(s - cfg.FirstRule))
	inner := b.Rules.Right(int(outer[0] - cfg.FirstRule))
	return b.Rule(inner[0], b.Rule(inner[1], outer[1]))
}

func equalSymbols(size int) *cfg.Raw {
	b := New()
	long := b.Rule(slices.Repeat([]cfg.Symbol{b.Rule('a', 'b')}, size)...)
	return b.Document(long, 'c', long)
}

func equalDocuments(size int) *cfg.Raw {
	b := New()
	word := b.Rule('w', 'o', 'r', 'd')
	document := slices.Repeat([]cfg.Symbol{word, word, word, ' '}, 5)
	for range size / len(document) {
		b.Document(document...)
	}
	return &b.Raw
}
