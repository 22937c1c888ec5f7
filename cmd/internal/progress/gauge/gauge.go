// Package gauge adds a drawn bar to the figures that package progress shows.
//
// It stands apart because its library links net/http, which adds about a third
// to the start-up of a command. A search for one pattern is little else.
package gauge

import (
	"io"
	"strings"

	"github.com/schollz/progressbar/v3"

	"gindex/cmd/internal/cli"
	"gindex/cmd/internal/progress"
)

// Start is progress.Start with a bar beside the percentage.
func Start(env *cli.Env, phase string, unit progress.Unit, total int64) *progress.Bar {
	return progress.StartWith(env, phase, unit, total, draw)
}

// draw has the library render one frame, and leaves the terminal to package progress.
func draw(percent int) string {
	bar := progressbar.NewOptions(100,
		progressbar.OptionSetWriter(io.Discard),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetTheme(progressbar.ThemeASCII),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetRenderBlankState(true))
	_ = bar.Set(percent) // fails only past the maximum
	return strings.TrimSpace(bar.String())
}
