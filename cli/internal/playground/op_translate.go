package playground

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/source"
)

func (w *workspace) translate(r *request) (any, error) {
	target := slices.Index(w.backends.BackendNames(), r.Target)
	if target < 0 {
		return nil, fmt.Errorf("unknown target %q", r.Target)
	}
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	o := l.options
	o.NoTree = r.NoTree
	program, err := l.grammar.Lower(o)
	if err != nil {
		return nil, err
	}
	files, err := w.backends[target].Emit(program, backends.Options{Name: source.Stem(r.Path), Driver: r.Driver, Split: r.Split, Listing: true})
	if err != nil {
		return nil, err
	}
	outputs := make([]output, len(files))
	for i, f := range files {
		outputs[i] = newOutput(f.Name, f.Data)
	}
	return map[string][]output{"files": outputs}, nil
}
