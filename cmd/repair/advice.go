package main

import (
	"gindex/cmd/internal/cli"
	"gindex/pkg/collection"
)

// An adviser warns of input that is probably not being read as it was meant to be.
type adviser struct {
	env     *cli.Env
	input   *collection.Options
	advised bool
}

// notice gives one piece of advice in a run, since a directory may hold thousands of like files.
func (a *adviser) notice(name string, oddity collection.Oddity) {
	switch {
	case oddity == collection.NoRecords:
		a.env.Warnf("%s: no FASTA records", cli.DisplayName(name))
	case !a.advised:
		a.advised = true
		a.env.Warnf("%s: %s", cli.DisplayName(name), a.advice(oddity))
	}
}

func (a *adviser) advice(oddity collection.Oddity) string {
	switch {
	case oddity == collection.LooksCompressed && a.input.Decompress:
		return "looks compressed twice, and -z undoes it once; decompress it first to search what it holds"
	case oddity == collection.LooksCompressed:
		return "looks compressed but is read as it is; add -z (or --fasta or --tar) to search what it holds"
	case oddity == collection.LooksPacked:
		return "looks compressed in a format that -z does not read; unpack it first to search what it holds"
	case oddity == collection.LooksTar:
		return "looks like a tar archive but is read as one document; add --tar to make each member one"
	case oddity == collection.LooksFASTA:
		return "looks like FASTA but is read as plain text; add --fasta to match across line ends and by record"
	}
	return "looks like UTF-16, which UTF-8 patterns will not match; convert it with iconv -f UTF-16 -t UTF-8, or add --fasta if it is FASTA"
}
