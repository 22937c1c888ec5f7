package main

import (
	"math"

	"gindex/cmd/internal/cli"
	"gindex/pkg/grammar"
)

const description = "Writes the text that INDEX holds. With no REGION that is the whole collection: the documents end to end, " +
	"or FASTA with whole headers for a FASTA index. A REGION is NAME, [NAME:]OFFSET+LENGTH (0-based, as glocate prints) " +
	"or NAME:FROM-TO (1-based and inclusive, as in samtools)." + `

With no INDEX, or for ` + "`-`" + `, the index is read from standard input. All regions are checked before any is written.`

const regionsHelp = "`NAME`\tOne document.\n" +
	"`NAME:OFFSET+LENGTH`\tRaw bytes with nothing added, counted from 0 in the document.\n" +
	"`OFFSET+LENGTH`\tThe same, counted in all documents laid end to end.\n" +
	"`NAME:FROM-TO`\tCounted from 1, both ends included. `NAME:FROM`, `NAME:FROM-` and `NAME:-TO` leave an end open.\n" +
	"\n" +
	"A FASTA index answers `NAME` and `NAME:FROM-TO` with the record that `samtools faidx` prints, in the original case. " +
	"Numbers may be written as 1,500,000, 1.5M or 15e5. An end past the document is clipped with a warning, and a start past it is an error.\n" +
	"\n" +
	"A name may hold colons. Where a region could be read in two ways, put the name in braces: `{chr1:1-5}` or `{chr1}:1-5`. " +
	"A name that several documents share is an error, which lists the labels that tell them apart: `SOURCE/NAME` or `NAME#2`. " +
	"A name may also be written with the backslash escapes of `gstat --list`."

func (o *options) command() *cli.Command {
	return &cli.Command{
		Name:        "gextract",
		Summary:     "write documents or ranges of the text in an index",
		Usage:       []string{"[OPTION]... [INDEX [REGION]...]"},
		Description: description,
		Flags:       o.flags(),
		Sections:    []cli.Section{{Title: "REGIONS", Text: regionsHelp}},
		Examples: []cli.Example{
			{Purpose: "Print one file of a collection.", Command: "gextract releases.gidx releases/v3/kernel.h"},
			{Purpose: "Print 80 bytes from an offset that glocate gave.", Command: "gextract history.gidx 1000000+80"},
			{Purpose: "Print part of a genome as FASTA.", Command: "gextract genomes.gidx chrM:101-400"},
			{Purpose: "Restore every file.", Command: "gextract -C restored releases.gidx"},
		},
		Refused: map[string]string{"-o": "redirect the output with > FILE, or restore files with -C DIR"},
		Formats: grammar.FormatVersions,
		Run:     o.run,
	}
}

func (o *options) flags() []cli.Flag {
	return []cli.Flag{{
		Short: 'r', Long: "region-file", Arg: "FILE", Set: cli.Append(&o.regionFiles),
		Help: "read regions from FILE: one a line, BED, or Pizza&Chili intervals",
		Manual: "Read regions from FILE, before those on the command line. It holds one region a line, or BED rows, of which the " +
			"first three columns count, or Pizza&Chili intervals. Blank lines and comments are skipped. " +
			"CRLF, a byte-order mark and UTF-16 are accepted.",
	}, {
		Short: 'C', Long: "directory", Arg: "DIR", Set: cli.Path(&o.directory),
		Help: "restore documents as files below DIR",
		Manual: "Restore all documents, or those named, as files below DIR, which is created if need be. A FASTA record becomes a FASTA file. " +
			"Existing files are replaced, each whole or not at all. Modes and times are not kept.\n\n" +
			"Nothing is written outside DIR: a leading `/` and everything up to a `..` are removed from names, and symbolic links below " +
			"DIR are not followed. A document whose path is taken by another gets `#2` added, with a warning. " +
			"One that cannot be created is reported, the rest are restored, and the exit status is 2.",
	}, {
		Short: 'n', Long: "width", Arg: "N", Set: cli.Int(&o.width, 0, math.MaxInt),
		Help: "wrap FASTA at N bases (default 60); 0 for one line",
	}, {
		Long: "index", Arg: "FILE", Set: cli.Append(&o.indexes),
		Help: "read this index; repeat it to read several as one collection",
		Manual: "Read this index, and take every operand as a region. Repeat it to read several as one collection, " +
			"with the labels that glocate prints for the same indexes in the same order.",
	}, o.verify.Flag()}
}
