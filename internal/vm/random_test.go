package vm

import (
	"fmt"
	"testing"

	"github.com/neztrans/neztrans/internal/interp"
	"github.com/neztrans/neztrans/internal/randgram"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// variants are the ways in which a grammar can come to run on the machine.
var variants = map[string]func(g *nezir.Grammar, o nezir.Options) (*Parser, error){
	"compiled": New,
	"watched": func(g *nezir.Grammar, o nezir.Options) (*Parser, error) {
		o.Watch = true
		return New(g, o)
	},
	"stored": func(g *nezir.Grammar, o nezir.Options) (*Parser, error) {
		p, err := New(g, o)
		if err != nil {
			return nil, err
		}
		data, err := p.Encode()
		if err != nil {
			return nil, err
		}
		return Load("test.nzb", data)
	},
	"with every rule memoized": func(g *nezir.Grammar, o nezir.Options) (*Parser, error) {
		p, err := New(g, o)
		if err == nil {
			for _, r := range p.lowered.Rules {
				r.Memo = true
			}
		}
		return p, err
	},
	"explaining": func(g *nezir.Grammar, o nezir.Options) (*Parser, error) {
		p, err := New(g, o)
		if err == nil {
			p.match = p.explain
		}
		return p, err
	},
}

func TestRandomGrammarsAgreeWithTheInterpreter(t *testing.T) {
	t.Parallel()
	failures := 0
	for _, seed := range randgram.Seeds(t, 1000, 50_000) {
		if err := agree(t, seed); err != nil {
			t.Errorf("NEZ_RANDOM_SEED=%d: %v", seed, err)
			if failures++; failures == 3 {
				return
			}
		}
	}
}

func agree(t *testing.T, seed uint64) error {
	random := randgram.New(seed, 16)
	text := randgram.Text(random)
	g, o := load(t, string(text)), nezir.Options{On: []string{"P"}[:seed%2]}
	type sample struct {
		input  []byte
		prefix bool
		want   tree.Result
	}
	var samples []sample
	for i, input := range random.Inputs {
		prefix := i%4 != 0
		if want, err := interp.Run(g.Rules[0], input, interp.Config{On: o.On, Prefix: prefix, Tree: true, Steps: 20_000}); err == nil {
			samples = append(samples, sample{input, prefix, want})
		}
	}
	for name, build := range variants {
		p, err := build(g, o)
		if err != nil {
			return fmt.Errorf("%s: %w\n%s", name, err, text)
		}
		for _, s := range samples {
			for _, trees := range []bool{true, false} {
				got, err := p.Run(t.Context(), s.input, Config{Prefix: s.prefix, Tree: trees, Unexplained: true})
				if err != nil {
					return fmt.Errorf("%s, on %q: %w\n%s", name, s.input, err, text)
				}
				if !trees {
					s.want.Root = tree.Node{}
				}
				if d := tree.Compare(s.want, got); d != nil {
					return fmt.Errorf("%s, tree %v, on %q: %v\n%s", name, trees, s.input, d, text)
				}
			}
		}
	}
	return nil
}
