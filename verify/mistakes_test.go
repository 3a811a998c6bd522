package verify_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
)

// mistakes are ordinary slips, each with its place and what its message must name.
var mistakes = map[string][]struct {
	input, place string
	names        []string
}{
	"corpus/javascript4.nez": {{"function f(a) {\n  if (a > 1 {\n return 2; }\n}\n", "2:13", []string{"')'"}}},
	"corpus/python3.nez": {
		{"def f(a):\n    if a > 1\n        return 2\n", "2:13", []string{"':'"}},
		{"x = f(1, 2\ny = 3\n", "2:1", []string{"')'"}},
	},
	"corpus/java8.nez":   {{"class A { int f() { return 1 } }\n", "1:30", []string{"';'"}}},
	"corpus/c.nez":       {{"int f() { return 1 }\n", "1:20", []string{"';'"}}},
	"corpus/lua5.nez":    {{"if x y = 1 end\n", "1:6", []string{"'then'"}}},
	"examples/minic.nez": {{"int f() { return 1 }\n", "1:20", []string{"';'"}}},
	"examples/json.nez": {
		{`{"a":1 "b":2}`, "1:8", []string{"','", "'}'"}},
		{"[\"abc\n]", "1:6", []string{`'"'`}},
		{"[1, tru]", "1:5", []string{"a value"}},
		{"[1, foo]", "1:5", []string{"a value"}},
	},
	"examples/xml.nez":    {{"<a><b></c></a>", "1:9", []string{"'b'"}}},
	"examples/indent.nez": {{"x = while\n", "1:5", []string{"'while'"}}, {"if a:\nb()\n", "2:1", []string{"indent"}}},
	"examples/sql.nez":    {{"SELECT a, FROM t", "1:11", []string{"'FROM'"}}},
	"examples/toml.nez":   {{"a = [1 2]", "1:8", []string{"']'", "','"}}, {"a = yes", "1:5", []string{"a value"}}},
}

func loadNamed(t *testing.T, name string) *nezir.Grammar {
	t.Helper()
	dir, file := path.Split(name)
	if dir == "corpus/" {
		dir = testenv.Folder(t, "NEZ_CORPUS")
	} else {
		dir = testenv.Path(t, dir)
	}
	g, err := nezir.LoadFS(os.DirFS(dir), file)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// rejection returns the VM's error for an input, or nil if it is accepted.
func rejection(t *testing.T, p *govm.Parser, start, input string) *govm.Error {
	t.Helper()
	_, err := p.Match(t.Context(), []byte(input), govm.Config{Start: start})
	e, rejected := errors.AsType[*govm.Error](err)
	if err != nil && !rejected {
		t.Fatal(err)
	}
	return e
}

func compile(t *testing.T, g *nezir.Grammar, starts ...string) *govm.Parser {
	t.Helper()
	p, err := govm.Compile(g, nezir.Options{Starts: starts})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// TestShippedGrammars has every target agree on the mistakes in the examples, and
// NEZ_FULL=1 on those in the corpus.
func TestMistakesAreNamed(t *testing.T) {
	for name, cases := range mistakes {
		t.Run(name, func(t *testing.T) {
			g := loadNamed(t, name)
			p := compile(t, g)
			for _, c := range cases {
				e := rejection(t, p, "", c.input)
				unnamed := func(name string) bool { return !strings.Contains(e.Message, name) }
				if e == nil || !strings.HasPrefix(e.Error(), c.place+":") || slices.ContainsFunc(c.names, unnamed) {
					t.Errorf("%q: got %v, want %s and %q", c.input, e, c.place, c.names)
				}
			}
			if testenv.Full() && strings.HasPrefix(name, "corpus/") {
				checkEverywhere(t, verify.Check{Grammar: g, Inputs: mistakenInputs(name), Generate: 150})
			}
		})
	}
}

func mistakenInputs(grammar string) (inputs []host.Input) {
	for _, c := range mistakes[grammar] {
		inputs = append(inputs, host.Input{Name: c.input, Data: []byte(c.input)})
	}
	return inputs
}

// TestDeletedClosersAreNamed deletes each closing bracket, semicolon and colon of
// the published grammars' examples in turn. None of those grammars has a <name>.
func TestDeletedClosersAreNamed(t *testing.T) {
	var atGap, named, longest int
	for _, set := range conformance.Corpus(t) {
		p := compile(t, loadNamed(t, "corpus/"+set.Grammar), set.Starts()...)
		for _, c := range set.Cases {
			if rejection(t, p, c.Start, c.Input) != nil {
				continue
			}
			for i, closer := range c.Input {
				if !strings.ContainsRune(")]};:", closer) {
					continue
				}
				damaged := c.Input[:i] + c.Input[i+1:]
				e := rejection(t, p, c.Start, damaged)
				if e == nil || e.Offset < i || strings.TrimSpace(damaged[i:e.Offset]) != "" {
					continue
				}
				atGap, longest = atGap+1, max(longest, utf8.RuneCountInString(e.Message))
				if _, items, _ := strings.Cut(e.Message, "; expected "); strings.Contains(items, "'"+string(closer)+"'") {
					named++
				}
			}
		}
	}
	t.Logf("%d of %d errors at the gap name the missing token; the longest message has %d characters", named, atGap, longest)
	if atGap == 0 || 100*named < 85*atGap || longest > 100 {
		t.Error("want at least 85%, in at most 100 characters")
	}
}

func TestUnclosedBracketsAreFound(t *testing.T) {
	for _, c := range []struct{ grammar, input, want string }{
		{"examples/json.nez", `{"a": [1, {}, "]"`, `[ at 6`},
		{"examples/json.nez", `["a", "b[`, `" at 6`},
		{"examples/json.nez", `[1 2`, ` at 0`},
		{"examples/calc.nez", `1 +`, ` at 0`},
		{"examples/minic.nez", "int f() { g(1); /* (\n", `/* at 16`},
		{"examples/minic.nez", "int f() { return 1 /* p", `/* at 19`},
		{"examples/xml.nez", `<a><b></b><c>text`, `< at 10`},
		{"corpus/java8.nez", "class A { int f() { return 1; }\n", `{ at 8`},
		{"corpus/java8.nez", "class A { int x = a < b", `{ at 8`},
		{"corpus/c.nez", "int x = (1)", ` at 0`},
	} {
		t.Run(c.input, func(t *testing.T) {
			e := rejection(t, compile(t, loadNamed(t, c.grammar)), "", c.input)
			if got := fmt.Sprintf("%s at %d", e.Opener, e.OpenedAt); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestVMAndInterpreterAgreeOnNearMisses(t *testing.T) {
	for _, name := range append(slices.Sorted(maps.Keys(mistakes)), "examples/calc.nez", "examples/csv.nez", "examples/heredoc.nez", "examples/packet.nez") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testenv.Slow(t)
			g := loadNamed(t, name)
			generator, err := verify.NewGenerator(g, nezir.Options{}, verify.GeneratorConfig{MaxSize: 80})
			if err != nil {
				t.Fatal(err)
			}
			inputs, err := generator.Invalid(t.Context(), 100)
			if err != nil {
				t.Fatal(err)
			}
			vm, compared := host.VM{Parser: compile(t, g)}, 0
			for _, input := range inputs {
				want, err := interp.Run(g.Rules[0], input, interp.Config{Layout: g.Layout()})
				if errors.Is(err, interp.ErrBudget) {
					continue
				}
				compared++
				if d := tree.Compare(want, hosttest.Run(t, vm, false, host.Input{Data: input})[0]); d != nil {
					t.Errorf("%q: %v", input, d)
				}
			}
			if compared < 20 {
				t.Errorf("the interpreter finished only %d of %d inputs", compared, len(inputs))
			}
		})
	}
}
