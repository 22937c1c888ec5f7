// Package commands tests the six commands as built programs. Each script in
// testdata is one scenario; see github.com/rogpeppe/go-internal/testscript.
package commands

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"gindex/tests/internal/shell"
)

var update = flag.Bool("update", false, "rewrite the expected output of scripts, and the generated files in man/")

func TestMain(m *testing.M) { shell.Main(m) }

func TestScripts(t *testing.T) {
	shell.DependOnSources(t)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status,
			"shell":  bash,
			"write":  write,
		},
		Condition: func(name string) (bool, error) {
			if name == "root" {
				return os.Geteuid() == 0, nil
			}
			return false, fmt.Errorf("unknown condition %q", name)
		},
	})
}

// status is "status N PROGRAM ARG...", an exec that must exit with N. With
// status 2, standard error must be one line.
func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N program [arg...]")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
	if lines := strings.Count(ts.ReadFile("stderr"), "\n"); got == 2 && lines != 1 {
		ts.Fatalf("%d lines on standard error, want 1", lines)
	}
}

// bash is "shell 'LINE'", which bash runs with pipefail. It gives real pipes.
func bash(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) != 1 {
		ts.Fatalf("usage: shell 'line'")
	}
	if err := ts.Exec("bash", "-o", "pipefail", "-c", args[0]); (err != nil) != negated {
		ts.Fatalf("unexpected outcome: %v", err)
	}
}

// write is "write NAME CONTENT", both with Go's escapes. It makes the files
// that an archive of text cannot hold.
func write(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: write name content")
	}
	unquote := func(s string) string {
		s, err := strconv.Unquote(`"` + strings.ReplaceAll(s, `"`, `\"`) + `"`)
		ts.Check(err)
		return s
	}
	path := ts.MkAbs(unquote(args[0]))
	ts.Check(os.MkdirAll(filepath.Dir(path), 0o777))
	ts.Check(os.WriteFile(path, []byte(unquote(args[1])), 0o666))
}
