// Package ownertest holds the tests of a translation that is kept by hand: its rules
// are short, the manual shows them truly, and an edit to them takes effect.
package ownertest

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// An Edit is a change to one of the example grammars.
type Edit struct {
	Name, Grammar string
	Old, New      string
	Inputs        []string // on which the change shows
}

// The edits that every target is tried with.
var (
	NarrowClass = Edit{"narrow a class", "json.nez", `^["\\\x00-\x1F]`, `^[!"\\\x00-\x1F]`,
		[]string{`"!"`, `["plain text!"]`, `{"é!": 1}`}}
	WidenClass = Edit{"widen a class", "calc.nez", `[0-9]`, `[0-9_]`,
		[]string{`_`, `1_000 + _2`, `-(_)`, `1_ +`}}
	AddAlternative = Edit{"add an alternative", "indent.nez", "    = Name\n", "    = Name\n    / { '@' #At } _\n",
		[]string{"@\n", "x = @ + 1\n", "if @:\n  return @ * @\n", "@ @\n"}}
	RenameTag = Edit{"rename a tag", "calc.nez", "#Add", "#Plus", []string{"1 + 2 - 3"}}
)

// Check makes the edit to the grammar and, in both forms of its translation, the
// matching one to the file of rules. The results must agree, errors included.
//
// The pairs are old and new texts, and each old one must stand in that file once.
func (e Edit) Check(t *testing.T, h host.Host, oldNew ...string) {
	t.Helper()
	text := example(t, e.Grammar)
	edited, err := nezir.Load(e.Grammar, []byte(replaceOnce(t, text, e.Old, e.New)))
	if err != nil {
		t.Fatal(err)
	}
	edited.Examples = nil // their digests are those of the grammar as it was
	check := verify.Check{Grammar: edited, Toolchains: []host.Toolchain{toolchainOf(h)}, Generate: 100}
	for _, input := range e.Inputs {
		check.Inputs = append(check.Inputs, host.Input{Name: input, Data: []byte(input)})
	}
	for form, split := range map[string]bool{"one file": false, "split": true} {
		t.Run(e.Name+", "+form, func(t *testing.T) {
			t.Parallel()
			files, err := h.Backend.Emit(hosttest.Lower(t, e.Grammar, text, nezir.Options{}), backends.Options{Split: split, Driver: true})
			if err != nil {
				t.Fatal(err)
			}
			files[0].Data = []byte(replaceOnce(t, string(files[0].Data), oldNew...))
			check := check
			check.From = hosttest.Folder(t, files...)
			if report, err := check.Run(t.Context()); err != nil || !report.OK() {
				t.Errorf("%v\n%v", err, report)
			}
		})
	}
}

func toolchainOf(h host.Host) host.Toolchain {
	find := func(context.Context) (backends.Tool, error) { return h.Tool, nil }
	return host.Toolchain{Toolchain: backends.Toolchain{Name: h.Name, Find: find}, Backend: h.Backend}
}

func example(t *testing.T, name string) string {
	t.Helper()
	return testenv.ReadFile(t, testenv.Path(t, "examples/"+name))
}

func replaceOnce(t *testing.T, text string, oldNew ...string) string {
	t.Helper()
	for pair := range slices.Chunk(oldNew, 2) {
		if n := strings.Count(text, pair[0]); n != 1 {
			t.Fatalf("%q stands %d times, want once", pair[0], n)
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return text
}
