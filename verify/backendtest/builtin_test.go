package backendtest

import (
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// TestBuiltin has subtests named after backends and their toolchains:
//
//	go test ./verify/backendtest -run 'Builtin/lpeg/luajit/random'
func TestBuiltin(t *testing.T) {
	// These have no toolchain, and run on the VM.
	inProcess := map[string]target{"govm": {name: "govm", mustExplain: true, build: buildVM}, "nez": {name: "nez", mustExplain: true, build: buildLowered}}
	for _, b := range builtin.Backends() {
		t.Run(b.Name(), func(t *testing.T) {
			t.Parallel()
			run(t, b, nil, true)
			if target, found := inProcess[b.Name()]; found {
				target.run(t)
			}
		})
	}
}

// buildVM goes by way of a .nzb file, as the other targets go by their files.
func buildVM(t *testing.T, file, grammar string, o nezir.Options) host.Parser {
	t.Helper()
	files, err := govm.Backend{}.Emit(hosttest.Lower(t, file, grammar, o), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	parser, err := govm.Load(files[0].Name, files[0].Data)
	if err != nil {
		t.Fatal(err)
	}
	return host.VM{Parser: parser, Tree: !o.NoTree}
}

// buildLowered loads the output of the nez target again, for the VM.
func buildLowered(t *testing.T, file, grammar string, o nezir.Options) host.Parser {
	t.Helper()
	all := builtin.Backends()
	nez := all[slices.IndexFunc(all, func(b backends.Backend) bool { return b.Name() == "nez" })]
	files, err := nez.Emit(hosttest.Lower(t, file, grammar, o), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return buildVM(t, files[0].Name, string(files[0].Data), o)
}

// A backend must not copy a rule's parts once for each level around them. Ten times
// the depth may take ten times the allocations, and half as many again as slack.
func TestAllocationsAreLinearInNesting(t *testing.T) {
	lower := func(depth int) *nezir.Program {
		text := "A = " + strings.Repeat("(B / C ", depth) + "B" + strings.Repeat(")", depth) + "  B = 'b' B?  C = 'c' C?"
		return hosttest.Lower(t, "g.nez", text, nezir.Options{Expectations: true})
	}
	shallow, deep := lower(100), lower(1000)
	for _, b := range builtin.Backends() {
		work := func(p *nezir.Program) float64 {
			return testing.AllocsPerRun(1, func() {
				if _, err := b.Emit(p, backends.Options{}); err != nil {
					t.Fatal(err)
				}
			})
		}
		if few, many := work(shallow), work(deep); many > 15*few {
			t.Errorf("%s: %.0f allocations at depth 100, but %.0f at depth 1000", b.Name(), few, many)
		}
	}
}
