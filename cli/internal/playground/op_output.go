package playground

// This file holds the operations that make files of a grammar: samples and translations.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify"
)

// An output is a file for the page to show or save. It has Text or, if it is not
// text, Bytes.
type output struct {
	Name  string  `json:"name"`
	Text  *string `json:"text,omitempty"`
	Bytes []byte  `json:"bytes,omitempty"`
}

func newOutput(name string, data []byte) output {
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		return output{Name: name, Text: new(string(data))}
	}
	return output{Name: name, Bytes: data}
}

func (w *workspace) sample(r *request) (any, error) {
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	// A short sample is easier to follow, if the grammar has one.
	for _, size := range []int{200, verify.LargestMaxSize} {
		generator, err := verify.NewGenerator(l.grammar, l.options, verify.GeneratorConfig{Seed: r.Seed, MaxSize: size})
		if err != nil {
			return nil, err
		}
		candidates, err := generator.Valid(context.Background(), 12)
		if err != nil {
			return nil, err
		}
		if len(candidates) > 0 {
			best := slices.MaxFunc(candidates, func(a, b []byte) int { return appeal(a) - appeal(b) })
			return newOutput(source.Stem(r.Path)+"-sample.bin", best), nil
		}
	}
	return nil, errors.New("found no input that the start rule accepts")
}

// appeal ranks samples: text before bytes, then the most to read with the fewest
// characters that cannot be seen.
func appeal(sample []byte) int {
	if newOutput("", sample).Text == nil {
		return -1 << 30
	}
	visible := bytes.Join(bytes.Fields(sample), nil)
	escapes := len(source.Printable(string(visible))) - len(visible)
	return len(visible) - 10*escapes
}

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
