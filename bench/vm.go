package main

import (
	"context"
	"fmt"
	"runtime"
	"strconv"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
)

// A job is a grammar of the corpus on the VM, with its inputs.
type job struct {
	grammar string
	parser  *govm.Parser
	samples []sample
}

// newJob compiles a grammar and checks its trees, filling in the node counts.
func (b *bench) newJob(grammar string, samples ...sample) (*job, error) {
	p, err := lower(b.grammarPath(grammar), nezir.Options{})
	if err != nil {
		return nil, err
	}
	j := &job{grammar: grammar + ".nez", samples: samples}
	if j.parser, err = govm.Compile(p.Grammar, p.Options); err != nil {
		return nil, err
	}
	for i, s := range samples {
		root, _, err := j.parser.Parse(b.ctx, s.data, govm.Config{})
		if err != nil {
			return nil, fmt.Errorf("%s on %s: %w", j.grammar, s.name, err)
		}
		samples[i].nodes = countNodes(root)
		if s.nodes != 0 && s.nodes != samples[i].nodes || s.digest != "" && s.digest != root.Digest() {
			return nil, fmt.Errorf("%s gives the wrong tree for %s", j.grammar, s.name)
		}
	}
	return j, nil
}

func countNodes(n govm.Node) int {
	count := 1
	for child := range n.Children() {
		count += countNodes(child)
	}
	return count
}

func (j *job) match() error {
	for _, s := range j.samples {
		if _, err := j.parser.Match(context.Background(), s.data, govm.Config{}); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) parse() error {
	for _, s := range j.samples {
		if _, _, err := j.parser.Parse(context.Background(), s.data, govm.Config{}); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) measureVM() error {
	sources, err := javaInputs()
	if err != nil {
		return err
	}
	var java []sample
	for _, source := range sources {
		java = append(java, sample{name: "java.util", data: source})
	}
	var jobs []*job
	for _, wanted := range []struct {
		grammar string
		samples []sample
	}{
		{"json", []sample{b.json}}, {"xml-sym", []sample{b.xml}}, {"xml-classic", []sample{b.xml}},
		{"javascript4", b.scripts[:1]}, {"javascript4", b.scripts[1:]}, {"java8", java},
		{"python3", []sample{{name: "Python", data: pythonInput(1_000_000).Bytes()}}},
	} {
		j, err := b.newJob(wanted.grammar, wanted.samples...)
		if err != nil {
			return err
		}
		jobs = append(jobs, j)
	}
	if err := b.compareVM(jobs[0], jobs[1], jobs[2], jobs[3:5]); err != nil {
		return err
	}
	heading("The VM: matching, parsing and memory", "Grammar", "Input", "`match` MB/s", "`parse` MB/s", "Bytes per node", "Bytes allocated by `match`")
	for _, j := range jobs {
		if err := b.describe(j); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) compareVM(json, xmlSym, xmlClassic *job, scripts []*job) error {
	heading("The VM beside its peers", comparisonColumns...)
	decode, err := json.decoding()
	if err != nil {
		return err
	}
	t, err := b.race(json.match, b.json.jsonValid, json.parse, b.json.jsonUnmarshal, decode)
	if err != nil {
		return err
	}
	compare("json.nez, no tree", len(b.json.data), t[0], "`json.Valid`", t[1], 0.6)
	compare("json.nez, tree", len(b.json.data), t[2], "`json.Unmarshal`", t[3], 1.2)
	compare("json.nez, decoded values", len(b.json.data), t[4], "`json.Unmarshal`", t[3], 0)
	if t, err = b.race(xmlSym.parse, xmlClassic.parse, b.xml.xmlTokens); err != nil {
		return err
	}
	compare("xml-sym.nez, tree", len(b.xml.data), t[0], "`encoding/xml` tokens", t[2], 2)
	compare("xml-sym.nez, tree", len(b.xml.data), t[0], "xml-classic.nez", t[1], 1/1.2)
	for _, j := range scripts {
		s := j.samples[0]
		ours, theirs, err := takeTurns(s, b.onVM("javascript4"), b.acorn)
		if err != nil {
			return err
		}
		compare("javascript4.nez, tree, "+s.name, len(s.data), ours, "acorn", theirs, 0.8)
	}
	return nil
}

func (b *bench) describe(j *job) error {
	t, err := b.race(j.match, j.parse)
	if err != nil {
		return err
	}
	matching, err := allocated(j.match)
	if err != nil {
		return err
	}
	parsing, err := allocated(j.parse)
	if err != nil {
		return err
	}
	var size, nodes int
	for _, s := range j.samples {
		size, nodes = size+len(s.data), nodes+s.nodes
	}
	row(j.grammar, fmt.Sprintf("%s, %.2f MB", j.samples[0].name, float64(size)/1e6), speed(size, t[0]), speed(size, t[1]),
		fmt.Sprintf("%.1f", float64(parsing)/float64(nodes)), strconv.FormatUint(matching, 10))
	return nil
}

// allocated returns the bytes that work allocates, whether or not they stay in use.
func allocated(work func() error) (uint64, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, err
}
