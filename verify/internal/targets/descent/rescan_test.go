package descent_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
)

// Loops that may rescan are rewritten, in one way for the VM and in another for generated
// source. Both must give what the interpreter does, on runs that end around the boundaries.
func TestRewrittenLoops(t *testing.T) {
	const grammar = `
Nested = { $(Link / { . })* }  Link = { '[' $(Link / { !']' . #Char })* ']' #Link }
Flat = { ($({ '[' (!']' <char>)+ ']' #Link }) / ![!] .)* } !.
Noted = { ($({ '[' (<symbol Name> #Name / ![\]] . #Other)* ']' <match Name> }) / .)* }  Name = [a-z]`
	o := nezir.Options{Starts: []string{"Nested", "Flat", "Noted"}}
	p := hosttest.Lower(t, "rescan.nez", grammar, o)
	if n := len(p.Rescans()); n != len(o.Starts) {
		t.Fatalf("%d loops are rewritten, want one for each start", n)
	}
	var inputs []host.Input
	var wants []tree.Result
	for _, start := range o.Starts {
		for _, n := range []int{0, 1, 9, 10, 11, 21, 341, 342} {
			run := strings.Repeat("aé", n)
			for _, text := range []string{"[" + run + "]a", "b[[" + run + "]b", "[" + run + "[b", "[" + run + "[!", "[" + run + "\xff[a]a]"} {
				config := interp.Config{Layout: p.Grammar.Layout(), Tree: true, Steps: 50_000_000}
				want, err := interp.Run(p.Grammar.Rule(start), []byte(text), config)
				if err != nil {
					t.Fatal(err)
				}
				inputs = append(inputs, host.Input{Name: fmt.Sprintf("%s %d %.20q", start, n, text), Start: start, Data: []byte(text)})
				wants = append(wants, want)
			}
		}
	}
	check := func(t *testing.T, parser host.Parser) {
		for i, got := range hosttest.Run(t, parser, false, inputs...) {
			if difference := tree.Compare(wants[i], got); difference != nil {
				t.Errorf("%s: %v", inputs[i].Name, difference)
			}
		}
	}
	vm, err := govm.Compile(p.Grammar, o)
	if err != nil {
		t.Fatal(err)
	}
	check(t, host.VM{Parser: vm, Tree: true})
	eachHost(t, func(t *testing.T, h host.Host) { check(t, hosttest.Build(t, h, "rescan.nez", grammar, o)) })
}
