package govm_test

import (
	"context"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
)

// A stepCounter counts the sites entered and the changes to the symbols, and
// cancels a parse that passes its limit.
type stepCounter struct {
	steps, limit int
	cancel       func()
}

func (c *stepCounter) step() {
	c.steps++
	if c.steps > c.limit {
		c.cancel()
	}
}

func (c *stepCounter) Enter(int, int)           { c.step() }
func (c *stepCounter) Symbol(govm.SymbolChange) { c.step() }
func (*stepCounter) Leave(int, int, bool)       {}

func TestGrowthIsLinear(t *testing.T) {
	for _, g := range conformance.Growths() {
		grammar, err := nezir.Load("growth.nez", []byte(g.Grammar))
		if err != nil {
			t.Fatal(err)
		}
		p, err := govm.Compile(grammar, nezir.Options{Watch: true})
		if err != nil {
			t.Fatal(err)
		}
		g.Check(t, func(input string, limit int) int {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			counter := &stepCounter{limit: limit, cancel: cancel}
			_, _, err := p.Parse(ctx, []byte(input), govm.Config{Observer: counter, VerdictOnly: true})
			if err != nil && counter.steps <= limit {
				t.Errorf("%s: %v", g.Name, err)
			}
			return counter.steps
		})
	}
}
