// Package targets is the registry of backends and their toolchains.
package targets

import (
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/backends"
)

// A Toolchain is a host tool and the backend that writes for it.
type Toolchain struct {
	backends.Toolchain
	Backend backends.Backend
}

// Toolchains returns the toolchains of all backends.
func Toolchains() []Toolchain {
	var all []Toolchain
	for _, b := range Backends() {
		for _, t := range b.Toolchains() {
			all = append(all, Toolchain{t, b})
		}
	}
	return all
}

// BackendNames returns the names that translate takes.
func BackendNames() []string {
	var names []string
	for _, b := range Backends() {
		names = append(names, b.Name())
	}
	return names
}

// ToolchainNames returns the names of all toolchains.
func ToolchainNames() []string {
	var names []string
	for _, t := range Toolchains() {
		names = append(names, t.Name)
	}
	return names
}

// LookupBackend returns the backend that has that name, or a toolchain of it.
func LookupBackend(name string) (backends.Backend, error) {
	for _, b := range Backends() {
		if b.Name() == name {
			return b, nil
		}
	}
	if t, err := LookupToolchain(name); err == nil {
		return t.Backend, nil
	}
	return nil, fmt.Errorf("unknown target %q; the targets are %s", name, strings.Join(BackendNames(), ", "))
}

// LookupToolchain returns the toolchain of that name, or else the first
// toolchain of the backend of that name.
func LookupToolchain(name string) (Toolchain, error) {
	all := Toolchains()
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
	return Toolchain{}, fmt.Errorf("no toolchain is called %q; the toolchains are %s", name, strings.Join(ToolchainNames(), ", "))
}
