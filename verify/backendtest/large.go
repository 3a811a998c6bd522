package backendtest

import (
	_ "embed"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

//go:embed testdata/large.nez
var largeGrammar string

func buildLarge(t *testing.T, target target) host.Parser {
	t.Helper()
	return target.build(t, "large.nez", largeGrammar, nezir.Options{Starts: []string{"Json", "Sum", "Chain", "Items"}})
}

func (target target) testLargeInputs(t *testing.T) {
	const many = 100_000
	rep := strings.Repeat
	arrays := func(n int) (input, want string) {
		return rep("[", n) + "1" + rep("]", n), rep("[#Array ", n) + "[#Number '1']" + rep("]", n)
	}
	deep, deepTree := arrays(1000)
	deepest, deepestTree := arrays(1_000_000)
	cases := []struct {
		name, start, input, want string
		mayStop                  bool
	}{
		{"arrays 1,000 deep", "Json", deep, deepTree, false},
		{"arrays 1,000,000 deep", "Json", deepest, deepestTree, true},
		// This comes after a limit, which must leave the parser fit for use.
		{"objects 1,000 deep", "Json", rep(`{"k":`, 1000) + "1" + rep("}", 1000),
			rep("[#Object [#Member $key=[#String 'k'] $value=", 1000) + "[#Number '1']" + rep("]]", 1000), false},
		{"a list of 100,000", "Json", "[1" + rep(",2", many-1) + "]",
			"[#Array [#Number '1']" + rep(" [#Number '2']", many-1) + "]", false},
		{"a string of 100,000", "Json", `"` + rep(`é\n`, many) + `"`, "[#String '" + rep(`é\\n`, many) + "']", false},
		{"100,000 folds", "Sum", "1" + rep("+2", many),
			rep("[#Add $left=", many) + "[#Number '1']" + rep(" $right=[#Number '2']]", many), false},
		{"100,000 steps of left recursion", "Chain", "1" + rep("+2", many),
			rep("[#Add $left=", many) + "[#Number '1']" + rep(" $right=[#Number '2']]", many), false},
		{"a left-recursive list of 100,000", "Items", "1" + rep(",2", many-1),
			"[# [#Number '1']" + rep(" [#Number '2']", many-1) + "]", false},
	}
	var inputs []host.Input
	for _, c := range cases {
		inputs = append(inputs, host.Input{Name: c.name, Start: c.start, Data: []byte(c.input)})
	}
	for i, r := range hosttest.Run(t, buildLarge(t, target), false, inputs...) {
		c := cases[i]
		if c.mayStop && r.Failure != nil && r.Failure.Kind == tree.Limit {
			continue
		}
		if got := hosttest.Summary(r); got != c.want {
			t.Errorf("%s:\n got %.2000s\nwant %.200s", c.name, got, c.want)
		}
	}
}

// Lines end at LF alone, and columns count characters, or bytes that are not UTF-8.
func (target target) testErrorPosition(t *testing.T) {
	cases := []struct{ start, input, want string }{
		{"Json", "", "0 1:1"},
		{"Json", "[1,?]", "3 1:4"},
		{"Json", "[1,\n 2,\n  ?]", "10 3:3"},
		{"Json", "[1,\r\n\r ?]", "7 2:3"},
		{"Json", "[\n\"é漢😀\", ?]", "15 2:8"},
		{"Json", "[\"\xe9\x80\xff\", ?]", "8 1:9"},
		{"Json", "[1,\n", "4 2:1"},
		{"Sum", "1+2?", "3 1:4"}, // text left over
	}
	var inputs []host.Input
	for _, c := range cases {
		inputs = append(inputs, host.Input{Start: c.start, Data: []byte(c.input)})
	}
	for i, r := range hosttest.Run(t, buildLarge(t, target), false, inputs...) {
		c, f := cases[i], r.Failure
		if f == nil || f.Kind != tree.Syntax || f.Message == "" {
			t.Errorf("%q: got %+v, want a syntax error with a message", c.input, f)
		} else if got := fmt.Sprintf("%d %d:%d", f.Offset, f.Line, f.Column); got != c.want {
			t.Errorf("%q: offset and position are %s, want %s", c.input, got, c.want)
		}
	}
}
