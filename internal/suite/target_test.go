package suite

import (
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/engine"
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/hosttest"
	"github.com/neztrans/neztrans/internal/targets"
	"github.com/neztrans/neztrans/internal/vm"
	"github.com/neztrans/neztrans/nezir"
)

// A target is the VM or a toolchain.
type target struct {
	name  string
	build func(t *testing.T, file, grammar string, o nezir.Options) hosttest.Runner
}

// eachHost runs test on every toolchain, in parallel.
func eachHost(t *testing.T, test func(*testing.T, host.Host)) {
	t.Parallel()
	for _, b := range targets.Backends() {
		hosttest.Each(t, b, test)
	}
}

// eachTarget runs test on the VM, the nez target and every toolchain, in parallel.
func eachTarget(t *testing.T, test func(*testing.T, target)) {
	for _, target := range []target{{engine.VMName, buildVM}, {"nez", buildLowered}} {
		t.Run(target.name, func(t *testing.T) {
			t.Parallel()
			test(t, target)
		})
	}
	eachHost(t, func(t *testing.T, h host.Host) {
		test(t, target{h.Name, func(t *testing.T, file, grammar string, o nezir.Options) hosttest.Runner {
			t.Helper()
			return hosttest.Build(t, h, file, grammar, o)
		}})
	})
}

// buildVM goes by way of a .nzb file, as the other targets go by their files.
func buildVM(t *testing.T, file, grammar string, o nezir.Options) hosttest.Runner {
	t.Helper()
	files, err := govm.Backend{}.Emit(hosttest.Lower(t, file, grammar, o), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	parser, err := vm.Load(files[0].Name, files[0].Data)
	if err != nil {
		t.Fatal(err)
	}
	return engine.VM{Parser: parser, Tree: !o.NoTree}
}

// buildLowered loads the output of the nez target again, for the VM.
func buildLowered(t *testing.T, file, grammar string, o nezir.Options) hosttest.Runner {
	t.Helper()
	nez, err := targets.LookupBackend("nez")
	if err != nil {
		t.Fatal(err)
	}
	files, err := nez.Emit(hosttest.Lower(t, file, grammar, o), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return buildVM(t, files[0].Name, string(files[0].Data), o)
}
