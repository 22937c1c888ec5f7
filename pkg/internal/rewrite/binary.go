package rewrite

import "gindex/pkg/internal/cfg"

// Binary returns a grammar whose rules are all used and have two symbols each.
// A longer rule becomes a tree of logarithmic height. The start rule stays flat.
func Binary(raw *cfg.Raw) (*cfg.Raw, error) {
	alias := aliases(raw)
	uses := countUses(raw, alias)
	out := &cfg.Raw{Collection: raw.Collection}
	renamed := make([]cfg.Symbol, len(alias))
	var run []cfg.Symbol
	for s := range cfg.Symbol(len(alias)) {
		if s < cfg.FirstRule {
			renamed[s] = s
		} else if uses[s] > 0 {
			run = translate(run[:0], right(raw, s), alias, renamed)
			renamed[s] = addTree(out, run)
		}
	}
	out.Start = translate(nil, raw.Start, alias, renamed)
	return fitting(out)
}

// translate appends to dst the new names of the nonempty symbols of a run.
func translate(dst, run, alias, renamed []cfg.Symbol) []cfg.Symbol {
	for _, s := range run {
		if s = alias[s]; s != none {
			dst = append(dst, renamed[s])
		}
	}
	return dst
}

// addTree pairs up a run, level by level and in place, and returns the root.
func addTree(raw *cfg.Raw, run []cfg.Symbol) cfg.Symbol {
	for len(run) > 1 {
		run = pairUp(raw, run[:0], run)
	}
	return run[0]
}

// pairUp appends to dst a new rule for each two symbols of run, and the odd one out.
func pairUp(raw *cfg.Raw, dst, run []cfg.Symbol) []cfg.Symbol {
	for ; len(run) > 1; run = run[2:] {
		dst = append(dst, add(raw, run[0], run[1]))
	}
	return append(dst, run...)
}

func fitting(raw *cfg.Raw) (*cfg.Raw, error) {
	if !raw.Fits() {
		return nil, cfg.ErrTooLarge
	}
	return raw, nil
}
