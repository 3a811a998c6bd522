package backendtest

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// testRandom compares a toolchain with the interpreter on random grammars, many
// of which share a build.
func testRandom(t *testing.T, h host.Host, u unsupported) {
	t.Parallel()
	for pack := range slices.Chunk(testenv.Seeds(t, quickCount(h), 2000), packSize(t)) {
		t.Run(fmt.Sprintf("%d-%d", pack[0], pack[len(pack)-1]), func(t *testing.T) { checkPack(t, h, u, pack) })
	}
}

const defaultPack = 50

func packSize(t *testing.T) int {
	return max(1, int(testenv.Setting(t, "NEZ_RANDOM_PACK", defaultPack)))
}

// quickCount keeps the default run short on toolchains that are slow to build.
func quickCount(h host.Host) int {
	if slices.Contains([]string{"pegtl", "rats", "go", "c", "python", "rust"}, h.Name) {
		return 100
	}
	return 200
}

func checkPack(t *testing.T, h host.Host, u unsupported, seeds []uint64) {
	const inputsEach, mostReports = 12, 3
	// The options change with each default pack, so one seed alone gets the same.
	round := (seeds[0] - 1) / defaultPack
	noTree, on := round%4 == 1, []string{"P"}[:round%3%2]
	o := nezir.Options{NoTree: noTree, On: on}
	var grammars []randgram.Grammar
	for _, seed := range seeds {
		g := randgram.New(seed, inputsEach)
		grammars, o.Starts = append(grammars, g), append(o.Starts, g.Start)
	}
	text := string(randgram.Text(grammars...))
	loaded, err := nezir.Load("random.nez", []byte(text), o.Starts...)
	if err != nil {
		t.Fatal(err)
	}
	o = u.narrow(t, "random.nez", text, o)
	grammars = slices.DeleteFunc(grammars, func(g randgram.Grammar) bool { return !slices.Contains(o.Starts, g.Start) })

	var inputs []host.Input
	var wants []tree.Result
	var owners []randgram.Grammar
	for _, g := range grammars {
		for _, data := range g.Inputs {
			want, err := interp.Run(loaded.Rule(g.Start), data, interp.Config{Layout: loaded.Layout(), On: on, Prefix: true, Tree: !noTree})
			if !errors.Is(err, interp.ErrBudget) {
				inputs = append(inputs, host.Input{Name: fmt.Sprintf("%s %q", g.Start, data), Start: g.Start, Data: data})
				wants, owners = append(wants, want), append(owners, g)
			}
		}
	}

	var reported []uint64
	for i, got := range hosttest.Run(t, hosttest.Build(t, h, "random.nez", text, o), true, inputs...) {
		d, g := tree.Compare(wants[i], got), owners[i]
		if d == nil || slices.Contains(reported, g.Seed) {
			continue
		}
		if reported = append(reported, g.Seed); len(reported) <= mostReports {
			t.Errorf("%s (prefix, on: %v, no tree: %t): %v\n got %s\nwant %s\n%s", inputs[i].Name, on, noTree, d,
				hosttest.Summary(got), hosttest.Summary(wants[i]), randgram.Text(g))
		}
	}
	if len(reported) > 0 {
		t.Errorf("seeds %v differ; run one alone with NEZ_RANDOM_SEED=%d NEZ_RANDOM_COUNT=1", reported, reported[0])
	}
}
