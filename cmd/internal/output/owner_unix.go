//go:build unix

package output

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives f the owner and the group of old, as far as the user may.
func copyOwner(f *os.File, old fs.FileInfo) {
	if s, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(s.Uid), int(s.Gid)) != nil {
		_ = f.Chown(-1, int(s.Gid))
	}
}
