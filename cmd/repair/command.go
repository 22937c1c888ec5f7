package main

import (
	"slices"

	"gindex/cmd/internal/cli"
	"gindex/pkg/grammar"
)

func (o *options) command() *cli.Command {
	return &cli.Command{
		Name:    "repair",
		Summary: "compress files into a raw grammar",
		Usage:   []string{"[OPTION]... [FILE|DIR]..."},
		Description: "Compress files into a raw grammar, the first step towards an index. " +
			"Each file is a document, and no match ever spans two. With no FILE, or for `-`, read standard input.\n\n" +
			"The files below a DIR are read in the byte order of their paths. As in `grep -r`, whatever is named is read, " +
			"while symbolic links and special files inside a directory are passed over. " +
			"A file that cannot be read is an error. The output is never read as input.\n\n" +
			"Bytes are kept as they are unless an option says otherwise. " +
			"When input looks compressed, FASTA, tar or UTF-16 and no option says so, one warning names the remedy.",
		Flags: slices.Concat(o.formatFlags(), o.choiceFlags(), o.target.Flags(), []cli.Flag{{
			Long: "exact", Set: cli.True(&o.exact),
			Help: "run RePair on the whole text, in memory",
			Manual: "Run Larsson and Moffat's RePair on the whole text, in memory, for a slightly smaller grammar. " +
				"By default the input is streamed, and memory follows its distinct content rather than its size.",
		}}),
		Examples: []cli.Example{
			{Purpose: "Index a directory.", Command: "repair releases/ | gprep | gbuild > releases.gidx"},
			{Purpose: "Index genomes, one document a record.", Command: "repair --fasta *.fa.gz | gprep | gbuild > genomes.gidx"},
			{Purpose: "Compress the C headers inside some tarballs.", Command: "repair --tar --include '*.h' *.tar.xz -o headers.grammar"},
			{Purpose: "Compress the files that Git tracks.", Command: "git ls-files -z | repair -0 --files-from - -o tree.grammar"},
		},
		Refused: map[string]string{
			"-r": "directories are always read, with all that is below them",
			"-d": "to get the text back, run gprep, gbuild and gextract; -z reads compressed input",
		},
		Formats: grammar.FormatVersions,
		Run:     o.run,
	}
}

func (o *options) formatFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Reading",
		Short: 'z', Long: "decompress", Set: cli.True(&o.input.Decompress),
		Help: "decompress gzip, zstd, xz and bzip2 input",
		Manual: "Decompress gzip (with several members, or BGZF), zstd, xz and bzip2 input, found by its magic bytes. " +
			"Other files are read as they are. Data that is cut short or damaged is an error.",
	}, {
		Long: "tar", Set: cli.True(&o.input.Tar),
		Help: "each file in a tar archive is a document; implies -z",
		Manual: "Read every input as a tar archive, and make each regular member a document. Implies `-z` for the archive; " +
			"members are kept as they are. A hard link gets the content of its target, and a sparse member its zeros. " +
			"For the sake of hard links, up to 1 GiB of an archive from a pipe is copied to a temporary file in `TMPDIR`.",
	}, {
		Long: "fasta", Set: cli.True(&o.input.FASTA),
		Help: "each FASTA record is a document; implies -z",
		Manual: "Make each FASTA record a document, named by the first word of its header. Implies `-z`. " +
			"Line ends and other white space among the bases are dropped. Searches ignore case, " +
			"and extraction gives back the case and the whole header. With `--tar`, the members are the FASTA files.",
	}, {
		Long: "label", Arg: "NAME", Set: cli.Path(&o.input.Label),
		Help:   "call standard input NAME",
		Manual: "Call standard input NAME rather than `(standard input)`.",
	}}
}

func (o *options) choiceFlags() []cli.Flag {
	return []cli.Flag{{
		Group: "Choosing files",
		Short: 'T', Long: "files-from", Arg: "FILE", Set: cli.Append(&o.lists),
		Help: "also read the paths listed in FILE, one a line",
		Manual: "After the operands, read the files and directories listed in FILE, one a line, in that order. " +
			"FILE may be `-`, and may have CRLF line ends or be in UTF-16.",
	}, {
		Short: '0', Long: "null", Set: cli.True(&o.nulLists),
		Help:   "those paths end in a zero byte",
		Manual: "The paths of `--files-from` end in a zero byte, as those of `find -print0` do.",
	}, {
		Long: "include", Arg: "GLOB", Set: o.filter.Include,
		Help: "read only files whose names match GLOB",
		Manual: "Read only files whose base name matches GLOB, or with `--tar` only such members. " +
			"A GLOB with a slash matches the end of the path, and its wildcards match slashes. " +
			"As in grep, the last `--include` or `--exclude` that matches decides, " +
			"and a file that none matches is read unless the first of them is `--include`.",
	}, {
		Long: "exclude", Arg: "GLOB", Set: o.filter.Exclude,
		Help: "leave out files and directories that match GLOB",
		Manual: "Leave out files and members that match GLOB. As in tar, a directory that matches is left out " +
			"with all that it holds, unless an `--include` follows.",
	}, {
		Long: "exclude-dir", Arg: "GLOB", Set: o.dirFilter.Exclude,
		Help: "leave out directories that match GLOB",
	}}
}
