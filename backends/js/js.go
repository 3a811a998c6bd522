// Package js translates a grammar into a parser in JavaScript: one ES module with
// no dependencies, and its TypeScript types.
package js

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the target "js".
type Backend struct{}

// Name returns "js".
func (Backend) Name() string { return "js" }

// Emit writes NAME.mjs, its types in NAME.d.mts and, if asked, the driver NAME_main.mjs.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.ForSpeed)
	if err != nil {
		return nil, err
	}
	plan, err := descent.New(p, descent.Target{Name: identifier})
	if err != nil {
		return nil, err
	}
	name := emit.BaseName(p, o)
	u := newUnit(plan, p)
	templates := emit.Runtime("js", plan.Uses, "MODULE_NAME", name)
	parser, err := templates.Expand("parser.mjs", u)
	if err != nil {
		return nil, err
	}
	types, err := templates.Expand("parser.d.mts", u)
	if err != nil {
		return nil, err
	}
	files := []backends.File{{Name: name + ".mjs", Data: []byte(parser)}, {Name: name + ".d.mts", Data: []byte(types), Optional: true}}
	if !o.Driver {
		return files, nil
	}
	driver, err := ecma.Driver(name, false)
	return append(files, driver), err
}

// Toolchains returns Node.js.
func (b Backend) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{ecma.Toolchain(b.Name(), func(files []string) []string {
		// The parser of x_main.nez ends as its driver does, but has the shorter name.
		modules := slices.DeleteFunc(slices.Clone(files), func(name string) bool { return !strings.HasSuffix(name, ".mjs") })
		return []string{slices.MaxFunc(modules, func(a, b string) int { return len(a) - len(b) })}
	})}
}
