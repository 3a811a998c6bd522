// Package targets finds backends and toolchains by their names after -t.
package targets

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/verify/host"
)

// A Registry is the backends that the command line offers.
type Registry []backends.Backend

// All is the name after -t that means every toolchain.
const All = "all"

// validName matches what can stand in a list after -t.
var validName = regexp.MustCompile(`^[^\s,]+$`)

// Validate fails unless each name after -t means one thing. Only a backend and
// one of its own toolchains may share a name.
func (r Registry) Validate() error {
	owners := map[string]string{All: `"-t all"`}
	for _, b := range r {
		if b == nil {
			return errors.New("cannot add a nil backend")
		}
		names := []string{b.Name()}
		for _, t := range b.Toolchains() {
			names = append(names, t.Name)
		}
		if i := slices.Index(names[1:], b.Name()); i >= 0 {
			names = slices.Delete(names, 1+i, 2+i)
		}
		for _, name := range names {
			if !validName.MatchString(name) {
				return fmt.Errorf("cannot add the backend %q: the name %q is empty, or holds a comma or a space", b.Name(), name)
			}
			if owner, taken := owners[name]; taken {
				return fmt.Errorf("cannot add the backend %q: the name %q is taken by %s", b.Name(), name, owner)
			}
			owners[name] = fmt.Sprintf("the backend %q", b.Name())
		}
	}
	return nil
}

// Toolchains returns the toolchains of all backends.
func (r Registry) Toolchains() []host.Toolchain { return host.Toolchains(r...) }

// BackendNames returns the names that translate takes.
func (r Registry) BackendNames() []string {
	var names []string
	for _, b := range r {
		names = append(names, b.Name())
	}
	return names
}

// ToolchainNames returns the names of all toolchains.
func (r Registry) ToolchainNames() []string {
	var names []string
	for _, t := range r.Toolchains() {
		names = append(names, t.Name)
	}
	return names
}

// LookupBackend returns the backend that has that name, or a toolchain of it.
func (r Registry) LookupBackend(name string) (backends.Backend, error) {
	for _, b := range r {
		if b.Name() == name {
			return b, nil
		}
	}
	for _, t := range r.Toolchains() {
		if t.Name == name {
			return t.Backend, nil
		}
	}
	return nil, fmt.Errorf("unknown target %q; the targets are %s%s", name, strings.Join(r.BackendNames(), ", "), r.suggest(name))
}

// LookupToolchain returns the toolchain of that name, or else the first
// toolchain of the backend of that name.
func (r Registry) LookupToolchain(name string) (host.Toolchain, error) {
	all := r.Toolchains()
	for _, t := range all {
		if t.Name == name {
			return t, nil
		}
	}
	for _, t := range all {
		if t.Backend.Name() == name {
			return t, nil
		}
	}
	return host.Toolchain{}, fmt.Errorf("no toolchain is called %q; the toolchains are %s%s", name, strings.Join(r.ToolchainNames(), ", "), r.suggest(name))
}
