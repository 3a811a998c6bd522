package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

const growthGrammar = "bench/testdata/growth.nez"

// A growth is a kind of input, made at a scale of 1 and of 10.
type growth struct {
	work, grammar, start string
	input                func(scale int) []byte
}

func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

func (b *bench) growths() []growth {
	const n = 20_000
	text := func(make func(n int) string) func(int) []byte {
		return func(scale int) []byte { return []byte(make(scale * n)) }
	}
	return []growth{
		{"JSON, 5 MB", b.grammarPath("json"), "Document", func(scale int) []byte { return jsonInput(scale * 500_000) }},
		{"XML, 10 MB", b.grammarPath("xml-sym"), "File", func(scale int) []byte { return xmlInput(scale * 1_000_000) }},
		{"jquery.js ten times", b.grammarPath("javascript4"), "File", func(scale int) []byte { return bytes.Repeat(b.scripts[0].data, scale) }},
		{"200,000 `<isa>`", growthGrammar, "Isa", text(func(n int) string { return numbered("n%d,", n) + ";" + numbered("n%d,", n) })},
		{"`<is>` under 200,000", growthGrammar, "Buried", text(func(n int) string { return "a;" + numbered("%d,", n) + ";" + strings.Repeat("a,", n) })},
		{"200,000 folds", growthGrammar, "Folds", text(func(n int) string { return "0" + numbered("+%d", n) })},
		{"200,000 appended links", growthGrammar, "Appends", text(func(n int) string { return "0" + numbered(",%d", n) })},
		{"retries 500 deep", growthGrammar, "Retries", func(scale int) []byte {
			return bytes.Repeat([]byte(strings.Repeat("(", 50*scale)+"1"+strings.Repeat(")", 50*scale)+";"), 500)
		}},
	}
}

// measureGrowth runs whole processes, which parse and print the tree as JSON.
func (b *bench) measureGrowth() error {
	neztrans, err := b.buildCommandLine()
	if err != nil {
		return err
	}
	hosts, err := b.findHosts()
	if err != nil {
		return err
	}
	columns := []string{"Larger input", "VM"}
	for _, h := range hosts {
		columns = append(columns, h.Name)
	}
	heading("Growth: CPU time and peak memory for ten times the input", columns...)
	for _, g := range b.growths() {
		commands := []*exec.Cmd{exec.Command(neztrans, "parse", "-f", "json", "-s", g.start, g.grammar)}
		for _, h := range hosts {
			d, err := b.driver(h, g)
			if err != nil {
				return err
			}
			commands = append(commands, d.Command("--start", g.start))
		}
		cells, err := b.grow(g, commands)
		if err != nil {
			return fmt.Errorf("%s: %w", g.work, err)
		}
		row(append([]string{g.work}, cells...)...)
	}
	return nil
}

// findHosts takes one toolchain of each wanted backend.
func (b *bench) findHosts() ([]host.Host, error) {
	var hosts []host.Host
	for _, t := range host.Toolchains(builtin.Backends()...) {
		name := t.Backend.Name()
		if t.Name != strings.Replace(name, "pegjs", "peggy", 1) || !b.wants(name) {
			continue
		}
		h, err := t.Find(b.ctx)
		if err != nil {
			return nil, err
		}
		h.Log = os.Stderr
		hosts = append(hosts, h)
	}
	return hosts, nil
}

func (b *bench) driver(h host.Host, g growth) (*host.Driver, error) {
	starts := []string{g.start}
	if g.grammar == growthGrammar {
		starts = []string{"Isa", "Buried", "Folds", "Appends", "Retries"}
	}
	p, err := lower(g.grammar, nezir.Options{Starts: starts})
	if err != nil {
		return nil, err
	}
	return h.Translate(b.ctx, p, backends.Options{})
}

// grow returns, for each command, by how much its time and memory grow. All
// must print a tree of the size that the first one prints.
func (b *bench) grow(g growth, commands []*exec.Cmd) ([]string, error) {
	var usages [2][]usage
	for i, scale := range []int{1, 10} {
		path := filepath.Join(b.scratch, "growth")
		if err := os.WriteFile(path, g.input(scale), 0o600); err != nil {
			return nil, err
		}
		for _, cmd := range commands {
			u, err := b.use(cmd, path)
			if err != nil {
				return nil, fmt.Errorf("%v: %w", cmd.Args, err)
			}
			usages[i] = append(usages[i], u)
			if u.nodes != usages[i][0].nodes {
				return nil, fmt.Errorf("%v prints %d nodes, not %d", cmd.Args, u.nodes, usages[i][0].nodes)
			}
		}
	}
	cells := make([]string, len(commands))
	for i := range cells {
		small, large := usages[0][i], usages[1][i]
		cells[i] = fmt.Sprintf("%.1f / %.1f", large.seconds/small.seconds, large.memory/small.memory)
	}
	return cells, nil
}

// use runs a command on a file for about a second, and returns its least usage.
func (b *bench) use(cmd *exec.Cmd, file string) (best usage, err error) {
	for spent, runs := 0.0, 0; runs < 5 && spent < 1; runs++ {
		u, out, err := b.metered(cmd, file)
		if err != nil {
			return best, err
		}
		spent += u.seconds
		best = usage{
			seconds: min(u.seconds, cmp.Or(best.seconds, u.seconds)),
			memory:  min(u.memory, cmp.Or(best.memory, u.memory)),
			nodes:   bytes.Count(out, []byte(`"tag":`)),
		}
	}
	return best, nil
}
