package order_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gindex/pkg/internal/cfg"
	"gindex/pkg/internal/cfgtest"
	"gindex/pkg/internal/order"
	"gindex/pkg/internal/rewrite"
)

// small is a, b, X → ab, Y → XX and the start YY, in documents of 4 bytes.
func small() *cfg.Normal {
	return &cfg.Normal{
		Rules:      cfg.Rules{Bounds: []uint32{0, 0, 0, 2, 4, 6}, Symbols: []cfg.Symbol{0, 1, 2, 2, 3, 3}},
		Terminals:  []cfg.Terminal{{Symbol: 0, Byte: 'a'}, {Symbol: 1, Byte: 'b'}},
		Lengths:    []int64{1, 1, 2, 4, 8},
		Collection: cfg.Collection{Documents: []cfg.Document{{Length: 4}, {Length: 4}}},
	}
}

func TestCheckNamesEachFault(t *testing.T) {
	if err := order.Check(small()); err != nil {
		t.Fatal(err)
	}
	for want, damage := range map[string]func(g *cfg.Normal){
		"no start rule":          func(g *cfg.Normal) { g.Rules = cfg.Rules{} },
		"end to end":             func(g *cfg.Normal) { g.Rules.Bounds[2] = 5 },
		"one symbol":             func(g *cfg.Normal) { g.Rules.Bounds[3] = 1 },
		"is empty":               func(g *cfg.Normal) { g.Terminals = g.Terminals[:1] },
		"out of order":           func(g *cfg.Normal) { g.Terminals[1].Byte = 'a' },
		"misplaced":              func(g *cfg.Normal) { g.Terminals = append(g.Terminals, cfg.Terminal{Symbol: 99, Byte: 'c'}) },
		"undefined or the start": func(g *cfg.Normal) { g.Rules.Symbols[0] = 4 },
		"used 1 times":           func(g *cfg.Normal) { g.Rules.Symbols[2] = 0 },
		"used 0 times":           func(g *cfg.Normal) { g.Rules.Symbols[0] = 1 },
		"cycle":                  func(g *cfg.Normal) { g.Rules.Symbols = []cfg.Symbol{0, 3, 2, 1, 2, 3} },
		"stored lengths":         func(g *cfg.Normal) { g.Lengths[2] = 3 },
		"ends inside":            func(g *cfg.Normal) { g.Documents[0].Length, g.Documents[1].Length = 3, 5 },
		"cover 4 bytes":          func(g *cfg.Normal) { g.Documents = g.Documents[:1] },
		"runs past":              func(g *cfg.Normal) { g.Documents[1].Length = 1<<63 - 1 },
		"negative":               func(g *cfg.Normal) { g.Documents[0].Length = -1 },
		"lower-case":             func(g *cfg.Normal) { g.Documents[0].Lower = []cfg.Span{{Start: 2, End: 5}} },
		"reversed expansions":    func(g *cfg.Normal) { g.Rules.Symbols[0], g.Rules.Symbols[1] = 1, 0 },
	} {
		g := small()
		damage(g)
		if err := order.Check(g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Swapping two symbols of a rule keeps the structure and may break the order.
func TestCheckAgainstSortedExpansions(t *testing.T) {
	everyBudget(t, func(t *testing.T) {
		refused := 0
		for seed := range uint64(600) {
			g := rewrite.Sort(rewrite.Reduce(cfgtest.Random(seed)), 1)
			right := g.Right(cfg.Symbol(rand.New(rand.NewPCG(seed, 1)).IntN(max(int(g.Start()), 1))))
			slices.Reverse(right[:min(len(right), 2)])
			err := order.Check(g)
			if sorted := slices.IsSorted(naiveRows(g)); sorted != (err == nil) {
				t.Fatalf("seed %d: sorted is %v, and Check gave %v", seed, sorted, err)
			}
			if err != nil {
				refused++
			}
		}
		if refused == 0 {
			t.Error("no swap broke the order")
		}
	})
}
