package lpeg_test

import (
	"strconv"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
)

func TestGrowth(t *testing.T) {
	script := testenv.ReadFile(t, "testdata/steps.lua")
	each(t, func(t *testing.T, h host.Host) {
		for _, g := range conformance.Growths() {
			parser := module(t, "g.nez", g.Grammar, nezir.Options{})
			g.Check(t, func(input string, limit int) int {
				out, err := runScript(t, h, script, []backends.File{parser, {Name: "input.txt", Data: []byte(input)}}, strconv.Itoa(limit))
				steps, notNumber := strconv.Atoi(out)
				if err != nil || notNumber != nil {
					t.Fatalf("%s: %v\n%s", g.Name, err, out)
				}
				return steps
			})
		}
	})
}
