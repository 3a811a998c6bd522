// Package hosttest lets tests run grammars on real toolchains:
//
//	hosttest.Each(t, lpeg.Backend{}, func(t *testing.T, h host.Host) {
//		d := hosttest.Build(t, h, "g.nez", "A = { 'a' #A }", nezir.Options{})
//		hosttest.Expect(t, d, "", map[string]string{"a": "[#A 'a']", "b": "syntax"})
//	})
//
// A test whose toolchain or data is missing is skipped, unless
// NEZ_REQUIRE_TOOLCHAINS is 1, when it fails.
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
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// timeout is long because it only has to catch a hang, on any machine.
const timeout = 5 * time.Minute

// Full reports whether the long runs were asked for, with NEZ_FULL=1.
func Full() bool { return os.Getenv("NEZ_FULL") == "1" }

// Missing ends a test that needs something that is not installed.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("NEZ_REQUIRE_TOOLCHAINS") == "1" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Corpus returns a file of the folder that NEZ_CORPUS names.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("NEZ_CORPUS")
	if dir == "" {
		t.Skip("NEZ_CORPUS is not set")
	}
	return ReadFile(t, filepath.Join(dir, name))
}

// ReadFile returns the text of a file.
func ReadFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// found holds the answer for each toolchain, since finding one runs programs.
var found sync.Map

// Find returns the toolchain of b that has that name.
func Find(t testing.TB, b backends.Backend, name string) host.Host {
	t.Helper()
	all := b.Toolchains()
	i := slices.IndexFunc(all, func(tc backends.Toolchain) bool { return tc.Name == name })
	if i < 0 {
		t.Fatalf("%s has no toolchain %s", b.Name(), name)
	}
	find, _ := found.LoadOrStore(name, sync.OnceValues(func() (host.Host, error) {
		return host.Find(context.Background(), b, all[i])
	}))
	h, err := find.(func() (host.Host, error))()
	if err != nil {
		Missing(t, "%v", err)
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
	p := Lower(t, file, grammar, o)
	lock, _ := building.LoadOrStore(fmt.Sprint(h.Name, file, grammar, o), new(sync.Mutex))
	lock.(*sync.Mutex).Lock()
	defer lock.(*sync.Mutex).Unlock()
	d, err := h.Translate(t.Context(), p, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// A Runner is a built parser, such as a *host.Driver.
type Runner interface {
	Run(context.Context, []host.Input, host.Config) ([]tree.Result, error)
}

// Run returns the result of each input.
func Run(t testing.TB, r Runner, prefix bool, inputs ...host.Input) []tree.Result {
	t.Helper()
	results, err := r.Run(t.Context(), inputs, host.Config{Prefix: prefix, Timeout: timeout})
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
func Expect(t testing.TB, r Runner, start string, want map[string]string) {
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
