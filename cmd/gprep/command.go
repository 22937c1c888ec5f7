package main

import (
	"gindex/cmd/internal/cli"
	"gindex/pkg/grammar"
)

func (o *options) command() *cli.Command {
	return &cli.Command{
		Name:    "gprep",
		Summary: "normalize, merge and convert grammars",
		Usage:   []string{"[OPTION]... [GRAMMAR]..."},
		Description: "Normalize a grammar for `gbuild`. A GRAMMAR is the output of `repair` or of another compressor, " +
			"a normalized grammar or an index. Several become one collection, in order. " +
			"With no GRAMMAR, or for `-`, read standard input.\n\n" +
			"Each byte gets a rule; unused, empty, unary and once-used rules are removed; " +
			"and symbols are numbered by their reversed expansions. The text is never expanded. " +
			"Rules that several grammars share are stored once.\n\n" +
			"For a grammar in two files give `NAME.R`, and `NAME.C` is found beside it. " +
			"The text of an external grammar is one document, named after the file.",
		Flags: append(o.flags(), o.target.Flags()...),
		Examples: []cli.Example{
			{Purpose: "Index a directory.", Command: "repair releases/ | gprep | gbuild > releases.gidx"},
			{Purpose: "Add to an index, without its original files.", Command: "repair v4/ | gprep releases.gidx - | gbuild -o releases.gidx"},
			{Purpose: "Index the output of another RePair, cut into documents.", Command: "gprep --documents lengths.tsv corpus.R | gbuild > corpus.gidx"},
			{Purpose: "Read the rules of an index.", Command: "gprep --to text releases.gidx | less"},
		},
		Formats: grammar.FormatVersions,
		Run:     o.run,
	}
}

func (o *options) flags() []cli.Flag {
	return []cli.Flag{{
		Long: "from", Arg: "FORMAT", Set: cli.String(&o.from),
		Choices: []string{"auto", "native", "text", "navarro", "bigrepair", "sequitur", "mr-repair"},
		Help:    "auto (default), native, text, navarro, bigrepair, sequitur or mr-repair",
		Manual: "Read the grammars as `native`, `text`, `navarro`, `bigrepair`, `sequitur` or `mr-repair`. " +
			"The default, `auto`, decides by content, and refuses when two readings are valid and differ. " +
			"Among several grammars, native ones and indexes are always read as such.",
	}, {
		Long: "documents", Arg: "FILE", Set: cli.Path(&o.documents),
		Help: "cut the text into documents by lines of LENGTH<TAB>NAME",
		Manual: "Cut the whole text into the documents that FILE lists, in lines of LENGTH<TAB>NAME as `gstat --list` prints them. " +
			"The lengths must sum to that of the text. " +
			"In a NAME, `\\\\`, `\\t`, `\\n`, `\\r` and `\\xHH` each stand for one byte.",
	}, {
		Long: "balance", Set: cli.True(&o.balance),
		Help: "make a deep grammar shallow, for fast extraction",
		Manual: "Rewrite the grammar to height O(log n) and size O(G), by the method of Ganardi, Jeż and Lohrey. " +
			"The time of a short extraction then no longer depends on how deep the grammar was.",
	}}
}
