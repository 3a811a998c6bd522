// Package pegtl translates grammars into C++17 headers for PEGTL, the Parsing
// Expression Grammar Template Library.
//
// Each rule becomes a struct that derives from PEGTL's combinators. Trees and
// symbols are further combinators, and a control class undoes them on backtracking.
package pegtl

import (
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the pegtl target. Its header declares the namespace PACKAGE::NAME,
// where the package is "nez" unless the options name another.
type Backend struct{}

// Name returns "pegtl".
func (Backend) Name() string { return "pegtl" }

// Emit writes NAME.hpp, in the split form NAME_runtime.hpp, and for a driver NAME_main.cpp.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.WithExpectations)
	if err != nil {
		return nil, err
	}
	name := emit.BaseName(p, o)
	namespace, err := namespaceOf(o.Package, name)
	if err != nil {
		return nil, err
	}
	p, spellings := emit.NameTerminals(p, isUnnamed)
	g := newGrammar(emit.Reshape(p, nezir.Bounds{Depth: maxDepth, Width: maxWidth}), namespace)
	data, needs := g.runtimeInputs(spellings)
	needs["split"] = o.Split
	runtime := emit.Runtime("pegtl", needs,
		"NEZ_NAMESPACE", namespace,
		"NEZ_NAME", name,
		"NEZ_GUARD", singleUnderscores("NEZTRANS_"+strings.ReplaceAll(strings.TrimSuffix(namespace, "_"), "::", "_")),
	)
	var files []backends.File
	for _, file := range []struct {
		template, suffix string
		wanted           bool
	}{{"header.hpp", ".hpp", true}, {"runtime.hpp", "_runtime.hpp", o.Split}, {"main.cpp", "_main.cpp", o.Driver}} {
		if !file.wanted {
			continue
		}
		text, err := runtime.Expand(file.template, data)
		if err != nil {
			return nil, err
		}
		files = append(files, backends.File{Name: name + file.suffix, Data: []byte(text)})
	}
	return files, nil
}
