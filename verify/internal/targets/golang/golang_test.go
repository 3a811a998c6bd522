package golang_test

import (
	"bytes"
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/golang"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

var target = golang.Backend{}

// module returns an empty module, at the oldest version that parsers need.
func module(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module user\n\ngo 1.23\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestOutputIsClean(t *testing.T) {
	t.Parallel()
	dir, generated := module(t), regexp.MustCompile(`\A// Code generated .* DO NOT EDIT\.\n`)
	programs := descenttest.Varied(t, 10)
	for i, p := range programs {
		for _, f := range descenttest.Write(t, filepath.Join(dir, fmt.Sprint("p", i)), target, p, backends.Options{Driver: i%4 < 2}) {
			if formatted, err := format.Source(f.Data); err != nil || !bytes.Equal(formatted, f.Data) || !generated.Match(f.Data) {
				t.Errorf("p%d/%s is not formatted, or lacks the header (%v)", i, f.Name, err)
			}
		}
	}
	// A comment that became a build constraint would hide a package from vet.
	if got := strings.Count(descenttest.Shell(t, dir, "go vet ./...; go list ./..."), "user/p"); got != len(programs) {
		t.Errorf("go sees %d packages of %d", got, len(programs))
	}
}

func TestOnlyNeededRuntime(t *testing.T) {
	files, err := target.Emit(hosttest.Lower(t, "a.nez", "A = { 'a'+ #A }", nezir.Options{NoTree: true}), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`\b(Node|cell|symbol|memo|skipTo|binary)\b`).Find(files[0].Data); found != nil {
		t.Errorf("the parser mentions %s", found)
	}
}

// A parser may be generated into its user's package, so it must leave likely names free.
func TestLeavesNamesToItsPackage(t *testing.T) {
	t.Parallel()
	dir := module(t)
	p := hosttest.Lower(t, "g.nez", `A = { [ \t]* [0-9]* ^["]* '"' (![<&] .)* #A }`, nezir.Options{})
	descenttest.Write(t, dir, target, p, backends.Options{})
	const own = "package g\n\nvar Parser, binary, bits, ones, highs int\n"
	if err := os.WriteFile(filepath.Join(dir, "own.go"), []byte(own), 0o666); err != nil {
		t.Fatal(err)
	}
	descenttest.Shell(t, dir, "go build .")
}

func TestRuns(t *testing.T) {
	t.Parallel()
	descenttest.CheckRuns(t, hosttest.Find(t, target, "go"))
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ file, pkg, want string }{
		{"xml-sym.nez", "", "xml_sym.go xmlsym"},
		{"go.nez", "", "go.go goparser"},
		{"main.nez", "", "main.go mainparser"},
		{"a_test.nez", "", "a_test_parser.go atestparser"},
		{"shell-linux.nez", "sh", "shell_linux_parser.go sh"},
		{"a.nez", "a; func", `"a; func" is not a name for a Go package`},
	} {
		files, err := target.Emit(hosttest.Lower(t, c.file, "A = 'a'", nezir.Options{}), backends.Options{Package: c.pkg})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%s %s", files[0].Name, regexp.MustCompile(`(?m)^package (.*)`).FindSubmatch(files[0].Data)[1])
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.file, got, c.want)
		}
	}
}

func TestBuildsAsItsCommentSays(t *testing.T) {
	t.Parallel()
	p := hosttest.Lower(t, "g.nez", "A = { 'a' #A }", nezir.Options{})
	for _, driver := range []bool{false, true} {
		dir := t.TempDir()
		files := descenttest.Write(t, dir, target, p, backends.Options{Driver: driver})
		if descenttest.Shell(t, dir, descenttest.BuildCommand(t, files[0], "go")); !driver {
			continue
		}
		const want = `{"file":"in","ok":true,"consumed":1,"tree":{"tag":"A","start":0,"end":1,"text":"a"}}` + "\n"
		if got := descenttest.Shell(t, dir, "printf a >in; ./g in"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// TestAPI runs the tests of testdata/user, which use two parsers.
func TestAPI(t *testing.T) {
	t.Parallel()
	dir := module(t)
	descenttest.Copy(t, dir, "testdata/user")
	list := hosttest.Lower(t, "list.nez", descenttest.Everything, nezir.Options{Starts: []string{"List", "Number"}})
	descenttest.Write(t, filepath.Join(dir, "list"), target, list, backends.Options{})
	digits := hosttest.Lower(t, "digits.nez", "A = [0-9]+", nezir.Options{NoTree: true})
	descenttest.Write(t, filepath.Join(dir, "digits"), target, digits, backends.Options{})
	if testenv.Full() {
		descenttest.Shell(t, dir, "go test -race . && GOARCH=386 go vet ./...")
	}
	descenttest.Shell(t, dir, "go test .")
}

// TestWebAssembly nests deeper than the stack of Node.js would allow.
func TestWebAssembly(t *testing.T) {
	t.Parallel()
	hosttest.Find(t, pegjs.Backend{}, "peggy") // for Node.js
	dir := module(t)
	p := hosttest.Lower(t, "g.nez", "A = { '[' $(B)? ']' }  B = A / { 'b' }", nezir.Options{})
	descenttest.Write(t, dir, target, p, backends.Options{Driver: true})
	descenttest.Shell(t, dir, "GOOS=js GOARCH=wasm go build -o g.wasm .")
	for depth, want := range map[int]string{17_000: `"ok":true`, 20_000: `"kind":"limit"`} {
		if err := os.WriteFile(filepath.Join(dir, "in"), []byte(strings.Repeat("[", depth)+strings.Repeat("]", depth)), 0o666); err != nil {
			t.Fatal(err)
		}
		got := descenttest.Shell(t, dir, `node "$(go env GOROOT)/lib/wasm/wasm_exec_node.js" g.wasm in 2>&1 || true`)
		if !strings.Contains(got, want) {
			t.Errorf("%d deep: got %.200s, want %s", depth, got, want)
		}
	}
}

func TestExampleThroughGoGenerate(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	descenttest.Copy(t, dir, testenv.Path(t, "examples"))
	descenttest.Shell(t, testenv.Path(t, "."), fmt.Sprintf("go build -o '%s/' ./cmd/neztrans", dir))
	got := descenttest.Shell(t, dir, `PATH=$PWD:$PATH; cd hosts/go; go generate >/dev/null; go run . '1 + 2 * (3 - -4) - 8 / 2'`)
	if got != "11\n" {
		t.Errorf("got %q, want 11", got)
	}
}
