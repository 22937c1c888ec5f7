package main

import (
	"gindex/cmd/internal/cli"
	"gindex/cmd/internal/output"
	"gindex/pkg/grammar"
)

func (o *options) command() *cli.Command {
	return &cli.Command{
		Name:    "gbuild",
		Summary: "build an index from a normalized grammar",
		Usage:   []string{"[OPTION]... [NORMALIZED]"},
		Description: "Build an index from the normalized grammar that `gprep` writes. " +
			"With no NORMALIZED, or for `-`, read standard input.\n\n" +
			"The index holds the whole collection: `glocate` searches it, `gextract` gives the text back, " +
			"and `gprep` gives the grammar back. The text is never expanded. " +
			"For a very deep grammar, a warning suggests `gprep --balance`.",
		Flags: append([]cli.Flag{
			output.Flag(&o.output, "the index"),
			{
				Long: "layout", Arg: "LAYOUT", Choices: []string{"fast", "compact"}, Set: cli.String(&o.index.Layout),
				Help: "fast (default), or compact for the smallest file",
				Manual: "`fast`, the default, runs the algorithm of Claude, Navarro and Pacheco on flat arrays. " +
					"`compact` is their succinct structure, which is smaller and slower. Both give the same answers.",
			},
		}, o.variantFlags()...),
		Examples: []cli.Example{
			{Purpose: "Index a directory.", Command: "repair releases/ | gprep | gbuild > releases.gidx"},
			{Purpose: "Make a smaller index from an existing one.", Command: "gprep releases.gidx | gbuild --layout compact -o small.gidx"},
			{Purpose: "Try the variant with q-grams.", Command: "gprep releases.gidx |\n  gbuild --layout compact --search qgram --expand smp -o qgram.gidx"},
		},
		Formats: grammar.FormatVersions,
		Run:     o.run,
	}
}

func (o *options) variantFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Variants of the compact layout",
		Long:  "search", Arg: "HOW", Choices: []string{"binary", "patricia", "qgram"}, Set: cli.String(&o.index.Search),
		Help: "find rows and columns by patricia (default), binary or qgram",
		Manual: "How the ranges of rows and columns are found: by `binary` search, " +
			"with sampled `patricia` trees (the default), or with a `qgram` dictionary.",
	}, {
		Long: "sample", Arg: "N", Set: cli.Int(&o.index.Sample, 4, 64),
		Help: "put every Nth string in the Patricia trees, 4 to 64 (default 64)",
	}, {
		Long: "qgram", Arg: "Q", Set: cli.Int(&o.index.QGram, 2, 12),
		Help: "use q-grams of Q bytes, 2 to 12 (default 8)",
	}, {
		Long: "expand", Arg: "HOW", Choices: []string{"dfs", "trie", "smp"}, Set: cli.String(&o.index.Expand),
		Help: "expand rules by dfs (default), trie or smp",
		Manual: "How prefixes and suffixes of rules are expanded: by `dfs` (the default), " +
			"by a `trie` of the leftmost and of the rightmost paths, whose time does not depend on the height, " +
			"or by `smp`, which needs `--search qgram`.",
	}, {
		Long: "descend", Arg: "HOW", Choices: []string{"rank", "binary"}, Set: cli.String(&o.index.Descend),
		Help:   "find where an extraction starts by rank (default) or binary",
		Manual: "How extraction finds its leaf: by `rank` on the leaves' positions (the default), or by `binary` search among children.",
	}, {
		Long: "inverse-step", Arg: "T", Set: cli.Int(&o.index.InverseStep, 1, 1<<16),
		Help:   "sample the permutation's inverse every T steps (default 32)",
		Manual: "Sample the inverse of the permutation every T steps, 1 to 65536. This is the paper's 1/epsilon. The default is 32.",
	}}
}
