package lpeg_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/lpeg"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

func TestLua53(t *testing.T) {
	testenv.Slow(t)
	checkVersion(t, "lua5.3", "Lua 5.3")
}

func TestLPeg11(t *testing.T) {
	root := testenv.Installed(t, ".tools/lpeg")
	t.Setenv("LUA_CPATH", filepath.Join(root, "lib/lua/5.1/?.so"))
	checkVersion(t, filepath.Join(root, "bin/luajit"), "LPeg 1.1")
}

// checkVersion runs the conformance cases and the test of composition on another interpreter.
func checkVersion(t *testing.T, interpreter, version string) {
	t.Setenv("NEZTRANS_LUA", interpreter)
	h, err := host.Toolchains(lpeg.Backend{})[0].Find(t.Context())
	if err != nil {
		testenv.Missing(t, "%v", err)
	}
	if !strings.Contains(h.Tool.Version, version) {
		t.Fatalf("found %s, want %s", h.Tool.Version, version)
	}
	for _, set := range conformance.Sets(t) {
		t.Run(set.Grammar, func(t *testing.T) {
			set.Check(t, hosttest.Build(t, h, set.Grammar, set.Text, nezir.Options{Starts: set.Starts()}), false, true)
		})
	}
	checkComposition(t, h)
}
