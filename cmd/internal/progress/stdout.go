package progress

import (
	"io"
	"os"

	"gindex/cmd/internal/cli"
)

// Stdout returns standard output for a command that writes while it works.
// Unless that is a file or the bar was asked for, the first write stops the
// bar, which would otherwise garble the output on its way to the terminal.
func (b *Bar) Stdout(env *cli.Env) io.Writer {
	if b == nil {
		return env.Stdout
	}
	if info, err := os.Stdout.Stat(); env.Progress == cli.ProgressAlways || err == nil && info.Mode().IsRegular() {
		return env.Stdout
	}
	return b.StopOnWrite(env.Stdout)
}
