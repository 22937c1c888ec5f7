package main

import (
	"encoding/json"
	"log"
	"os"
	"path/filepath"
)

// A workspace is a directory of things built from one input. NAME.cost beside a product both
// records what it took and marks it complete.
type workspace struct {
	dir   string
	reuse bool            // our own products of earlier runs are good
	built map[string]bool // in this run
}

func (b *bench) workspace(name string) *workspace {
	w := &workspace{filepath.Join(b.work, name), b.reuse, map[string]bool{}}
	check(os.MkdirAll(w.dir, 0o755))
	return w
}

func (w *workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w *workspace) has(name string) bool { return exists(w.path(name + ".cost")) }

// measure runs a command in dir and records its cost under name.
func (w *workspace) measure(name, dir string, c command) cost {
	log.Printf("%s: %s", filepath.Base(w.dir), c)
	done, pending := w.path(name+".cost"), w.path(name+".pending")
	check(os.RemoveAll(done))
	c.metered(pending).run(dir, nil)
	check(os.Rename(pending, done))
	return readCost(done)
}

// once runs a command unless any earlier run has. It is for what our code cannot change.
func (w *workspace) once(name string, c command) cost {
	if w.has(name) {
		return readCost(w.path(name + ".cost"))
	}
	return w.measure(name, w.dir, c)
}

// A product is a file that one of our commands wrote.
type product struct {
	path string
	cost
}

// produce runs one of our commands in dir with -o name, once in a run.
func (w *workspace) produce(name, dir string, c command) product {
	if w.has(name) && (w.reuse || w.built[name]) {
		return product{w.path(name), readCost(w.path(name + ".cost"))}
	}
	w.built[name] = true
	return product{w.path(name), w.measure(name, dir, c.with("-o", w.path(name)))}
}

// normalize runs gprep on a grammar.
func (w *workspace) normalize(name, grammar string, options ...string) product {
	return w.produce(name+".norm", w.dir, command{"gprep", grammar}.with(options...))
}

// index runs gbuild on a normalized grammar.
func (w *workspace) index(name, grammar string, options ...string) product {
	return w.produce(name+".gidx", w.dir, command{"gbuild", grammar}.with(options...))
}

// remember keeps the result of a slow computation on the input between runs.
func remember[T any](w *workspace, name string, compute func() T) T {
	path := w.path(name + ".json")
	var value T
	if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &value) == nil {
		return value
	}
	value = compute()
	check(os.WriteFile(path, must(json.Marshal(value)), 0o644))
	return value
}

// A summary is what gstat says of a file.
type summary struct {
	TextBytes int64 `json:"text_bytes"`
	Alphabet  int64 `json:"alphabet"`
	Documents int64 `json:"documents"`
	Size      int64 `json:"grammar_size"`
	Height    int64 `json:"height"`
	Phrases   int64 `json:"z"`
	Runs      int64 `json:"r"`
}

func describe(path string, options ...string) (s summary) {
	check(json.Unmarshal([]byte(command{"gstat", "--json", path}.with(options...).output("")), &s))
	return s
}
