package commands

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gindex/tests/internal/shell"
)

const manDir = "../../man"

// commands lists the programs in cmd.
func commands(t *testing.T) []string {
	t.Helper()
	mains, err := filepath.Glob("../../cmd/*/main.go")
	if err != nil || len(mains) == 0 {
		t.Fatalf("no commands found: %v", err)
	}
	for i, path := range mains {
		mains[i] = filepath.Base(filepath.Dir(path))
	}
	return mains
}

// output runs a program that must succeed.
func output(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, out, &stderr)
	}
	return out
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
}

func TestGeneratedFilesMatchTheFlags(t *testing.T) {
	shell.DependOnSources(t)
	for _, name := range commands(t) {
		for kind, file := range map[string]string{
			"man":  name + ".1",
			"bash": "completions/bash/" + name,
			"zsh":  "completions/zsh/_" + name,
		} {
			path, want := filepath.Join(manDir, file), output(t, name, "--generate", kind)
			if *update {
				if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, want, 0o666)); err != nil {
					t.Fatal(err)
				}
			}
			if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
				t.Errorf("man/%s is out of date; run: go test ./tests/commands -run Generated -update", file)
			}
		}
	}
}

func TestManualPassesLint(t *testing.T) {
	need(t, "mandoc")
	shell.DependOnSources(t)
	pages := []string{"gindex.5", "gindex.7"}
	for _, name := range commands(t) {
		pages = append(pages, name+".1")
	}
	for _, page := range pages {
		if out := output(t, "mandoc", "-Tlint", filepath.Join(manDir, page)); len(out) > 0 {
			t.Errorf("%s", out)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestBashCompletes(t *testing.T) {
	need(t, "bash")
	const script = `eval "$($1 --generate bash)"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _$1; echo "${COMPREPLY[*]}"`
	for words, want := range map[string]string{
		"repair --ex":         "--exclude --exclude-dir --exact",
		"gprep --from n":      "native navarro",
		"gbuild --layout =":   "fast compact",
		"gbuild --layout = c": "compact",
		"gbuild -o -":         "",
	} {
		if got := output(t, "bash", append([]string{"-c", script, "bash"}, strings.Fields(words)...)...); string(got) != want+"\n" {
			t.Errorf("%s: got %q, want %q", words, got, want)
		}
	}
}

func TestZshCompletionsParse(t *testing.T) {
	need(t, "zsh")
	for _, name := range commands(t) {
		output(t, "zsh", "-n", filepath.Join(manDir, "completions/zsh/_"+name))
	}
}
