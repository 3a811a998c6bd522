package playground

import (
	"fmt"
	"slices"
	"sync"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

// A loaded is the grammar of a request, with its options.
type loaded struct {
	key     string
	grammar *nezir.Grammar
	options nezir.Options
	parser  func() (*govm.Parser, error) // compiles it once
}

// load returns the grammar of a request, which is mostly that of the last one.
//
// An edit may have removed the chosen start rule or a condition. The page then
// no longer offers it, and it does not count here.
func (w *workspace) load(r *request) (*loaded, error) {
	key := fmt.Sprintf("%q %t %q %q %s", r.Path, r.Given, r.Start, r.On, r.Grammar)
	if w.last != nil && w.last.key == key {
		return w.last, nil
	}
	w.last = nil

	var o nezir.Options
	if r.Start != "" && slices.Contains(ruleNames(editor.Scan([]byte(r.Grammar))), r.Start) {
		o.Starts = []string{r.Start}
	}
	g, err := nezir.LoadFS(w.files(r), r.Path, o.Starts...)
	if err != nil {
		return nil, err
	}
	o.On = slices.DeleteFunc(conditions(g), func(name string) bool { return !slices.Contains(r.On, name) })
	w.last = &loaded{key, g, o, sync.OnceValues(func() (*govm.Parser, error) { return govm.Compile(g, o) })}
	return w.last, nil
}

// ruleNames returns the rules that a parse can start from: the file's own, and
// then those that it imports by name.
func ruleNames(f *editor.File) []string {
	names, seen := []string{}, map[string]bool{}
	add := func(t editor.Token) {
		if t.Kind == editor.Rule && !seen[t.Name] {
			names, seen[t.Name] = append(names, t.Name), true
		}
	}
	for _, d := range f.Declarations {
		add(d.Name)
	}
	for _, d := range f.Imports {
		for _, name := range d.Names {
			add(name.Alias)
		}
	}
	return names
}

// conditions returns those that the grammar tests, in order of their names.
func conditions(g *nezir.Grammar) []string {
	names := []string{}
	for _, rule := range g.Rules {
		rule.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpIf {
				names = append(names, e.Text)
			}
		})
	}
	slices.Sort(names)
	return slices.Compact(names)
}
