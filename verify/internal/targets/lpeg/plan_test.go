package lpeg_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/lpeg"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// Few grammars are large enough to have rules set apart, so here many share a module.
func TestRulesSetApart(t *testing.T) {
	testenv.Slow(t)
	b := lpeg.Backend{}
	var o nezir.Options
	var grammars []randgram.Grammar
	for _, seed := range testenv.Seeds(t, 600, 2000) {
		g := randgram.New(seed, 8)
		grammars, o.Starts = append(grammars, g), append(o.Starts, g.Start)
	}
	text := string(randgram.Text(grammars...))
	p := hosttest.Lower(t, "random.nez", text, o)
	if files, err := b.Emit(p, backends.Options{}); err != nil || !strings.Contains(string(files[0].Data), "\n  apart(") {
		t.Fatalf("no rule is set apart: %v", err)
	}
	var inputs []host.Input
	var wants []tree.Result
	for _, g := range grammars {
		for _, data := range g.Inputs {
			want, err := interp.Run(p.Grammar.Rule(g.Start), data, interp.Config{Prefix: true, Tree: true})
			if !errors.Is(err, interp.ErrBudget) {
				inputs = append(inputs, host.Input{Name: fmt.Sprintf("%s %q", g.Start, data), Start: g.Start, Data: data})
				wants = append(wants, want)
			}
		}
	}
	t.Parallel()
	hosttest.Each(t, b, func(t *testing.T, h host.Host) {
		for i, got := range hosttest.Run(t, hosttest.Build(t, h, "random.nez", text, o), true, inputs...) {
			if d := tree.Compare(wants[i], got); d != nil {
				t.Fatalf("%s: %v", inputs[i].Name, d)
			}
		}
	})
}
