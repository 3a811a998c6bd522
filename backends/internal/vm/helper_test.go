package vm

import (
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

func load(t testing.TB, grammar string) *nezir.Grammar {
	t.Helper()
	g, err := nezir.Load("test.nez", []byte(grammar))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func parserOf(t testing.TB, grammar string, o nezir.Options) *Parser {
	t.Helper()
	p, err := New(load(t, grammar), o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func run(t testing.TB, p *Parser, input string, c Config) tree.Result {
	t.Helper()
	r, err := p.Run(t.Context(), []byte(input), c)
	if err != nil {
		t.Fatal(err)
	}
	return r
}
