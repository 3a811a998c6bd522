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
}{{"json_match", "json", true}, {"json_tree", "json", false}, {"xml_tree", "xml-sym", false}, {"js_tree", "javascript4", false}}

// generatesCode tells the targets that have no host tool to write a native grammar for.
func generatesCode(h host.Host) bool { return h.Name == "go" || h.Name == "c" }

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
		if e.name == "js_tree" && !generatesCode(h) {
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

// A contest sets one of our parsers against a peer.
type contest struct {
	work, parser string
	input        sample
	peer         string
	timePeer     func(sample) (float64, error)
	aim          float64
}

func (b *bench) contests(h host.Host) []contest {
	in := func(h host.Host, parser string) func(sample) (float64, error) {
		return func(s sample) (float64, error) { return b.timeParser(h, parser, s) }
	}
	match := contest{"json.nez, no tree", "json_match", b.json, "native grammar", in(h, "native_json_match"), 0.9}
	json := contest{"json.nez, tree", "json_tree", b.json, "native grammar", in(h, "native_json_tree"), 0.5}
	xml := contest{"xml-sym.nez, tree", "xml_tree", b.xml, "native grammar", in(h, "native_xml_tree"), 0.5}
	if !generatesCode(h) {
		return []contest{match, json, xml}
	}
	match.peer, match.timePeer, match.aim = "`json.Valid`", in(h, "json_valid"), 1.2
	json.peer, json.timePeer, json.aim = "`json.Unmarshal`", in(h, "json_unmarshal"), 2
	all := []contest{match, json}
	for _, s := range b.scripts {
		all = append(all, contest{"javascript4.nez, tree, " + s.name, "js_tree", s, "acorn", b.acorn, 1.5})
	}
	if h.Name == "go" {
		return slices.Insert(all, 2, contest{"json.nez, decoded values", "json_values", b.json, json.peer, json.timePeer, 0})
	}
	var againstGo []contest
	for _, other := range b.hosts {
		for _, c := range append(all, xml) {
			if other.Name == "go" {
				c.peer, c.timePeer, c.aim = "our Go output", in(other, c.parser), 1
				againstGo = append(againstGo, c)
			}
		}
	}
	xml.peer, xml.aim = "libxml2 DOM", 1
	return append(againstGo, xml)
}

func (b *bench) measureTargets() error {
	if _, err := b.newJob("javascript4", b.scripts...); err != nil { // for the node counts
		return err
	}
	heading("Translated parsers beside their peers", comparisonColumns...)
	for _, h := range b.hosts {
		for _, c := range b.contests(h) {
			timeOurs := func(s sample) (float64, error) { return b.timeParser(h, c.parser, s) }
			ours, theirs, err := takeTurns(c.input, timeOurs, c.timePeer)
			if err != nil {
				return err
			}
			compare(h.Name+", "+c.work, len(c.input.data), ours, c.peer, theirs, c.aim)
		}
		if meetsPest(h) {
			if err := b.measurePest(h); err != nil {
				return err
			}
		}
	}
	return nil
}
