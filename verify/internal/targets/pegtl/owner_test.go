package pegtl_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegtl"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/targets/ownertest"
)

func TestRulesAreShort(t *testing.T) { ownertest.CheckLength(t, pegtl.Backend{}) }

func TestPageShowsTheRules(t *testing.T) { ownertest.CheckPage(t, pegtl.Backend{}) }

func TestEdits(t *testing.T) {
	t.Parallel()
	h := strictHost(t, "-O0")
	ownertest.NarrowClass.Check(t, h, `one<'"', '\\'>`, `one<'!', '"', '\\'>`)
	ownertest.WidenClass.Check(t, h, "plus<digit>", "plus<ranges<'0', '9', '_'>>")
	ownertest.AddAlternative.Check(t, h,
		"none, Module,", "none, At, Module,",
		"    Name,\n", "    Name,\n    seq<build<tag::At, one<'@'>>, r_>,\n",
		"    Name_InBrackets,\n", "    Name_InBrackets,\n    seq<build<tag::At, one<'@'>>, r_InBrackets>,\n")
	ownertest.RenameTag.Check(t, h, "none, Add,", "none, Plus,", "tag::Add", "tag::Plus")
}

func example(t *testing.T, name string, o backends.Options) []backends.File {
	t.Helper()
	o.Name = name
	return translate(t, testenv.ReadFile(t, testenv.Path(t, "examples/"+name+".nez")), nezir.Options{}, o)
}

// PEGTL's analysis, tracer and actions work on rules that build trees and keep symbols.
func TestHooks(t *testing.T) {
	t.Parallel()
	starts := nezir.Options{Starts: []string{"Undone", "Counted", "Nested"}}
	files := slices.Concat(
		example(t, "calc", backends.Options{}),
		translate(t, testenv.ReadFile(t, "testdata/hooks.nez"), starts, backends.Options{Name: "hooks", Split: true}),
		[]backends.File{load(t, "testdata/hooks.cpp")},
	)
	for name, find := range map[string]func(testing.TB, ...string) host.Host{"default": strictHost, "clang without exceptions": clangHost} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if got, status := output(t, build(t, find(t, "-O0"), files...).Command()); got != "done" || status != 0 {
				t.Errorf("status %d:\n%s", status, got)
			}
		})
	}
}

func TestNoReservedNames(t *testing.T) {
	t.Parallel()
	files := slices.Concat(
		example(t, "indent", backends.Options{Driver: true}),
		translate(t, "A = _ EOF\n_ = <token 'b?' 'b'> [0-9]*4\nEOF = [é] 'c'", nezir.Options{}, backends.Options{Name: "CSV", Driver: true, Split: true}),
	)
	build(t, clangHost(t, "-fsyntax-only", "-Wreserved-identifier"), files...)
}

// Actions name rules, so the author's names stay even where C++ reserves them.
func TestAuthorsUnderscoresStay(t *testing.T) {
	got := string(translate(t, "A = __ a__b\n__ = ' '*\na__b = 'e'", nezir.Options{}, backends.Options{Split: true})[0].Data)
	if want := "struct A : seq<r__, a__b> {};"; !strings.Contains(got, want) {
		t.Errorf("got\n%s\nwant it to hold %s", got, want)
	}
}
