package govm

import (
	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/vm"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the target that writes bytecode, for [Load] to read.
type Backend struct{}

// Name returns "govm".
func (Backend) Name() string { return "govm" }

// Emit returns the .nzb file and, if asked, a listing.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.ForSpeed)
	if err != nil {
		return nil, err
	}
	parser, name := vm.FromProgram(p), emit.BaseName(p, o)
	code, err := parser.Encode()
	if err != nil {
		return nil, err
	}
	files := []backends.File{{Name: name + ".nzb", Data: code}}
	if o.Listing {
		listing, err := parser.Listing()
		if err != nil {
			return nil, err
		}
		files = append(files, backends.File{Name: name + ".nzs", Data: []byte(listing)})
	}
	return files, nil
}

// Toolchains returns none: neztrans runs bytecode itself.
func (Backend) Toolchains() []backends.Toolchain { return nil }
