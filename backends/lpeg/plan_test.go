package lpeg

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/hosttest"
	"github.com/neztrans/neztrans/internal/interp"
	"github.com/neztrans/neztrans/internal/randgram"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// cramped is the backend for an LPeg that would take next to nothing.
type cramped struct {
	Backend
	room room
}

func (c cramped) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	return emitWithin(c.room, p, o)
}

// Few grammars are large enough to have rules set apart, so here all of them are.
func TestRulesSetApart(t *testing.T) {
	b := cramped{room: room{rules: 0, values: lpegRoom.values}}
	var o nezir.Options
	var grammars []randgram.Grammar
	for _, seed := range randgram.Seeds(t, 150, 2000) {
		g := randgram.New(seed, 8)
		grammars, o.Starts = append(grammars, g), append(o.Starts, g.Start)
	}
	text := string(randgram.Text(grammars...))
	p := hosttest.Lower(t, "random.nez", text, o)
	if m, err := translate(p, b.room); err != nil || strings.Contains(m.grammar, "\n  rule(") || !m.features["apart"] {
		t.Fatalf("not all rules are set apart: %v", err)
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
		h.Backend = b
		for i, got := range hosttest.Run(t, hosttest.Build(t, h, "random.nez", text, o), true, inputs...) {
			if d := tree.Compare(wants[i], got); d != nil {
				t.Fatalf("%s: %v", inputs[i].Name, d)
			}
		}
	})
}

func TestRuleTooLargeIsRefused(t *testing.T) {
	p := hosttest.Lower(t, "g.nez", "A = 'a' B\nB = "+strings.Repeat("[a-z] ", 100)+"B?", nezir.Options{})
	_, err := emitWithin(room{rules: 10, values: 50}, p, backends.Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "g.nez:2:1: error: rule B needs more than") {
		t.Errorf("got %v", err)
	}
}
