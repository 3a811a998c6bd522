// Package hosttest lets tests run grammars on real toolchains:
//
//	hosttest.Each(t, lpeg.Backend{}, func(t *testing.T, h host.Host) {
//		d := hosttest.Build(t, h, "g.nez", "A = { 'a' #A }", nezir.Options{})
//		hosttest.Expect(t, d, "", map[string]string{"a": "[#A 'a']", "b": "syntax"})
//	})
//
// Such a test is skipped under -short, and ends in testenv.Missing without its toolchain.
package hosttest

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// timeout is long because it only has to catch a hang, on any machine.
const timeout = 5 * time.Minute

// found holds the answer for each toolchain, since finding one runs programs.
var found sync.Map

// Find returns the toolchain of b that has that name.
func Find(t testing.TB, b backends.Backend, name string) host.Host {
	t.Helper()
	testenv.Slow(t)
	all := host.Toolchains(b)
	i := slices.IndexFunc(all, func(tc host.Toolchain) bool { return tc.Name == name })
	if i < 0 {
		t.Fatalf("%s has no toolchain %s", b.Name(), name)
	}
	find, _ := found.LoadOrStore(b.Name()+" "+name, sync.OnceValues(func() (host.Host, error) {
		return all[i].Find(context.Background())
	}))
	h, err := find.(func() (host.Host, error))()
	if err != nil {
		testenv.Missing(t, "%v", err)
	}
	return h
}

// Each runs test on every toolchain of b, in parallel subtests named after them.
func Each(t *testing.T, b backends.Backend, test func(*testing.T, host.Host)) {
	t.Helper()
	for _, tc := range b.Toolchains() {
		t.Run(tc.Name, func(t *testing.T) {
			t.Parallel()
			test(t, Find(t, b, tc.Name))
		})
	}
}

// Lower loads and lowers a grammar's text. The file need not exist.
func Lower(t testing.TB, file, grammar string, o nezir.Options) *nezir.Program {
	t.Helper()
	g, err := nezir.Load(file, []byte(grammar), o.Starts...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// building holds a lock for each build, so that a second test that needs it
// waits and finds it in the cache.
var building sync.Map

// Build translates a grammar's text, and builds it with a driver.
func Build(t testing.TB, h host.Host, file, grammar string, o nezir.Options) *host.Driver {
	t.Helper()
	return BuildWith(t, h, file, grammar, o, backends.Options{})
}

// BuildWith is Build with options for the backend.
func BuildWith(t testing.TB, h host.Host, file, grammar string, o nezir.Options, emit backends.Options) *host.Driver {
	t.Helper()
	p := Lower(t, file, grammar, o)
	lock, _ := building.LoadOrStore(fmt.Sprint(h.Name, file, grammar, o, emit), new(sync.Mutex))
	lock.(*sync.Mutex).Lock()
	defer lock.(*sync.Mutex).Unlock()
	d, err := h.Translate(t.Context(), p, emit)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Run returns the result of each input.
func Run(t testing.TB, r host.Parser, prefix bool, inputs ...host.Input) []tree.Result {
	t.Helper()
	results := make([]tree.Result, len(inputs))
	err := r.Each(t.Context(), inputs, host.Config{Prefix: prefix, Timeout: timeout}, func(i int, result tree.Result) error {
		results[i] = result
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// Summary spells a result as its tree in the line format, as "ok" if it has no
// tree, as "syntax" or "limit", or as the message of a crash or time-out.
func Summary(r tree.Result) string {
	switch f := r.Failure; {
	case f == nil && r.Root.IsZero():
		return "ok"
	case f == nil:
		return r.Root.String()
	case f.Kind == tree.Syntax || f.Kind == tree.Limit:
		return string(f.Kind)
	default:
		return f.Message
	}
}

// Expect parses each key of want, whole, from start ("" for the default), and
// checks that the Summary of its result is the value.
func Expect(t testing.TB, r host.Parser, start string, want map[string]string) {
	t.Helper()
	var inputs []host.Input
	for _, text := range slices.Sorted(maps.Keys(want)) {
		inputs = append(inputs, host.Input{Name: fmt.Sprintf("%.60q", text), Start: start, Data: []byte(text)})
	}
	for i, result := range Run(t, r, false, inputs...) {
		if got, want := Summary(result), want[string(inputs[i].Data)]; got != want {
			t.Errorf("%s %s:\n got %.2000s\nwant %.2000s", start, inputs[i].Name, got, want)
		}
	}
}

// Folder returns a new folder that holds only files.
func Folder(t testing.TB, files ...backends.File) string {
	t.Helper()
	dir := t.TempDir()
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
