package coverage

import (
	"fmt"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func TestMeter(t *testing.T) {
	g, err := nezir.Load("g.nez", []byte(`
Start  = Tried '!' / <on C Inner> / Inner 'z'
Tried  = 'a'
Inner  = <if C> 'b' / 'c'
Unused = 'd' / 'e'
`))
	if err != nil {
		t.Fatal(err)
	}
	m, err := New(g, nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if trial, err := m.Try(t.Context(), "", []byte("a!")); err != nil || trial.Failure != nil || len(trial.New) != 3 {
		t.Errorf("got %+v, %v", trial, err)
	}
	for _, step := range []struct{ input, summary, missed string }{
		{"?", "0 of 3 rules (0%) and 0 of 5 alternatives (0%)", "Start/0 Start/1 Start/2 Start/3 Tried/0 Inner/0 Inner/1 Inner/2 "},
		{"a", "1 of 3 rules (33%) and 0 of 5 alternatives (0%)", "Start/0 Start/1 Start/2 Start/3 Inner/0 Inner/1 Inner/2 "},
		{"b", "3 of 3 rules (100%) and 2 of 5 alternatives (40%)", "Start/1 Start/3 Inner/2 "},
	} {
		if err := m.Add(t.Context(), "", []byte(step.input)); err != nil {
			t.Fatal(err)
		}
		missed := ""
		for _, site := range m.Missed() {
			missed += fmt.Sprintf("%s/%d ", site.Rule, site.Alternative)
		}
		if got := m.Summary().String(); got != step.summary || missed != step.missed {
			t.Errorf("after %q: got %s, missing %s", step.input, got, missed)
		}
	}
}
