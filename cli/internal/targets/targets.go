// Package targets finds backends and toolchains by their names after -t.
package targets

import (
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/verify/host"
)

// A Registry is the backends that the command line offers.
type Registry []backends.Backend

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
	if t, err := r.LookupToolchain(name); err == nil {
		return t.Backend, nil
	}
	return nil, fmt.Errorf("unknown target %q; the targets are %s", name, strings.Join(r.BackendNames(), ", "))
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
	return host.Toolchain{}, fmt.Errorf("no toolchain is called %q; the toolchains are %s", name, strings.Join(r.ToolchainNames(), ", "))
}
