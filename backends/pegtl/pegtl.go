// Package pegtl translates grammars into C++17 headers for PEGTL, the Parsing
// Expression Grammar Template Library.
//
// Each rule becomes a struct that derives from PEGTL's combinators. Trees and
// symbols are further rules, and a control class undoes them on backtracking.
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

// Emit writes NAME.hpp and, for a driver, NAME_main.cpp.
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
	g := newGrammar(p.Reshape(nezir.Bounds{Depth: maxDepth, Width: maxWidth}))
	data, needs := g.runtimeInputs(spellings)
	runtime := emit.Runtime("pegtl", needs,
		"NEZ_NAMESPACE", namespace,
		"NEZ_NAME", name,
		"NEZ_UTF8", g.utf8,
		"NEZ_EXPECT", g.items.namespace,
		"NEZ_GUARD", "NEZTRANS_"+strings.ReplaceAll(namespace, "::", "_")+"_HPP",
		"NEZ_START", g.rules[g.Starts[0].Rule.Index],
	)
	header, err := runtime.Expand("header.hpp", data)
	if err != nil {
		return nil, err
	}
	files := []backends.File{{Name: name + ".hpp", Data: []byte(header)}}
	if o.Driver {
		driver, err := runtime.Expand("main.cpp", data)
		if err != nil {
			return nil, err
		}
		files = append(files, backends.File{Name: name + driverSuffix, Data: []byte(driver)})
	}
	return files, nil
}

const driverSuffix = "_main.cpp"
