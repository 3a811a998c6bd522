package verify_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// TestShippedGrammars cross-checks each grammar in examples/ on every toolchain,
// with its own examples and with generated inputs.
func TestShippedGrammars(t *testing.T) {
	t.Parallel()
	for _, file := range testenv.Glob(t, "../examples/*.nez") {
		g, err := nezir.LoadFS(os.DirFS("../examples"), filepath.Base(file))
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			all := host.Toolchains(builtin.Backends()...)
			for _, toolchain := range all {
				t.Run(toolchain.Name, func(t *testing.T) {
					hosttest.Find(t, toolchain.Backend, toolchain.Name)
					check := verify.Check{Grammar: g, Toolchains: []host.Toolchain{toolchain}, Generate: 150, Config: host.Config{Timeout: 5 * time.Minute}}
					if report, err := check.Run(t.Context()); err != nil || !report.OK() {
						t.Error(err, report)
					}
				})
			}
		})
	}
}
