package interp

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// A sample is a random grammar, with what it makes of its inputs as written.
type sample struct {
	text    []byte
	grammar *nezir.Grammar
	on      []string
	cases   []sampleCase
}

type sampleCase struct {
	input []byte
	want  tree.Result // of a prefix match, with a tree
}

// eachSample runs check on the seeds that the environment asks for, until three fail.
func eachSample(t *testing.T, quick int, check func(s sample) error) {
	t.Parallel()
	failures := 0
	for _, seed := range testenv.Seeds(t, quick, 50*quick) {
		g := randgram.New(seed, 16)
		s := sample{text: randgram.Text(g), on: []string{"P"}[:seed%2]}
		s.grammar = load(t, s.text)
		for _, input := range g.Inputs {
			if want, err := Run(s.grammar.Rules[0], input, Config{On: s.on, Prefix: true, Tree: true, Steps: 5000, Layout: s.grammar.Layout()}); err == nil {
				s.cases = append(s.cases, sampleCase{input, want})
			}
		}
		if err := check(s); err != nil {
			t.Errorf("NEZ_RANDOM_SEED=%d, on %v: %v\n%s", seed, s.on, err, s.text)
			failures++
			if failures == 3 {
				return
			}
		}
	}
}

// eachProgram runs check on each way to lower the grammar.
func (s sample) eachProgram(check func(p *nezir.Program) error) error {
	for _, o := range []nezir.Options{{}, {Extended: true}, {Expectations: true}, {NoTree: true, Expectations: true}, {Watch: true, Extended: true}, {Watch: true, NoTree: true}} {
		o.On = s.on
		p, err := s.grammar.Lower(o)
		if err != nil {
			return err
		}
		if err := check(p); err != nil {
			return fmt.Errorf("%w\nlowered with %+v:\n%s", err, o, p)
		}
	}
	return nil
}

// agrees checks that run gives the results of the grammar as written.
func (s sample) agrees(trees bool, run func(input []byte) (tree.Result, error)) error {
	for _, c := range s.cases {
		got, err := run(c.input)
		if err != nil {
			return fmt.Errorf("on %q: %w", c.input, err)
		}
		if !trees {
			c.want.Root = tree.Node{}
		}
		if d := tree.Compare(c.want, got); d != nil {
			return fmt.Errorf("on %q: %v\n got %v\nwant %v", c.input, d, got.Root, c.want.Root)
		}
	}
	return nil
}

func (s sample) ruleAgrees(rule *nezir.Rule, o nezir.Options) error {
	return s.agrees(!o.NoTree, func(input []byte) (tree.Result, error) {
		return Run(rule, input, Config{Prefix: true, Tree: !o.NoTree, Layout: s.grammar.Layout(), VerdictOnly: !o.Expectations})
	})
}

func TestLoweringKeepsTheMeaning(t *testing.T) {
	eachSample(t, 1000, func(s sample) error {
		return s.eachProgram(func(p *nezir.Program) error { return s.ruleAgrees(p.Starts[0].Rule, p.Options) })
	})
}

func TestPrintingKeepsTheMeaning(t *testing.T) {
	eachSample(t, 500, func(s sample) error {
		return s.eachProgram(func(p *nezir.Program) error {
			if p.Options.Watch {
				return nil
			}
			reloaded, err := nezir.Load("lowered.nez", []byte(p.String()))
			if err != nil {
				return err
			}
			return s.ruleAgrees(reloaded.Rules[0], p.Options)
		})
	})
}

// The properties would prove little if the grammars lost their bias.
func TestSamplesAreVaried(t *testing.T) {
	const grammars = 500
	ops := map[nezir.Op]int{}
	var runs, matches, deep, memos, symbolMemos int
	for seed := range uint64(grammars) {
		random := randgram.New(seed, 16)
		g := load(t, randgram.Text(random))
		for _, input := range random.Inputs {
			c := Config{Prefix: true, Tree: true, Steps: 5000}
			m := newMatcher(input, c)
			m.audit = func(e *nezir.Expr, _ state, _ outcome) { ops[e.Op]++ }
			got, _ := m.run(g.Rules[0], c)
			runs++
			if got.Consumed > 0 {
				matches++
			}
			if !got.Root.IsZero() && got.Root.Len() > 0 {
				deep++
			}
		}
		p, err := g.Lower(nezir.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, rule := range p.Rules {
			if op := rule.Body.Op; op == nezir.OpGrow {
				ops[op]++
				ops[rule.Body.Sub[0].Items()[0].Op]++ // the base
			}
			if rule.Memo {
				memos++
			}
			if rule.Memo && rule.Body.Reads|rule.Body.Writes != 0 {
				symbolMemos++
			}
		}
	}
	for op := range nezir.OpToken + 1 {
		if ops[op] == 0 && op != nezir.OpWatch {
			t.Errorf("%v was never met", op)
		}
	}
	t.Logf("%d runs, %d matches, %d with children, %d memos, %d under symbols", runs, matches, deep, memos, symbolMemos)
	if matches < runs/3 || deep < runs/10 || memos < grammars/5 || symbolMemos < grammars/20 {
		t.Error("some of these are too few")
	}
}

func TestFormattingKeepsTheMeaning(t *testing.T) {
	eachSample(t, 100, func(s sample) error {
		formatted, err := nezir.Format("g.nez", s.text)
		if err != nil {
			return err
		}
		if again, err := nezir.Format("g.nez", formatted); err != nil || !bytes.Equal(again, formatted) {
			return fmt.Errorf("not stable: %w\n%s\nbecomes\n%s", err, formatted, again)
		}
		start := load(t, formatted).Rules[0]
		return s.agrees(true, func(input []byte) (tree.Result, error) {
			return Run(start, input, Config{On: s.on, Prefix: true, Tree: true, Layout: s.grammar.Layout()})
		})
	})
}

// Backends from outside the project may know only the first release's operators.
func TestOnlyLeftRecursionNeedsNewOperators(t *testing.T) {
	eachSample(t, 200, func(s sample) error {
		p, err := s.grammar.Lower(nezir.Options{})
		if err != nil {
			return err
		}
		for _, r := range p.Rules {
			r.Body.Walk(func(e *nezir.Expr) {
				if e.Op > nezir.OpRepeat && e.Op != nezir.OpResolve && e.Op != nezir.OpGrow {
					err = fmt.Errorf("%s holds %v", r.Name, e.Op)
				}
			})
		}
		return err
	})
}
