package govm_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// variants are the ways in which a grammar can come to run on the machine.
var variants = map[string]func(g *nezir.Grammar, o nezir.Options) (*govm.Parser, error){
	"compiled": govm.Compile,
	"watched": func(g *nezir.Grammar, o nezir.Options) (*govm.Parser, error) {
		o.Watch = true
		return govm.Compile(g, o)
	},
	"stored":                   stored(func(*nezir.Rule) {}),
	"with every rule memoized": stored(func(r *nezir.Rule) { r.Memo = true }),
}

// stored goes by way of a .nzb file, after a change to each lowered rule.
func stored(change func(*nezir.Rule)) func(*nezir.Grammar, nezir.Options) (*govm.Parser, error) {
	return func(g *nezir.Grammar, o nezir.Options) (*govm.Parser, error) {
		o.Extended = true // or the backend would lower the grammar again
		p, err := g.Lower(o)
		if err != nil {
			return nil, err
		}
		for _, r := range p.Rules {
			change(r)
		}
		files, err := govm.Backend{}.Emit(p, backends.Options{})
		if err != nil {
			return nil, err
		}
		return govm.Load(files[0].Name, files[0].Data)
	}
}

func TestRandomGrammarsAgreeWithTheInterpreter(t *testing.T) {
	t.Parallel()
	failures := 0
	for _, seed := range testenv.Seeds(t, 1000, 50_000) {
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
	g, err := nezir.Load("random.nez", text)
	if err != nil {
		return err
	}
	o := nezir.Options{On: []string{"P"}[:seed%2]}
	type sample struct {
		input  []byte
		prefix bool
		want   tree.Result
	}
	var samples []sample
	for i, input := range random.Inputs {
		prefix := i%4 != 0
		if want, err := interp.Run(g.Rules[0], input, interp.Config{Layout: g.Layout(), On: o.On, Prefix: prefix, Tree: true, Steps: 20_000}); err == nil {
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
				got, err := host.VM{Parser: p, Tree: trees}.Parse(t.Context(), host.Input{Data: s.input}, host.Config{Prefix: s.prefix})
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

// FuzzRun compares the machine with the plain interpreter, on any grammar and input.
func FuzzRun(f *testing.F) {
	for seed := range uint64(30) {
		g := randgram.New(seed, 4)
		f.Add(randgram.Text(g), g.Inputs[len(g.Inputs)-1])
	}
	f.Fuzz(func(t *testing.T, grammar, input []byte) {
		g, err := nezir.Load("fuzz.nez", grammar)
		if err != nil {
			return
		}
		want, err := interp.Run(g.Rules[0], input, interp.Config{Layout: g.Layout(), Prefix: true, Tree: true, Steps: 20_000})
		if err != nil {
			return
		}
		p, err := govm.Compile(g, nezir.Options{})
		if ds, ok := errors.AsType[nezir.Diagnostics](err); ok && ds[0].Code == "limit" {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		if d := tree.Compare(want, hosttest.Run(t, host.VM{Parser: p, Tree: true}, true, host.Input{Data: input})[0]); d != nil {
			t.Error(d)
		}
		want.Root = tree.Node{}
		if d := tree.Compare(want, hosttest.Run(t, host.VM{Parser: p}, true, host.Input{Data: input})[0]); d != nil {
			t.Error("without a tree:", d)
		}
	})
}
