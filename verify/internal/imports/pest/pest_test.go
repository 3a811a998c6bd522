// Package pest_test checks imported grammars against pest itself.
package pest_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/pest"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

func source(text string, o importers.Options) *verify.Source {
	return &verify.Source{Importer: pest.Importer{}, Files: []importers.File{{Name: "g.pest", Content: []byte(text)}}, Options: o}
}

// load imports a source, and returns it with the Nez names of its rules.
func load(t *testing.T, s *verify.Source) (*nezir.Grammar, importers.Result) {
	t.Helper()
	result, err := s.Importer.Import(s.Files, s.Options)
	if err != nil {
		t.Fatalf("%v\n%s", err, s.Files[0].Content)
	}
	g, err := nezir.Load("g.nez", result.Text)
	if err != nil {
		t.Fatal(err)
	}
	return g, result
}

// agree compares the import with pest, on inputs whose starts are named as in the source.
func agree(t *testing.T, s *verify.Source, inputs []host.Input, generate, maxSize int) {
	t.Helper()
	testenv.Slow(t)
	g, result := load(t, s)
	check := verify.Check{Grammar: g, Against: s, Generate: generate}
	check.Config.Timeout = 10 * time.Second
	check.Generator.MaxSize = maxSize
	for _, start := range s.Options.Starts {
		check.Lower.Starts = append(check.Lower.Starts, result.Rules[start])
	}
	for _, in := range inputs {
		in.Start = result.Rules[in.Start]
		check.Inputs = append(check.Inputs, in)
	}
	report, err := check.Run(t.Context())
	if _, missing := errors.AsType[*host.MissingError](err); missing {
		testenv.Missing(t, "%v", err)
	}
	if err != nil || !report.OK() {
		t.Fatalf("%v\n%v\n%.5000s\n%.8000s", err, report, s.Files[0].Content, result.Text)
	}
	t.Log(report)
}

func vm(t *testing.T, g *nezir.Grammar, starts ...string) host.VM {
	t.Helper()
	parser, err := govm.Compile(g, nezir.Options{Starts: starts})
	if err != nil {
		t.Fatal(err)
	}
	return host.VM{Parser: parser, Tree: true}
}

// The start that each published grammar should get. Those with none must be refused.
var published = map[string]string{
	"handlebars": "handlebars", "html": "html", "http": "http", "ini": "file", "insta": "selectors", "jj-revset": "program",
	"jlang": "program", "json": "json", "json5": "text", "jsonpath": "main", "lists": "", "meta": "grammar_rules", "rst": "",
	"semver": "range_set", "sql": "Command", "tera": "template", "toml": "toml",
}

// pest has no memo, and takes exponential time on these grammars' nested brackets.
var maxSizes = map[string]int{"tera": 60, "sql": 200}

// Each build takes seconds, so without NEZ_FULL only these meet pest itself.
var usual = []string{"html", "insta", "jsonpath", "toml"}

func TestPublishedGrammars(t *testing.T) {
	for _, path := range testenv.Glob(t, filepath.Join(testenv.Folder(t, "NEZ_IMPORTS"), "pest", "*.pest")) {
		name := strings.TrimSuffix(filepath.Base(path), ".pest")
		t.Run(name, func(t *testing.T) {
			s := source(testenv.ReadFile(t, path), importers.Options{})
			if published[name] == "" {
				if _, err := s.Importer.Import(s.Files, s.Options); err == nil || !strings.Contains(err.Error(), "only the top of the stack") {
					t.Fatalf("got %v, want a refusal", err)
				}
				return
			}
			if g, _ := load(t, s); g.Rules[0].Name != published[name] {
				t.Errorf("the start is %s, want %s", g.Rules[0].Name, published[name])
			}
			s.Options.Starts = []string{published[name]}
			var inputs []host.Input
			var verdicts []bool
			for line := range strings.Lines(testenv.Imports(t, "pest/"+name+".inputs.jsonl")) {
				var record struct {
					Start, Input string
					OK           bool
				}
				if err := json.Unmarshal([]byte(line), &record); err != nil {
					t.Fatal(err)
				}
				inputs = append(inputs, host.Input{Name: fmt.Sprint("line ", len(inputs)+1), Start: record.Start, Data: []byte(record.Input)})
				verdicts = append(verdicts, record.OK)
				if !slices.Contains(s.Options.Starts, record.Start) {
					s.Options.Starts = append(s.Options.Starts, record.Start)
				}
			}
			checkVerdicts(t, s, inputs, verdicts)
			if testenv.Full() || slices.Contains(usual, name) {
				agree(t, s, inputs, 500, maxSizes[name])
			}
		})
	}
}

// checkVerdicts compares the VM's verdicts on prefixes with the recorded ones.
func checkVerdicts(t *testing.T, s *verify.Source, inputs []host.Input, verdicts []bool) {
	t.Helper()
	g, result := load(t, s)
	var starts []string
	for _, start := range s.Options.Starts {
		starts = append(starts, result.Rules[start])
	}
	parser := vm(t, g, starts...)
	for i, in := range inputs {
		in.Start = result.Rules[in.Start]
		got, err := parser.Parse(t.Context(), in, host.Config{Prefix: true})
		if err != nil || (got.Failure == nil) != verdicts[i] {
			t.Errorf("%s: got %v, %v; pest's verdict is %t", in.Name, got.Failure, err, verdicts[i])
		}
	}
}

// Every rule of the grammar is a start, and meets every short text.
func TestTraps(t *testing.T) {
	s := source(testenv.ReadFile(t, "testdata/traps.pest"), importers.Options{})
	_, result := load(t, s)
	texts := []string{"é", "É", "aÉb", "AéB", "\u212A", "\u00C3", "\xC3", "\r\n", "\r", "\x00", "α1", "\U00010D4A", "a b a b", "ab  ab a", "ababa", "abaab", "aabaab", "a#b#a"}
	for i, short := 0, []string{""}; len(short[i]) <= 4; i++ {
		texts, short = append(texts, short[i]), append(short, short[i]+"a", short[i]+"b", short[i]+" ")
	}
	var inputs []host.Input
	for rule := range result.Rules {
		if !strings.HasPrefix(rule, "closing") { // pest panics if it pops first
			s.Options.Starts = append(s.Options.Starts, rule)
		}
	}
	slices.Sort(s.Options.Starts)
	for _, rule := range s.Options.Starts {
		for _, text := range texts {
			inputs = append(inputs, host.Input{Name: fmt.Sprintf("%q", text), Start: rule, Data: []byte(text)})
		}
	}
	agree(t, s, inputs, 0, 0)
}

func TestADifferenceIsFound(t *testing.T) {
	testenv.Slow(t)
	g, _ := load(t, source(`a = { b ~ "!" }  b = _{ "x" }`, importers.Options{}))
	check := verify.Check{Grammar: g, Against: source(`a = { b ~ "!" }  b = { "x" }`, importers.Options{}), Inputs: []host.Input{{Name: "x", Data: []byte("x!")}}}
	report, err := check.Run(t.Context())
	if _, missing := errors.AsType[*host.MissingError](err); missing {
		testenv.Missing(t, "%v", err)
	}
	if err != nil || !report.Built() || report.OK() {
		t.Fatalf("a missing pair goes unnoticed: %v\n%v", err, report)
	}
}

// The packaged pest is older than these meanings, so the trees are spelled out.
func TestNewerPest(t *testing.T) {
	const rest = ` x = { "x" }  y = { "y" }  WHITESPACE = _{ " " }`
	for _, c := range []struct {
		rule        string
		extras      bool
		input, want string
	}{
		{`a = { x+ }`, false, "x ", "(a 0-2 (x 0-1))"},
		{`a = { x+ }`, true, "x ", "(a 0-1 (x 0-1))"},
		{`a = { x ~ y | x }`, false, "x ", "(a 0-1 (x 0-1))"},
		{`a = { #l = x ~ #r = (x | y ~ "!") }`, true, "x y!", "(a 0-4 l=(x 0-1) r=(y 2-3))"},
		{`a = { #each = x* ~ #last = (y ~ #inner = y) }`, true, "xxyy", "(a 0-4 each=(x 0-1) each=(x 1-2) (y 2-3) last=(y 3-4))"},
		{`a = { #l = x }`, false, "x", "(a 0-1 (x 0-1))"},
	} {
		g, _ := load(t, source(c.rule+rest, importers.Options{GrammarExtras: c.extras, Starts: []string{"a"}}))
		result, err := vm(t, g).Parse(t.Context(), host.Input{Data: []byte(c.input)}, host.Config{Prefix: true})
		if err != nil {
			t.Fatal(err)
		}
		var line strings.Builder
		var parsed struct{ Tree pair }
		if err := errors.Join(tree.WriteJSON(&line, "", result), json.Unmarshal([]byte(line.String()), &parsed)); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(parsed.Tree.Children); got != "["+c.want+"]" {
			t.Errorf("%s, extras %t: got %s, want %s", c.rule, c.extras, got, c.want)
		}
	}
}

type pair struct {
	Label, Tag string
	Start, End int
	Children   []pair
}

func (p pair) String() string {
	text := strings.TrimPrefix(fmt.Sprintf("%s=(%s %d-%d", p.Label, p.Tag, p.Start, p.End), "=")
	for _, child := range p.Children {
		text += " " + child.String()
	}
	return text + ")"
}
