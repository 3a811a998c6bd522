// Package templates holds the runtime of each target, as source files in the
// host language. A target's files lie in a folder of its own, and every folder
// here is embedded without being listed. The package serves the backends of this
// module, and is no part of its public API.
//
// A Go template that is not a package in its own right starts with a
// "//go:build ignore" line, which keeps it out of this module's build. A
// folder must not hold a go.mod file, and names that start with "." or "_" are
// left out.
package templates

import (
	"embed"
	"maps"
	"path"
	"strings"

	"github.com/neztrans/neztrans/internal/hosttemplate"
)

//go:embed *
var files embed.FS

// Read returns the text of a template, given a name such as "lpeg/runtime.lua".
func Read(name string) (string, error) {
	data, err := files.ReadFile(name)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err // a checkout may have CRLF
}

// Select returns a template with only the needed parts. It fails on one that has
// to be filled in from a grammar.
//
// Deprecated: The backends no longer use it.
func Select(name string, needed map[string]bool) (string, error) {
	read := func(file string) (string, error) { return Read(path.Join(path.Dir(name), file)) }
	return (&hosttemplate.Set{Read: read, Needs: maps.Clone(needed)}).Expand(path.Base(name), nil)
}
