// Package host builds emitted files with their real toolchain, and runs inputs
// through the driver among them, or through the VM in the same way.
//
// Builds are cached in the folder that NEZTRANS_CACHE names, or else in the
// user's cache folder.
package host

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A Toolchain is a host tool, installed or not, and the backend that writes for it.
type Toolchain struct {
	backends.Toolchain
	Backend backends.Backend
}

// Toolchains returns the toolchains of the given backends. A nil backend gives
// the zero Toolchain, which fails when it is used.
func Toolchains(all ...backends.Backend) []Toolchain {
	var toolchains []Toolchain
	for _, b := range all {
		if b == nil {
			toolchains = append(toolchains, Toolchain{})
			continue
		}
		for _, t := range b.Toolchains() {
			toolchains = append(toolchains, Toolchain{t, b})
		}
	}
	return toolchains
}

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

// Find looks for the tool. If it is not installed, the error is a [*MissingError].
func (t Toolchain) Find(ctx context.Context) (Host, error) {
	if t.Toolchain.Find == nil || t.Backend == nil {
		return Host{}, fmt.Errorf("the toolchain %q needs a Backend and a Find function", t.Name)
	}
	tool, err := t.Toolchain.Find(ctx)
	if ctx.Err() != nil {
		return Host{}, context.Cause(ctx)
	}
	if err != nil {
		return Host{}, &MissingError{Toolchain: t.Name, Install: t.Install, Err: err}
	}
	return Host{Name: t.Name, Backend: t.Backend, Tool: tool}, nil
}

// Translate emits p with a driver, and builds it.
func (h Host) Translate(ctx context.Context, p *nezir.Program, o backends.Options) (*Driver, error) {
	if h.Backend == nil {
		return nil, errors.New("the Host has no Backend; use Toolchain.Find")
	}
	if p == nil || p.Grammar == nil {
		return nil, errors.New("no program to translate; use Grammar.Lower")
	}
	o.Driver = true
	if o.Name == "" {
		o.Name = source.Stem(p.Grammar.File)
	}
	files, err := h.Backend.Emit(p, o)
	if err != nil {
		return nil, err
	}
	return h.Build(ctx, files, o)
}
