package verify_test

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// TestShippedGrammars cross-checks each grammar in examples/ on every toolchain,
// with its own examples and with generated inputs.
func TestShippedGrammars(t *testing.T) {
	t.Parallel()
	for _, file := range testenv.Glob(t, "../examples/*.nez") {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			name := "examples/" + filepath.Base(file)
			checkEverywhere(t, verify.Check{Grammar: loadNamed(t, name), Inputs: mistakenInputs(name), Generate: 150})
		})
	}
}

// checkEverywhere runs a check in a subtest for each toolchain.
func checkEverywhere(t *testing.T, check verify.Check) {
	for _, toolchain := range host.Toolchains(builtin.Backends()...) {
		t.Run(toolchain.Name, func(t *testing.T) {
			hosttest.Find(t, toolchain.Backend, toolchain.Name)
			check.Toolchains, check.Config = []host.Toolchain{toolchain}, host.Config{Timeout: 5 * time.Minute}
			if report, err := check.Run(t.Context()); err != nil || !report.OK() {
				t.Error(err, report)
			}
		})
	}
}
