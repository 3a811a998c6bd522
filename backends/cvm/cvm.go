// Package cvm writes a grammar's bytecode, with a parsing machine in C11 that
// loads it at run time.
package cvm

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/c"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/vm"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the target "cvm".
type Backend struct{}

// Name returns "cvm".
func (Backend) Name() string { return "cvm" }

// library is what the templates are run on. It holds nothing of a grammar.
type library struct {
	vm.Definition
	Tree bool // for the driver, which the target c shares
}

// Emit returns the files of the target govm, and the library, whose text is
// always the same.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.ForSpeed)
	if err != nil {
		return nil, err
	}
	files, err := govm.Backend{}.Emit(p, o)
	if err != nil {
		return nil, err
	}
	names := []string{"nezvm.h", "nezvm.c"}
	if o.Driver {
		names = append(names, "nezvm_main.c")
	}
	runtime := emit.Runtime("cvm", map[string]bool{"bytecode": true}, "nez_", "nezvm_", "NEZ_", "NEZVM_")
	for _, name := range names {
		text, err := runtime.Expand(name, library{vm.Define(), true})
		if err != nil {
			return nil, err
		}
		files = append(files, backends.File{Name: name, Data: []byte(strings.TrimRight(text, "\n") + "\n")})
	}
	return files, nil
}

// Toolchains returns the C compiler, which is found and run as for the target c.
func (b Backend) Toolchains() []backends.Toolchain {
	compiler := c.Backend{}.Toolchains()[0]
	find := func(ctx context.Context) (backends.Tool, error) {
		tool, err := compiler.Find(ctx)
		planForC := tool.Plan
		tool.Plan = func(files []string, o backends.Options) backends.Plan {
			plan := planForC(files, o)
			if i := slices.IndexFunc(files, func(name string) bool { return path.Ext(name) == ".nzb" }); i >= 0 {
				plan.Run = append(plan.Run, files[i])
			}
			return plan
		}
		return tool, err
	}
	return []backends.Toolchain{{Name: b.Name(), Install: compiler.Install, Find: find}}
}
