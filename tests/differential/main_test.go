// Package differential compares the built commands with GNU grep, seqkit and
// samtools, on seeded random collections and options. A test whose tool is
// missing is skipped, and says so.
package differential

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gindex/tests/internal/shell"
)

var (
	seed   = flag.Uint64("seed", 1, "the first seed")
	rounds = flag.Int("rounds", 1, "multiplies the number of collections tried")
)

func TestMain(m *testing.M) { shell.Main(m) }

// need skips a test unless a tool answers a question about its version as expected.
func need(t *testing.T, tool, question, answer string) {
	t.Helper()
	if out, _ := exec.Command(tool, question).Output(); !bytes.Contains(out, []byte(answer)) {
		t.Skipf("%s is not installed", answer)
	}
}

// A trial is one seeded collection in a directory of its own.
type trial struct {
	*testing.T
	*rand.Rand
	dir string
	env []string
}

// eachTrial runs n trials in parallel.
func eachTrial(t *testing.T, n int, run func(*trial)) {
	for i := range uint64(n * *rounds) {
		t.Run(fmt.Sprint("seed", *seed+i), func(t *testing.T) {
			t.Parallel()
			run(&trial{T: t, Rand: rand.New(rand.NewPCG(*seed+i, 0)), dir: shell.New(t).Dir})
		})
	}
}

func pick[T any](t *trial, choices ...T) T { return choices[t.IntN(len(choices))] }

func (t *trial) oneIn(n int) bool { return t.IntN(n) == 0 }

func (t *trial) write(name, content string) {
	if err := os.WriteFile(filepath.Join(t.dir, name), []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// An outcome is what a script sees of a command.
type outcome struct {
	stdout string
	status int
}

func (t *trial) run(stdin, program string, args ...string) (_ outcome, stderr string) {
	var out, errs strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = t.dir, strings.NewReader(stdin), &out, &errs
	cmd.Env = append([]string{"LC_ALL=C", "HOME=" + t.dir}, t.env...)
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{out.String(), cmd.ProcessState.ExitCode()}, errs.String()
}

// output runs a command that must succeed.
func (t *trial) output(stdin, program string, args ...string) string {
	t.Helper()
	o, stderr := t.run(stdin, program, args...)
	if o.status != 0 {
		t.Fatalf("%s %q: status %d: %s", program, args, o.status, stderr)
	}
	return o.stdout
}

// index returns three ways to index files: one index in each layout, and shards in mixed layouts.
func (t *trial) index(files []string, repairFlags ...string) [][]string {
	build := func(layout string, files []string) string {
		name := fmt.Sprintf("%x.gidx", t.Uint32())
		normalized := t.output(t.output("", "repair", slices.Concat(repairFlags, files)...), "gprep")
		t.write(name, t.output(normalized, "gbuild", "--layout", layout))
		return name
	}
	var shards []string
	for part := range slices.Chunk(files, 1+t.IntN(2)) {
		shards = append(shards, build(pick(t, "fast", "compact"), part))
	}
	return [][]string{{build("fast", files)}, {build("compact", files)}, shards}
}

// compare reports the first difference between our outcome and theirs.
func (t *trial) compare(args []string, got, want outcome, stderr string) {
	t.Helper()
	if got == want {
		return
	}
	same := 0
	for same < min(len(got.stdout), len(want.stdout)) && got.stdout[same] == want.stdout[same] {
		same++
	}
	from := max(same-60, 0)
	t.Fatalf("%q %q: status %d, want %d; from byte %d:\n got %.200q\nwant %.200q\n%s",
		t.env, args, got.status, want.status, from, got.stdout[from:], want.stdout[from:], stderr)
}
