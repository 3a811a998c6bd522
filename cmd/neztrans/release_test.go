package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/neztrans/neztrans/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"neztrans": main})
}

// A hostProgram is a script that builds and runs a program of examples/hosts as
// its comment says, and what that prints for 1 + 2 * (3 - -4).
type hostProgram struct{ toolchain, script, want string }

var hostPrograms = map[string]hostProgram{
	"c":      {"c", `neztrans translate -t c ../../calc.nez >&2; cc -std=c11 -O2 -o evaluate evaluate.c calc.c; ./evaluate "$1"`, "15"},
	"cvm":    {"cvm", `neztrans translate -t cvm ../../calc.nez >&2; cc -std=c11 -O2 -o outline outline.c nezvm.c; ./outline calc.nzb "$1" | grep -c Int`, "4"},
	"js":     {"js", `neztrans translate -t js ../../calc.nez >&2; node evaluate.mjs "$1"`, "15"},
	"jsvm":   {"jsvm", `neztrans translate -t jsvm ../../calc.nez >&2; node evaluate.mjs "$1"`, "15"},
	"rust":   {"rust", `cargo run --quiet --offline "$1"`, "15"},
	"go":     {"go", `go generate >&2; go run . "$1"`, "15"},
	"lpeg":   {"lpeg", `neztrans translate -t lpeg ../../calc.nez >&2; lua5.4 main.lua "$1"`, "15"},
	"pegjs":  {"peggy", `neztrans translate -t pegjs ../../calc.nez >&2; "$NODE_PATH/.bin/peggy" -o calc.js calc.pegjs; node evaluate.js "$1"`, "15"},
	"pegtl":  {"pegtl", `neztrans translate -t pegtl ../../calc.nez >&2; g++ -std=c++17 -pthread main.cpp -o calc; ./calc "$1"`, "15"},
	"python": {"python", `neztrans translate -t python ../../calc.nez >&2; python3 evaluate.py "$1"`, "15"},
	"rats": {"rats", `neztrans translate -t rats ../../calc.nez >&2; java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent Calc.rats
		javac -cp /usr/share/java/rats-runtime.jar -d classes Calc*.java Evaluate.java
		java -cp /usr/share/java/rats-runtime.jar:classes Evaluate "$1"`, "15"},
}

func hostProgramIn(t *testing.T, folder string) hostProgram {
	t.Helper()
	program, found := hostPrograms[filepath.Base(folder)]
	if !found {
		t.Fatalf("hostPrograms has no script for %s", folder)
	}
	return program
}

// The next release will record today's host programs.
func TestEachHostProgramHasAScript(t *testing.T) {
	for _, folder := range testenv.Glob(t, root+"/examples/hosts/*") {
		hostProgramIn(t, folder)
	}
}

// TestReleases runs today's command on what each release shipped and wrote, as
// recorded by scripts/release.
func TestReleases(t *testing.T) {
	t.Parallel()
	for _, record := range testenv.Glob(t, root+"/testdata/releases/*") {
		t.Run(filepath.Base(record), func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(dir, os.DirFS(record)); err != nil {
				t.Fatal(err)
			}
			t.Run("grammars", func(t *testing.T) { checkStoredGrammars(t, dir) })
			t.Run("hosts", func(t *testing.T) { checkHostPrograms(t, dir) })
			t.Run("emitted", func(t *testing.T) { checkEmittedParsers(t, dir) })
		})
	}
}

// checkStoredGrammars tests each grammar on its examples, whose digests fix the
// trees, and has its bytecode parse generated inputs as its text does.
func checkStoredGrammars(t *testing.T, dir string) {
	for _, grammar := range testenv.Glob(t, dir+"/examples/*.nez") {
		shell(t, dir, `neztrans test "examples/$1.nez" "bytecode/$1.nzb"
			neztrans generate "examples/$1.nez" -d "inputs/$1"
			neztrans parse "examples/$1.nez" -f json --encoding raw "inputs/$1"/* >want
			neztrans parse "bytecode/$1.nzb" -f json --encoding raw "inputs/$1"/* >got
			cmp want got`, strings.TrimSuffix(filepath.Base(grammar), ".nez"))
	}
}

func checkHostPrograms(t *testing.T, dir string) {
	for _, folder := range testenv.Glob(t, dir+"/examples/hosts/*") {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			program := hostProgramIn(t, folder)
			needToolchain(t, program.toolchain)
			if got := shell(t, folder, program.script, "1 + 2 * (3 - -4)"); strings.TrimSuffix(got, ".0") != program.want {
				t.Errorf("got %q, want %q", got, program.want)
			}
		})
	}
}

func checkEmittedParsers(t *testing.T, dir string) {
	toolchains := []string{"pegjs"} // the second tool of its target
	for _, folder := range testenv.Glob(t, dir+"/examples/hosts/*") {
		toolchains = append(toolchains, hostProgramIn(t, folder).toolchain)
	}
	for _, toolchain := range toolchains {
		t.Run(toolchain, func(t *testing.T) {
			t.Parallel()
			needToolchain(t, toolchain)
			for _, folder := range testenv.Glob(t, dir+"/emitted/*") {
				shell(t, dir, `neztrans crosscheck "examples/$1.nez" --from "emitted/$1" -t "$2" --generate 150`, filepath.Base(folder), toolchain)
			}
		})
	}
}

func needToolchain(t *testing.T, name string) {
	t.Helper()
	testenv.Slow(t)
	if out, err := exec.Command("neztrans", "doctor", "-t", name).CombinedOutput(); err != nil {
		testenv.Missing(t, "%s", out)
	}
}

// shell runs a script that must succeed, and returns its output, trimmed.
func shell(t *testing.T, dir, script string, args ...string) string {
	t.Helper()
	modules, err := filepath.Abs(filepath.Join(root, "node_modules"))
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-ec", script, "sh"}, args...)...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, append(os.Environ(), "NODE_PATH="+modules), &stdout, &stderr
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s %q: %v\n%s%s", script, args, err, &stdout, &stderr)
	}
	return strings.TrimSpace(stdout.String())
}
