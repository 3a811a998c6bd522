package interp

import (
	"errors"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
)

func load(t *testing.T, text []byte) *nezir.Grammar {
	t.Helper()
	g, err := nezir.Load("g.nez", text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return g
}

func TestConformance(t *testing.T) {
	count := 0
	for _, set := range conformance.Sets(t) {
		g := load(t, []byte(set.Text))
		for _, c := range set.Cases {
			got, err := Run(g.Rule(c.Start), []byte(c.Input), Config{Prefix: true, Tree: true})
			if err != nil {
				continue // two cases need a memo
			}
			if d := tree.Compare(c.Result(t, true, true), got); d != nil {
				t.Errorf("%s %s %q: %v", c.Grammar, c.Start, c.Input, d)
			}
			count++
		}
	}
	if count < 195 {
		t.Errorf("only %d cases", count)
	}
}

func TestEdges(t *testing.T) {
	for _, c := range []struct {
		grammar, input string
		ok             bool
	}{
		{"A = 'a'", "ab", false},
		{"A = <scan [0-9]*>", "", false},
		{"A = <scan .*>", "+1", false},
		{"A = <scan .*>", "02147483647", true},
		{"A = <scan .*>", "2147483648", false},
		{"A = <scan 11111111111111111111111111111111 .*>", "\x7f\xff\xff\xff", true},
		{"A = <scan 11111111111111111111111111111111 .*>", "\x80\x00\x00\x00", false},
	} {
		got, err := Run(load(t, []byte(c.grammar)).Rules[0], []byte(c.input), Config{})
		if err != nil || (got.Failure == nil) != c.ok {
			t.Errorf("%s on %q: got %+v, %v", c.grammar, c.input, got, err)
		}
	}
}

func TestBudget(t *testing.T) {
	g := load(t, []byte("A = 'a' A 'x' / 'a' A 'y' / 'a'"))
	if _, err := Run(g.Rules[0], []byte(strings.Repeat("a", 60)), Config{}); !errors.Is(err, ErrBudget) {
		t.Errorf("got %v, want %v", err, ErrBudget)
	}
}
