package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// Each target has a folder in testdata with native grammars, a harness, and a
// build.sh that expects these parsers beside them. "./harness PARSER FILE
// SECONDS" prints the best time of a parse and the number of nodes.
var emitted = []struct {
	name, grammar string
	noTree        bool
}{{"json_match", "json", true}, {"json_tree", "json", false}, {"xml_tree", "xml-sym", false}, {"js_tree", "javascript4", false}, {"toml_tree", "toml", false}}

// hasNativeGrammars tells the targets whose host tool has grammars of its own to compare with.
func hasNativeGrammars(h host.Host) bool {
	return slices.Contains([]string{"peggy", "lpeg", "pegtl", "rats"}, h.Name)
}

// harness builds a target's harness, once, and returns its folder.
func (b *bench) harness(h host.Host) (string, error) {
	target := h.Backend.Name()
	if dir, built := b.harnesses[target]; built {
		return dir, nil
	}
	fmt.Fprintln(os.Stderr, "building the harness for", target)
	dir := filepath.Join(b.scratch, target)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("bench", "testdata", target))); err != nil {
		return "", err
	}
	for _, e := range emitted {
		if e.name == "js_tree" && hasNativeGrammars(h) || e.name == "toml_tree" && h.Name != "python" {
			continue
		}
		p, err := lower(b.grammarPath(e.grammar), nezir.Options{NoTree: e.noTree})
		if err != nil {
			return "", err
		}
		if err := emit(h, p, e.name, dir); err != nil {
			return "", err
		}
	}
	if meetsPest(h) {
		if err := emitPestJSON(h, dir); err != nil {
			return "", err
		}
	}
	if _, err := b.output(dir, "sh", "build.sh"); err != nil {
		return "", err
	}
	b.harnesses[target] = dir
	return dir, nil
}

func emit(h host.Host, p *nezir.Program, name, dir string) error {
	files, err := h.Backend.Emit(p, backends.Options{Name: name})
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

func (b *bench) output(dir string, command ...string) ([]byte, error) {
	modules, err := nodeModule(".")
	if err != nil {
		return nil, err
	}
	var out, complaints bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.Env = dir, &out, &complaints, append(os.Environ(), "NODE_PATH="+modules)
	if err := child.Run(b.ctx, cmd); err != nil {
		return nil, fmt.Errorf("%v: %w\n%s", command, err, &complaints)
	}
	return out.Bytes(), nil
}

// timed runs a command that follows the harnesses' protocol.
func (b *bench) timed(dir string, s sample, command ...string) (seconds float64, nodes int, err error) {
	out, err := b.output(dir, append(command, s.path, fmt.Sprint(b.budget.Seconds()))...)
	if err == nil {
		_, err = fmt.Sscan(string(out), &seconds, &nodes)
	}
	return seconds, nodes, err
}

// timeParser returns the best time of one of a harness's parsers. If it is one
// of ours that builds trees, the tree must have the right number of nodes.
func (b *bench) timeParser(h host.Host, parser string, s sample) (float64, error) {
	dir, err := b.harness(h)
	if err != nil {
		return 0, err
	}
	seconds, nodes, err := b.timed(dir, s, filepath.Join(dir, "harness"), parser)
	for _, e := range emitted {
		if err == nil && e.name == parser && !e.noTree && nodes != s.nodes {
			err = fmt.Errorf("%s on %s builds %d nodes for %s, not %d", parser, h.Name, nodes, s.name, s.nodes)
		}
	}
	return seconds, err
}
