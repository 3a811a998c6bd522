// Package host builds emitted files with their real toolchain, and runs inputs
// through the driver among them.
package host

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
)

// A Host is an installed toolchain and the backend that writes for it.
type Host struct {
	Name    string // the toolchain's
	Backend backends.Backend
	Tool    backends.Tool
	Log     io.Writer // if not nil, gets a line for each build that the cache lacks
}

// A MissingError says that a toolchain is not installed, and how to install it.
type MissingError struct {
	Toolchain, Install string
	Err                error
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("the %s toolchain is missing: %v\ninstall it with: %s", e.Toolchain, e.Err, e.Install)
}

func (e *MissingError) Unwrap() error { return e.Err }

// Find looks for one of b's toolchains. Unless ctx has ended, an error is a
// *MissingError.
func Find(ctx context.Context, b backends.Backend, t backends.Toolchain) (Host, error) {
	tool, err := t.Find(ctx)
	if ctx.Err() != nil {
		return Host{}, context.Cause(ctx)
	}
	if err != nil {
		return Host{}, &MissingError{Toolchain: t.Name, Install: t.Install, Err: err}
	}
	return Host{Name: t.Name, Backend: b, Tool: tool}, nil
}

// Translate emits p with a driver, and builds it.
func (h Host) Translate(ctx context.Context, p *nezir.Program, o backends.Options) (*Driver, error) {
	o.Driver = true
	if o.Name == "" {
		o.Name = BaseName(p.Grammar.File)
	}
	files, err := h.Backend.Emit(p, o)
	if err != nil {
		return nil, err
	}
	return h.Build(ctx, files, o)
}

// BaseName returns what the output for a grammar file is named after: "calc"
// for "src/calc.nez".
func BaseName(file string) string {
	base := filepath.Base(file)
	if name := strings.TrimSuffix(base, filepath.Ext(base)); name != "" {
		return name
	}
	return "grammar"
}
