package generate

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

func newGenerator(t *testing.T, text string, c Config) (*Generator, *nezir.Grammar) {
	t.Helper()
	grammar, err := nezir.Load("g.nez", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	g, err := New(grammar, c)
	if err != nil {
		t.Fatal(err)
	}
	return g, grammar
}

func must(t *testing.T, derive func(context.Context, int) ([][]byte, error), n int) [][]byte {
	t.Helper()
	inputs, err := derive(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	return inputs
}

// Chance alone would hardly ever find an input that fits some's pattern.
func TestValid(t *testing.T) {
	for _, c := range []struct{ name, grammar, some string }{
		{"closing tags", `E = '<' <block <symbol N> '>' E* '</' <is N> '>'>  N = [a-z] [a-z] [a-z]+`, `<\w+><\w+><\w+>`},
		{"indentation", `Items = Item+  Item = <match I> [a-z] '\n' <block &<symbol I> Item+>?  I = <match I> ' '+`, `\n +\w\n  +\w\n`},
		{"declarations", `U = ('type ' <symbol N> ';' / Use)*  Use = <isa N> '*'  N = [a-z] [a-z] [a-z]+`, `;\w{3,}\*`},
		{"hidden symbols", `A = <symbol N> ' ' <local N !<exists N> <symbol N> '=' <is N>> ' ' <match N>  N = [a-z]*4`, `=`},
		{"a given symbol", `A = <symbol N> ' ' <exists N 'magic'> [0-9]+  N = [a-z]+`, `^magic `},
		{"decimal counts", `A = <scan [0-9]+> ':' <repeat [a-z]> ','`, `:\w{5,},`},
		{"masked counts", `A = <scan 1111111111111111 . .> <repeat [a-z]>`, `^\x00.[a-z]{3,}$`},
		{"conditions", `A = (B / '(' <on P B> ')')+  B = <if P> 'inside' / <if !P> 'outside'`, `\(inside\)`},
		{"spaces after keywords", `A = (K _ K _ N _ ';')+  K = 'let' ![a-z]  N = [a-z]+  _ = ' '*`, `let +let +\w`},
		{"greedy loops", `A = [a-z]* [a-z0]*8`, `0`},
		{"lookahead", `A = &('key' [0-9]) [a-z]+ [0-9]+`, `^key\d`},
		{"characters", `A = [α-ω]+`, `^\p{Greek}{2,}$`},
		{"a rare path", `A = 'a' B / [0-9]+  B = 'b' C / '1' / '2'  C = 'c' D / '1' / '2'  D = 'd' E / '1' / '2'  E = 'e' / '1' / '2'`, `abcde`},
	} {
		t.Run(c.name, func(t *testing.T) {
			const n = 40
			g, grammar := newGenerator(t, c.grammar, Config{Seed: 1})
			inputs := must(t, g.Valid, n)
			checkVerdicts(t, grammar, inputs, true)
			if len(inputs) != n || !slices.ContainsFunc(inputs, regexp.MustCompile(c.some).Match) {
				t.Errorf("want %d inputs, some like %s; got %q", n, c.some, inputs)
			}
			if s := g.Meter().Summary(); s.Rules.Percent() < 100 || s.Alternatives.Percent() < 100 {
				t.Errorf("reached only %s", s)
			}
			misses := must(t, g.Invalid, n)
			if checkVerdicts(t, grammar, misses, false); len(misses) != n {
				t.Errorf("only %d near misses", len(misses))
			}
		})
	}
}

// checkVerdicts asks the interpreter, as the generator has asked the VM.
func checkVerdicts(t *testing.T, g *nezir.Grammar, inputs [][]byte, accepted bool) {
	t.Helper()
	for i, input := range inputs {
		if r, err := interp.Run(g.Rules[0], input, interp.Config{Layout: g.Layout()}); err == nil && (r.Failure == nil) != accepted {
			t.Errorf("%q: accepted is %t", input, !accepted)
		}
		if slices.ContainsFunc(inputs[:i], func(earlier []byte) bool { return bytes.Equal(earlier, input) }) {
			t.Errorf("%q comes twice", input)
		}
	}
}

const nested = `V = '[' V (',' V)* ']' / [0-9]+`

func TestSeedDecides(t *testing.T) {
	run := func(seed uint64) []byte {
		g, _ := newGenerator(t, nested, Config{Seed: seed})
		return bytes.Join(append(must(t, g.Valid, 20), must(t, g.Invalid, 20)...), []byte("\n"))
	}
	if first := run(1); !bytes.Equal(first, run(1)) || bytes.Equal(first, run(2)) {
		t.Error("the inputs should be the same just when the seed is")
	}
}

func TestSizeIsBounded(t *testing.T) {
	g, _ := newGenerator(t, nested, Config{MaxSize: 12})
	longest := 0
	for _, input := range append(must(t, g.Valid, 100), must(t, g.Invalid, 100)...) {
		longest = max(longest, len(input))
	}
	if longest > 12 || longest < 9 {
		t.Errorf("the longest input has %d bytes", longest)
	}
}

func TestLongDerivations(t *testing.T) {
	g, _ := newGenerator(t, `A = B*5000  B = C  C = D  D = E  E = F  F = [a-z]`, Config{MaxSize: LargestMaxSize})
	if inputs := must(t, g.Valid, 1); len(inputs) != 1 || len(inputs[0]) != 5000 {
		t.Errorf("got %.20q", inputs)
	}
}

func TestSmallLanguages(t *testing.T) {
	for _, c := range []struct {
		grammar        string
		valid, invalid int
	}{
		{`A = 'x' / 'y' / ''`, 3, 10},
		{`A = .*`, 10, 0},
		{`A = []`, 0, 10},
		{`A = 'a' A`, 0, 10},
		{`A = 'a'* 'a'`, 0, 10},
		{`A = 'a'*2000`, 0, 10},
	} {
		g, _ := newGenerator(t, c.grammar, Config{})
		if valid, invalid := len(must(t, g.Valid, 10)), len(must(t, g.Invalid, 10)); valid != c.valid || invalid != c.invalid {
			t.Errorf("%s: %d valid and %d invalid inputs, want %d and %d", c.grammar, valid, invalid, c.valid, c.invalid)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g, _ := newGenerator(t, nested, Config{})
	if _, err := g.Valid(ctx, 10); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRandomGrammars(t *testing.T) {
	for _, seed := range testenv.Seeds(t, 30, 2000) {
		random := randgram.New(seed, 16)
		g, grammar := newGenerator(t, string(randgram.Text(random)), Config{Seed: seed, MaxSize: 64})
		inputs := must(t, g.Valid, 3)
		checkVerdicts(t, grammar, inputs, true)
		checkVerdicts(t, grammar, must(t, g.Invalid, 3), false)
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, randgram.Text(random))
		}
	}
}

func checkReach(t *testing.T, text string, n int) {
	t.Helper()
	g, _ := newGenerator(t, text, Config{Seed: 1})
	inputs := must(t, g.Valid, n)
	t.Logf("%d inputs of %d bytes in all reach %s", len(inputs), len(bytes.Join(inputs, nil)), g.Meter().Summary())
	if len(inputs) < n || g.Meter().Summary().Rules.Percent() < 90 {
		t.Errorf("too few; missed: %v", g.meter.Missed())
	}
}

func TestReachOfExamples(t *testing.T) {
	files, err := filepath.Glob(testenv.Path(t, "examples/*.nez"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no grammars: %v", err)
	}
	for _, file := range files {
		g, err := nezir.LoadFS(os.DirFS(filepath.Dir(file)), filepath.Base(file))
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(file), func(t *testing.T) { checkReach(t, string(g.Standalone()), 100) })
	}
}

func TestReachOfCorpus(t *testing.T) {
	for name := range strings.FieldsSeq("json xml-sym python3 c lua5 java8") {
		t.Run(name, func(t *testing.T) { checkReach(t, testenv.Corpus(t, name+".nez"), 200) })
	}
}
