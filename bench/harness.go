package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/nezir"
)

// A translation is a parser that a harness expects beside it.
type translation struct {
	name, grammar string
	noTree        bool
}

var (
	jsonMatch = translation{"json_match", "json", true}
	jsonTree  = translation{"json_tree", "json", false}
	xmlTree   = translation{"xml_tree", "xml-sym", false}
	jsTree    = translation{"js_tree", "javascript4", false}
	tomlTree  = translation{"toml_tree", "toml", false}
)

// emitted lists the translations for each target. A target has a folder in
// testdata, whose build.sh makes a harness of them and of the target's peers.
// "./harness PARSER FILE SECONDS" prints the best time of a parse and the
// number of nodes.
var emitted = map[string][]translation{
	"go":     {jsonMatch, jsonTree, jsTree},
	"c":      {jsonTree, jsTree},
	"pegjs":  {jsonMatch, jsonTree},
	"lpeg":   {jsonMatch, jsonTree},
	"pegtl":  {jsonMatch, jsonTree},
	"rats":   {jsonMatch, jsonTree},
	"rust":   {jsonTree, jsTree},
	"js":     {jsonTree, jsTree},
	"python": {jsonTree, tomlTree},
	"cvm":    {jsonTree, xmlTree, jsTree},
	"jsvm":   {jsonTree},
}

// buildHarnesses builds, two at a time, those that the contests need.
func (b *bench) buildHarnesses(contests []contest) error {
	var names []string
	for _, c := range contests {
		names = append(names, c.ours.harness, c.theirs.harness)
	}
	slices.Sort(names)
	slices.Reverse(names) // Rust's is the slowest, so it should not be the last
	var builds errgroup.Group
	builds.SetLimit(2)
	for _, name := range slices.Compact(names) {
		builds.Go(func() error { return b.buildHarness(name) })
	}
	return builds.Wait()
}

func (b *bench) buildHarness(name string) error {
	fmt.Fprintln(os.Stderr, "building the harness for", name)
	dir := filepath.Join(b.scratch, name)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("bench", "testdata", name))); err != nil {
		return err
	}
	if err := b.addParsers(name, dir); err != nil {
		return err
	}
	_, err := b.output(dir, "sh", "build.sh")
	return err
}

// addParsers writes into a harness's folder what its build.sh expects there.
func (b *bench) addParsers(harness, dir string) error {
	if harness == "pest" {
		return copyPestJSON(dir)
	}
	all := builtin.Backends()
	i := slices.IndexFunc(all, func(backend backends.Backend) bool { return backend.Name() == harness })
	if i < 0 {
		return nil // it holds only a peer
	}
	backend := all[i]
	if err := b.translate(backend, dir, emitted[harness]...); err != nil {
		return err
	}
	switch {
	case harness == "go": // which also runs the VM
		return b.translate(govm.Backend{}, dir, jsonMatch, jsonTree, xmlTree, jsTree)
	case harness == "rust" && meetsPest():
		return emitPestJSON(backend, dir)
	}
	return nil
}

func (b *bench) translate(backend backends.Backend, dir string, translations ...translation) error {
	for _, t := range translations {
		p, err := lower(b.grammarPath(t.grammar), nezir.Options{NoTree: t.noTree})
		if err != nil {
			return err
		}
		if err := emit(backend, p, t.name, dir); err != nil {
			return err
		}
	}
	return nil
}

func emit(backend backends.Backend, p *nezir.Program, name, dir string) error {
	files, err := backend.Emit(p, backends.Options{Name: name})
	if err != nil {
		return err
	}
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// buildCommandLine returns the path of a new neztrans program.
func (b *bench) buildCommandLine() (string, error) {
	path := filepath.Join(b.scratch, "neztrans")
	_, err := b.output(".", "go", "build", "-o", path, "./cmd/neztrans")
	return path, err
}

// command returns a command that can find the checkout and its npm packages.
func command(dir string, words ...string) (*exec.Cmd, error) {
	modules, err := nodeModule(".")
	if err != nil {
		return nil, err
	}
	checkout, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "NODE_PATH="+modules, "CHECKOUT="+checkout)
	return cmd, nil
}

func (b *bench) output(dir string, words ...string) ([]byte, error) {
	cmd, err := command(dir, words...)
	if err != nil {
		return nil, err
	}
	var out, complaints bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &complaints
	if err := child.Run(b.ctx, cmd); err != nil {
		return nil, fmt.Errorf("%v in %s: %w\n%s%s", words, dir, err, &out, &complaints)
	}
	return out.Bytes(), nil
}
