// Package engine makes a grammar file ready to parse with, on the VM or on a
// toolchain, behind one interface.
package engine

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// VMName is the name after -t that means the VM.
const VMName = "govm"

// maxFile bounds a .nzb file. The limit on a grammar's text is lower.
const maxFile = 256 << 20

// A Grammar is a grammar file, and the options to lower it with.
type Grammar struct {
	*nezir.Grammar // nil for a .nzb from Open, until a method needs it

	Path     string // of the file that was read; File is that of the text in a .nzb
	Options  nezir.Options
	Imported *importers.Result // nil unless the file is in another notation
	compiled *govm.Parser      // from a .nzb
}

// Load reads a .nez or .nzb file, or imports one of another notation. The start
// rules and conditions of a .nzb stand unless o gives others.
func Load(ctx context.Context, file input.Source, o nezir.Options) (*Grammar, error) {
	g, err := Open(ctx, file, o)
	if err != nil {
		return nil, err
	}
	return g, g.ReadStored()
}

// Open is Load for a caller that only parses. It leaves the grammar in a .nzb
// unread, since the bytecode mostly does without it.
func Open(ctx context.Context, file input.Source, o nezir.Options) (*Grammar, error) {
	data, err := file.ReadRaw(ctx, maxFile)
	if err != nil {
		return nil, err
	}
	g := &Grammar{Path: file.Name, Options: o}
	if importer := ImporterFor(file.Name, ""); importer != nil {
		return g, g.loadImported(importer, data)
	}
	if !IsCompiled(file, data) {
		name := filepath.ToSlash(file.Name)
		if g.Grammar, err = nezir.LoadFS(diskFS{name, data}, name, o.Starts...); err != nil {
			return nil, err
		}
		return g, nil
	}
	if g.compiled, err = govm.Load(file.Name, data); err != nil {
		return nil, err
	}
	if len(o.Starts) == 0 {
		g.Options.Starts = g.compiled.Options().Starts
	}
	if len(o.On) == 0 {
		g.Options.On = g.compiled.Options().On
	}
	return g, nil
}

// ReadStored reads the grammar in a .nzb, if that is still to be done.
func (g *Grammar) ReadStored() (err error) {
	if g.Grammar == nil {
		g.Grammar, err = g.compiled.Grammar()
	}
	return err
}

// IsCompiled reports whether a file is bytecode, or is named as if it were.
func IsCompiled(file input.Source, data []byte) bool {
	return govm.IsBytecode(data) || strings.HasSuffix(file.Name, ".nzb")
}

// ReadText returns a .nez file as it is saved, for a command that rewrites it.
func ReadText(ctx context.Context, file input.Source) ([]byte, error) {
	data, err := file.ReadRaw(ctx, maxFile)
	if err == nil && IsCompiled(file, data) {
		return nil, errors.New(file.Name + " is bytecode; this needs the .nez file that it came from")
	}
	if ImporterFor(file.Name, "") != nil {
		return nil, errors.New(file.Name + " is not Nez; this needs the file that \"neztrans import\" writes")
	}
	return data, err
}

// Start returns the name of the first start rule. The grammar must come from Load.
func (g *Grammar) Start() string {
	if len(g.Options.Starts) > 0 {
		return g.Options.Starts[0]
	}
	return g.Rules[0].Name
}

// Paths returns the files that were read. The grammar must come from Load.
func (g *Grammar) Paths() []string {
	if g.compiled != nil || g.Imported != nil {
		return []string{g.Path}
	}
	var paths []string
	for name := range g.Files() {
		paths = append(paths, filepath.FromSlash(name))
	}
	return paths
}

// Program lowers the grammar with its options.
func (g *Grammar) Program() (*nezir.Program, error) {
	if err := g.ReadStored(); err != nil {
		return nil, err
	}
	return g.Lower(g.Options)
}

// VM compiles the grammar, unless it came as bytecode that suits its options.
func (g *Grammar) VM() (host.VM, error) {
	m := host.VM{Parser: g.compiled, Tree: !g.Options.NoTree}
	if m.Parser != nil {
		have, want := m.Parser.Options(), g.Options
		if slices.Equal(have.Starts, want.Starts) && slices.Equal(have.On, want.On) && have.Watch == want.Watch {
			return m, nil
		}
	}
	err := g.ReadStored()
	if err == nil {
		m.Parser, err = govm.Compile(g.Grammar, g.Options)
	}
	return m, err
}

// IsVM reports whether a name after -t, or the lack of one, means the VM.
func IsVM(target string) bool { return target == "" || target == VMName }

// Build translates the grammar and builds it with a toolchain, saying so on log.
func (g *Grammar) Build(ctx context.Context, t host.Toolchain, log io.Writer) (*host.Driver, error) {
	p, err := g.Program()
	if err != nil {
		return nil, err
	}
	h, err := t.Find(ctx)
	if err != nil {
		return nil, err
	}
	h.Log = log
	return h.Translate(ctx, p, backends.Options{Name: source.Stem(g.Path)})
}
