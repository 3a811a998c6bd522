// Package c translates a grammar into a parser in C11: a header and a source
// file that need only the standard library.
package c

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/toolfind"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the target "c".
type Backend struct{}

// Name returns "c".
func (Backend) Name() string { return "c" }

var identifier = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)

// Emit writes the parser. Its public names start with the package or, without
// one, with the name of the files.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.ForSpeed)
	if err != nil {
		return nil, err
	}
	base := emit.BaseName(p, o)
	prefix := base
	if o.Package != "" {
		prefix = strings.ReplaceAll(o.Package, ".", "_")
		if !identifier.MatchString(prefix) {
			return nil, fmt.Errorf("%q is not a prefix for names in C", o.Package)
		}
	}
	s := prefixes{strings.ToLower(prefix) + "_", strings.ToUpper(prefix) + "_"}
	plan, err := descent.New(p, descent.Target{Name: s.identifier, HasAnyChar: true, HasStrides: true})
	if err != nil {
		return nil, err
	}
	u := &unit{Plan: plan, prefixes: s, base: base, grammar: p.Grammar}
	runtime := emit.Runtime("c", u.Uses, "nez_", s.lower, "NEZ_", s.upper)
	type part struct{ name, head, template, rules string }
	include := fmt.Sprintf("#include \"%s.h\"\n\n", base)
	parts := []part{
		{base + ".h", u.usage(o.Driver), "api.h", ""},
		{base + ".c", u.head() + include, "parser.c", u.rules()},
	}
	if o.Driver {
		parts = append(parts, part{base + "_main.c", u.head() + include, "main.c", ""})
	}
	var files []backends.File
	for _, f := range parts {
		text, err := runtime.Expand(f.template, u)
		if err != nil {
			return nil, err
		}
		text = strings.TrimRight(text, "\n") + "\n"
		files = append(files, backends.File{Name: f.name, Data: []byte(f.head + withTabs(text+f.rules))})
	}
	return files, nil
}

var indentation = regexp.MustCompile(`(?m)^( {4})+`)

// withTabs indents text with tabs, which makes a parser about a seventh smaller.
func withTabs(text string) string {
	return indentation.ReplaceAllStringFunc(text, func(spaces string) string { return strings.Repeat("\t", len(spaces)/4) })
}

// Toolchains returns the C compiler.
func (Backend) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{{Name: "c", Install: "apt-get install gcc", Find: find}}
}

func find(ctx context.Context) (backends.Tool, error) {
	program, err := toolfind.Program("NEZTRANS_CC", "cc", "gcc", "clang")
	if err != nil {
		return backends.Tool{}, err
	}
	version, err := toolfind.Version(ctx, program, "--version")
	command := slices.Concat([]string{program, "-std=c11", "-O1"}, strings.Fields(os.Getenv("NEZTRANS_CFLAGS")), []string{"-o", "driver.exe"})
	return backends.Tool{Version: version, Plan: func(files []string, _ backends.Options) backends.Plan {
		sources := slices.DeleteFunc(slices.Clone(files), func(name string) bool { return !strings.HasSuffix(name, ".c") })
		return backends.Plan{Build: [][]string{slices.Concat(command, sources)}, Run: []string{"./driver.exe"}}
	}}, err
}
