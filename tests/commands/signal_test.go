//go:build unix

package commands

import (
	"bytes"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
)

// beginnings returns, for each command that writes a file, more of a valid
// input than a pipe holds. A command that has taken it has opened its output.
func beginnings() map[string][]byte {
	filler := bytes.Repeat([]byte("# comment\n"), 30_000)
	return map[string][]byte{
		"repair": filler,
		"gprep":  append([]byte("gindex-grammar 1\n"), filler...),
		"gbuild": append([]byte("\x89GIDX\r\n\x1a"), filler...),
	}
}

func TestSignalsLeaveTheOldOutput(t *testing.T) {
	for name, input := range beginnings() {
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
			t.Run(name+"/"+signal.String(), func(t *testing.T) {
				dir := t.TempDir()
				path := filepath.Join(dir, "out")
				must(t, os.WriteFile(path, []byte("old"), 0o666))
				interrupt(t, exec.Command(name, "-o", path), input, signal)
				if content, err := os.ReadFile(path); err != nil || string(content) != "old" {
					t.Errorf("the output holds %q, %v", content, err)
				}
				// Only an unnamed file can vanish after SIGKILL.
				if left, _ := os.ReadDir(dir); len(left) != 1 && (signal != syscall.SIGKILL || runtime.GOOS == "linux") {
					t.Errorf("left behind: %v", left)
				}
			})
		}
	}
}

// interrupt sends a signal to cmd while it waits for the rest of its input.
func interrupt(t *testing.T, cmd *exec.Cmd, input []byte, signal syscall.Signal) {
	t.Helper()
	if ossignal.Ignored(signal) {
		t.Skip("the signal is ignored here, as in a background job")
	}
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = stdin.Write(input)
	must(t, err)
	must(t, cmd.Process.Signal(signal))
	err = cmd.Wait()
	if status, ok := cmd.ProcessState.Sys().(syscall.WaitStatus); !ok || status.Signal() != signal {
		t.Errorf("ended with %v", err)
	}
}
