package engine

import (
	"bytes"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/nezir"
)

func TestStoredGrammarIsReadOnlyWhenNeeded(t *testing.T) {
	source, err := Load(t.Context(), input.Stream("a.nez", bytes.NewBufferString("A = B B\nB = 'b'")), nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := source.Program()
	if err != nil {
		t.Fatal(err)
	}
	files, err := govm.Backend{}.Emit(p, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		options nezir.Options
		input   string
		read    bool
	}{
		{nezir.Options{}, "bb", false},
		{nezir.Options{NoTree: true}, "bb", false},
		{nezir.Options{Starts: []string{"B"}}, "b", true},
		{nezir.Options{Watch: true}, "bb", true},
	} {
		g, err := Open(t.Context(), input.Stream("a.nzb", bytes.NewReader(files[0].Data)), c.options)
		if err != nil {
			t.Fatal(err)
		}
		m, err := g.VM()
		if err != nil {
			t.Fatal(err)
		}
		if _, err := m.Parser.Match(t.Context(), []byte(c.input), govm.Config{}); err != nil {
			t.Errorf("%+v: %v", c.options, err)
		}
		if read := g.Grammar != nil; read != c.read {
			t.Errorf("%+v: read is %v", c.options, read)
		}
	}
}
