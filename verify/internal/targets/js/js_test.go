// Package js_test tests the targets js and jsvm, which share their API and most of their runtime.
package js_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/js"
	"github.com/neztrans/neztrans/backends/jsvm"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

var targets = []backends.Backend{js.Backend{}, jsvm.Backend{}}

// project returns a folder with a copy of testdata, and the programs as the backends emit them.
func project(t *testing.T, with []backends.Backend, programs ...*nezir.Program) string {
	t.Helper()
	hosttest.Find(t, js.Backend{}, "js")
	dir := t.TempDir()
	descenttest.Copy(t, dir, "testdata")
	for _, b := range with {
		for _, p := range programs {
			descenttest.Write(t, dir, b, p, backends.Options{})
		}
	}
	return dir
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, dir, line, want string) {
	t.Helper()
	if got := strings.TrimSpace(descenttest.Shell(t, dir, line)); got != want {
		t.Errorf("%s printed %q, want %q", line, got, want)
	}
}

// tool returns the command for one of the project's npm tools.
func tool(t *testing.T, name string) string {
	t.Helper()
	return strconv.Quote(testenv.Installed(t, "node_modules/.bin/"+name))
}

func calc(t *testing.T) *nezir.Program {
	t.Helper()
	return hosttest.Lower(t, "calc.nez", testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{})
}

// apiPrograms returns api.nez with trees, and as plain.nez without.
func apiPrograms(t *testing.T) []*nezir.Program {
	t.Helper()
	grammar, starts := testenv.ReadFile(t, "testdata/api.nez"), strings.Fields("Pairs Bytes Echo Raw Nest Twice Chain")
	return []*nezir.Program{
		hosttest.Lower(t, "api.nez", grammar, nezir.Options{Starts: starts}),
		hosttest.Lower(t, "plain.nez", grammar, nezir.Options{Starts: starts, NoTree: true}),
	}
}

func TestEachCanReplacePeggy(t *testing.T) {
	t.Parallel()
	dir := project(t, append([]backends.Backend{pegjs.Backend{}}, targets...), apiPrograms(t)...)
	expect(t, dir, "for g in api plain; do "+tool(t, "peggy")+" -o $g.cjs $g.pegjs; done; node replace.mjs", "ok")
}

func TestAPI(t *testing.T) {
	t.Parallel()
	expect(t, project(t, targets, apiPrograms(t)...), "node calls.mjs", "ok")
}

func TestTypes(t *testing.T) {
	t.Parallel()
	dir := project(t, append([]backends.Backend{pegjs.Backend{}}, targets...), append(apiPrograms(t), calc(t))...)
	expect(t, dir, tool(t, "tsc")+" --strict --noEmit --skipDefaultLibCheck --module node16 --lib es2022 typed.mts", "")
}

func TestHostExamples(t *testing.T) {
	t.Parallel()
	for _, b := range targets {
		dir := project(t, []backends.Backend{b}, calc(t))
		descenttest.Copy(t, dir, testenv.Path(t, "examples/hosts/"+b.Name()))
		expect(t, dir, `node evaluate.mjs "1 + 2 * (3 - -4)"`, "15")
		expect(t, dir, `! node evaluate.mjs "1 +"`, "column 4: unexpected end of input; expected an operand")
	}
}

// The linter finds a part of the runtime that is missing or needless, and any name that only Node.js has.
func TestOutputIsCompleteAndPortable(t *testing.T) {
	t.Parallel()
	dir := project(t, nil)
	descenttest.Write(t, dir+"/out", jsvm.Backend{}, calc(t), backends.Options{})
	for i, p := range descenttest.Varied(t, 4) {
		descenttest.Write(t, dir+"/out", js.Backend{}, p, backends.Options{Name: fmt.Sprint("g", i)})
	}
	expect(t, dir, tool(t, "eslint")+" --no-config-lookup --global TextEncoder,TextDecoder --rule '{no-undef: 2, no-unused-vars: [2, {args: none}]}' out/*.mjs", "")
	expect(t, dir, "! grep -E '^import|[^ ] import[ (]' out/*.mjs | grep -v ':// '", "")
}

// A step is a call of any function, be it a rule's or the runtime's.
func TestGrowthIsLinear(t *testing.T) {
	t.Parallel()
	function := regexp.MustCompile(`(?m)^function .*\{$`)
	for _, b := range targets {
		for _, g := range conformance.LoopGrowths() {
			dir := project(t, nil)
			for _, f := range descenttest.Write(t, dir, b, hosttest.Lower(t, "g.nez", g.Grammar, nezir.Options{}), backends.Options{}) {
				if strings.HasSuffix(f.Name, ".mjs") {
					write(t, dir, f.Name, function.ReplaceAllString(string(f.Data), "$0 step();"))
				}
			}
			g.Name = b.Name() + ": " + g.Name
			g.Check(t, func(input string, limit int) int {
				write(t, dir, "input", input)
				steps, err := strconv.Atoi(descenttest.Shell(t, dir, fmt.Sprintf("node steps.mjs %s %d <input", b.Name(), limit)))
				if err != nil {
					t.Fatal(err)
				}
				return steps
			})
		}
	}
}
