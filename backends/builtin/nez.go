package builtin

import (
	"cmp"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// nez is the target that writes the lowered grammar as Nez.
type nez struct{}

func (nez) Name() string { return "nez" }

func (nez) Toolchains() []backends.Toolchain { return nil }

// Emit names its file apart from the grammar's, as the two may share a folder.
func (b nez) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.WithExpectations)
	if err != nil {
		return nil, err
	}
	name := cmp.Or(o.Name, source.Stem(p.Grammar.File))
	return []backends.File{{Name: name + ".lowered.nez", Data: []byte(p.String())}}, nil
}
