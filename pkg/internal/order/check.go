package order

import (
	"errors"
	"fmt"
	"slices"

	"gindex/pkg/internal/cfg"
)

// Check verifies every invariant of cfg.Normal, on untrusted content. It costs
// CheckStructure and about one comparison of expansions per symbol.
func Check(g *cfg.Normal) error {
	if err := CheckStructure(g); err != nil {
		return err
	}
	return CheckOrder(g)
}

// CheckOrder verifies the numbering of a grammar that passes CheckStructure.
func CheckOrder(g *cfg.Normal) error {
	d := newDAG(g, mirror(g), byLength(g))
	w := d.newWalker(1)
	var hard [][]item
	for s := 1; s < len(d.nodes); s++ {
		a, b := &d.nodes[s-1], &d.nodes[s]
		if a.key < b.key {
			continue
		}
		x, y := item{slot: a.slot, end: a.end}, item{slot: b.slot, end: b.end}
		if place, ok := w.place(x, y); !ok {
			hard = extendStretch(hard, x, y)
		} else if place > samePlace {
			return errOrder
		}
	}
	if len(hard) > 0 {
		d.halveTies(hard, newPool(0))
	}
	for _, stretch := range hard {
		if !slices.IsSortedFunc(stretch, func(x, y item) int { return int(x.slot) - int(y.slot) }) {
			return errOrder
		}
	}
	return nil
}

var errOrder = errors.New("the symbols are not numbered by their reversed expansions")

// extendStretch adds two neighbours to a list of disjoint stretches of rows.
func extendStretch(stretches [][]item, x, y item) [][]item {
	if last := len(stretches) - 1; last >= 0 && stretches[last][len(stretches[last])-1] == x {
		stretches[last] = append(stretches[last], y)
		return stretches
	}
	return append(stretches, []item{x, y})
}

// CheckStructure verifies, in O(G) time, every invariant of cfg.Normal but the
// order of the symbols. What passes is safe to walk, sort and index.
func CheckStructure(g *cfg.Normal) error {
	lengths, err := Lengths(g)
	if err == nil && !slices.Equal(lengths, g.Lengths) {
		return errors.New("the stored lengths are not those of the rules")
	}
	return err
}

// Lengths is CheckStructure for a grammar whose Lengths are yet to be filled in.
func Lengths(g *cfg.Normal) ([]int64, error) {
	if g.Rules.Len() == 0 {
		return nil, errors.New("no start rule")
	}
	if err := g.Rules.CheckBounds(); err != nil {
		return nil, err
	}
	if err := checkTerminals(g); err != nil {
		return nil, err
	}
	if err := checkUses(g); err != nil {
		return nil, err
	}
	lengths, err := measure(g)
	if err != nil {
		return nil, err
	}
	return lengths, g.CheckDocuments(g.Right(g.Start()), lengths)
}

func checkTerminals(g *cfg.Normal) error {
	rest := g.Terminals
	for s := range g.Start() {
		switch size := len(g.Right(s)); {
		case size == 1:
			return fmt.Errorf("rule %d has one symbol", s)
		case size > 1:
		case len(rest) == 0 || rest[0].Symbol != s:
			return fmt.Errorf("rule %d is empty", s)
		case len(rest) > 1 && rest[0].Byte >= rest[1].Byte:
			return fmt.Errorf("terminal %d is out of order", s)
		default:
			rest = rest[1:]
		}
	}
	if len(rest) > 0 {
		return fmt.Errorf("terminal %d is misplaced", rest[0].Symbol)
	}
	return nil
}

func checkUses(g *cfg.Normal) error {
	uses := make([]uint8, g.Start())
	for slot, s := range g.Rules.Symbols {
		if int(s) >= len(uses) {
			return fmt.Errorf("slot %d holds symbol %d, which is undefined or the start", slot, s)
		}
		uses[s] = min(uses[s]+1, 2)
	}
	for s, count := range uses {
		if count == 0 || count == 1 && len(g.Rules.Right(s)) > 0 {
			return fmt.Errorf("rule %d is used %d times", s, count)
		}
	}
	return nil
}

func measure(g *cfg.Normal) ([]int64, error) {
	order := g.BottomUp()
	if len(order) < g.Rules.Len() {
		return nil, errors.New("the rules form a cycle")
	}
	lengths := make([]int64, len(order))
	for _, t := range g.Terminals {
		lengths[t.Symbol] = 1
	}
	for _, s := range order {
		if lengths[s] += cfg.RunLength(g.Right(s), lengths); lengths[s] > cfg.MaxText {
			return nil, cfg.ErrTextTooLong
		}
	}
	return lengths, nil
}
