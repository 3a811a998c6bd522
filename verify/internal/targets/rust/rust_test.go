package rust_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/rust"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

var target = rust.Backend{}

const strict = " --edition 2021 -D warnings -F unsafe_code "

// folder returns an empty folder, if there is a compiler to use in it.
func folder(t *testing.T) string {
	t.Helper()
	t.Parallel()
	hosttest.Find(t, target, "rust")
	return t.TempDir()
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestRuns(t *testing.T) {
	t.Parallel()
	descenttest.CheckRuns(t, hosttest.Find(t, target, "rust"))
}

// The modules are private and unused, which gives the most warnings.
func TestOutputIsClean(t *testing.T) {
	dir := folder(t)
	const names = `_ = { 'a' #Self } / { 'b' #self } / { $_(__) $_1(a_B) $type(aB) #a_b_c } / { 'é' #ABC }
__ = { '(' __ ')' }  a_B = { '[' a_B ']' }  aB = { '<' aB '>' } / { [A-Z] [a-z] [0-9] '\'' '\\' '"\u202e' }`
	const savesTwice = `A = { &('a' 'b'*) &('a'+ 'c') . }`
	const neverLoops = `A = <scan 11111111 N .> <repeat N []>  N = .`
	const turnsText = "// Before \u202e the grammar.\n\n// Before \u2066 a rule.\nA = 'a\u202e' A? [\u202eé]"
	programs := append(descenttest.Varied(t, 10), hosttest.Lower(t, "saves.nez", savesTwice, nezir.Options{}),
		hosttest.Lower(t, "never.nez", neverLoops, nezir.Options{}), hosttest.Lower(t, "\u202e.nez", turnsText, nezir.Options{}),
		hosttest.Lower(t, "names.nez", names, nezir.Options{Starts: []string{"_", "__", "a_B", "aB"}}))
	var modules strings.Builder
	for i, p := range programs {
		descenttest.Write(t, dir, target, p, backends.Options{Name: fmt.Sprint("p", i)})
		fmt.Fprintf(&modules, "mod p%d;\n", i)
	}
	write(t, dir, "lib.rs", modules.String())
	compiler := "clippy-driver"
	if exec.CommandContext(t.Context(), compiler, "--version").Run() != nil {
		compiler = "rustc"
	}
	descenttest.Shell(t, dir, compiler+strict+"--crate-type lib --emit metadata lib.rs")
}

// TestAPI runs testdata/user.rs, in a debug build, whose frames are the largest.
func TestAPI(t *testing.T) {
	dir := folder(t)
	descenttest.Copy(t, dir, "testdata")
	for _, g := range []struct {
		file, text string
		o          nezir.Options
	}{
		{"list.nez", descenttest.Everything, nezir.Options{Starts: []string{"List", "Number"}}},
		{"type.nez", "A = ('(' A ')'?)*", nezir.Options{NoTree: true}}, // it recurs, and cannot fail
		{"AllNames.nez", "ALL = { $ALL({ 'a' #Self }) #ALL }", nezir.Options{}},
		{"chain.nez", "A = { $(A) '+' #Add } / { . }", nezir.Options{}},
	} {
		descenttest.Write(t, dir, target, hosttest.Lower(t, g.file, g.text, g.o), backends.Options{})
	}
	descenttest.Shell(t, dir, "rustc"+strict+"-C panic=abort user.rs; ./user")
}

func TestBuildsAsItsCommentSays(t *testing.T) {
	dir := folder(t)
	p := hosttest.Lower(t, "g.nez", "A = { '(' $(A) ')' #A } / { 'a' }", nezir.Options{})
	files := descenttest.Write(t, dir, target, p, backends.Options{Driver: true})
	descenttest.Shell(t, dir, descenttest.BuildCommand(t, files[1], "rustc"))
	write(t, dir, "deep", strings.Repeat("(", 5_000_000))
	const want = `{"file":"in","ok":true,"consumed":1,"tree":{"tag":"","start":0,"end":1,"text":"a"}}` + "\n" +
		`{"file":"deep","ok":false,"error":{"kind":"limit",`
	if got := descenttest.Shell(t, dir, "printf a >in; ./g_main in deep || [ $? = 1 ]"); !strings.HasPrefix(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

// The example's build.rs runs the command, and its program includes the output.
func TestExample(t *testing.T) {
	dir := folder(t)
	if _, err := exec.LookPath("cargo"); err != nil {
		testenv.Missing(t, "%v", err)
	}
	crate := filepath.Join(dir, "hosts", "rust")
	descenttest.Copy(t, crate, testenv.Path(t, "examples/hosts/rust"))
	write(t, dir, "calc.nez", testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")))
	descenttest.Shell(t, testenv.Path(t, "cmd/neztrans"), "go build -o '"+dir+"/'")
	got := descenttest.Shell(t, crate, `PATH="$PWD/../..:$PATH" RUSTFLAGS=-Dwarnings cargo run --offline --quiet --target-dir target '1 + 2 * (3 - -4) - 8 / 2'`)
	if got != "11\n" {
		t.Errorf("got %q, want 11", got)
	}
}

func TestOldCompilerIsRefused(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "rustc", "#!/bin/sh\necho rustc 1.63.0\n")
	descenttest.Shell(t, dir, "chmod +x rustc")
	t.Setenv("NEZTRANS_RUSTC", filepath.Join(dir, "rustc"))
	_, err := target.Toolchains()[0].Find(t.Context())
	if want := "rustc 1.63.0 is older than Rust 1.65"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
