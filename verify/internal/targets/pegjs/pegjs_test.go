package pegjs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

func emitFiles(t *testing.T, file string, o nezir.Options, split bool) []backends.File {
	t.Helper()
	files, err := pegjs.Backend{}.Emit(hosttest.Lower(t, file, testenv.ReadFile(t, file), o), backends.Options{Split: split})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func translate(t *testing.T, file string, o nezir.Options) backends.File {
	t.Helper()
	return emitFiles(t, file, o, false)[0]
}

func TestWithoutTreesTheRulesArePlain(t *testing.T) {
	const want = `start = _Runtime Value { return finishMatch(); }

// A value takes the blanks after it.
Value = (List / String) S* {}

List = LBRACKET (Value (COMMA Value {})*)? "]" {}

String = '"' ("\\" . / [^"])* '"' {}

S = [ \n]

LBRACKET = "[" S* {}

COMMA = "," S* {}
`
	initializer, rules, _ := strings.Cut(string(translate(t, "testdata/plain.nez", nezir.Options{NoTree: true}).Data), "\n}\n\n")
	rules, runtime, _ := strings.Cut(rules, "\n// Matches nothing, and gives the initializer the runtime.")
	if strings.Contains(initializer, "function ") || !strings.Contains(runtime, "function attach(") {
		t.Errorf("the runtime does not follow the rules:\n%s", initializer)
	}
	if rules != want {
		t.Errorf("got\n%s\nwant\n%s", rules, want)
	}
	if !strings.Contains(initializer, "\n// Nested lists of strings.\n") {
		t.Errorf("the opening comment is lost:\n%s", initializer)
	}
	if got := regexp.MustCompile(`function (leaf|node|memoized|newTable|named)\b`).FindString(runtime); got != "" {
		t.Errorf("the runtime declares %q", got)
	}
}

// generatorOf returns the file that h runs to generate a parser.
func generatorOf(h host.Host) string {
	command := h.Tool.Plan([]string{"g.pegjs"}, backends.Options{}).Build[0]
	return command[slices.Index(command, "-o")-1]
}

func run(t *testing.T, dir string, args ...string) (string, error) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "NODE_PATH=", "npm_config_offline=true", "npm_config_yes=false", "npm_config_update_notifier=false")
	out, err := cmd.CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

// project returns a folder with the tool of h installed, the program as main.js, and
// the files. Each grammar among them is built by the first command in its header.
func project(t *testing.T, h host.Host, program string, files ...backends.File) string {
	t.Helper()
	if _, err := exec.LookPath("npx"); err != nil {
		testenv.Missing(t, "%v", err)
	}
	dir := t.TempDir()
	link(t, generatorOf(h), filepath.Join(dir, "node_modules", ".bin", h.Name))
	write(t, dir, "main.js", testenv.ReadFile(t, program))
	for _, f := range files {
		write(t, dir, f.Name, string(f.Data))
		if filepath.Ext(f.Name) == ".pegjs" {
			succeed(t, dir, "", headerCommand(t, f, h.Name)...)
		}
	}
	return dir
}

// headerCommand returns the first command in a grammar's header that starts with npx and the given words.
func headerCommand(t *testing.T, grammar backends.File, words string) []string {
	t.Helper()
	command := regexp.MustCompile(`npx ` + words + ` .*`).Find(grammar.Data)
	if command == nil {
		t.Fatalf("%s does not say how to build it with %s", grammar.Name, words)
	}
	return strings.Fields(string(command))
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// succeed runs a command, which must print just want.
func succeed(t *testing.T, dir, want string, command ...string) {
	t.Helper()
	if out, err := run(t, dir, command...); err != nil || out != want {
		t.Fatalf("%s: %v\n%s\nwant %s", command, err, out, want)
	}
}

func link(t *testing.T, target, name string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, name); err != nil {
		testenv.Missing(t, "%v", err)
	}
}

func TestAPI(t *testing.T) {
	hosttest.Each(t, pegjs.Backend{}, checkAPI)
}

// checkAPI calls one parser that is split and one that is not.
func checkAPI(t *testing.T, h host.Host) {
	split := emitFiles(t, "testdata/api.nez", nezir.Options{Starts: strings.Fields("Pair Word Arrow NotA Tag Nest Raw Retry")}, true)
	dir := project(t, h, "testdata/api.js", append(split, translate(t, "testdata/plain.nez", nezir.Options{NoTree: true}))...)
	succeed(t, dir, "ok", "node", "main.js", h.Name)
}

func TestExample(t *testing.T) {
	hosttest.Each(t, pegjs.Backend{}, func(t *testing.T, h host.Host) {
		dir := project(t, h, testenv.Path(t, "examples/hosts/pegjs/evaluate.js"), translate(t, testenv.Path(t, "examples/calc.nez"), nezir.Options{}))
		if out, err := run(t, dir, "node", "main.js", "8 - 2 - 1 + 2 * (3 - -4)"); err != nil || out != "19" {
			t.Errorf("got %q, %v; want 19", out, err)
		}
		if out, err := run(t, dir, "node", "main.js", "1 + ?"); err == nil || !strings.HasPrefix(out, "column 5: unexpected '?'; expected an operand") {
			t.Errorf("got %q, %v; want an error at column 5", out, err)
		}
	})
}

func TestFind(t *testing.T) {
	for _, tc := range (pegjs.Backend{}).Toolchains() {
		t.Run(tc.Name, func(t *testing.T) {
			script, err := filepath.EvalSymlinks(generatorOf(hosttest.Find(t, pegjs.Backend{}, tc.Name)))
			if err != nil {
				t.Fatal(err)
			}
			node, err := exec.LookPath("node")
			if err != nil {
				testenv.Missing(t, "%v", err)
			}
			folder, variable, root := filepath.Dir(filepath.Dir(script)), "NEZTRANS_"+strings.ToUpper(tc.Name), t.TempDir()
			in := func(path string) string { return filepath.Join(root, path) }
			link(t, node, in("bare/node"))
			link(t, node, in("bin/node"))
			link(t, script, in("bin/"+tc.Name))
			link(t, folder, in("project/node_modules/"+tc.Name))
			link(t, node, in("project/src/node"))
			for _, c := range []struct{ dir, key, value, found, failure string }{
				{"project/src", variable, "", in("project/node_modules"), ""},
				{"bare", "NODE_PATH", in("project/node_modules"), in("project/node_modules"), ""},
				{"bare", "PATH", in("bin"), in("bin"), ""},
				{"project", variable, folder, folder, ""},
				{"project", variable, script, script, ""},
				{"project", variable, in("nothing"), "", variable + " is set"},
				{"project", "PATH", in("nothing"), "", "Node.js"},
				{"bare", variable, "", "", "npm install " + tc.Name},
			} {
				t.Chdir(in(c.dir))
				for key, value := range map[string]string{"PATH": in("bare"), "NODE_PATH": "", "NEZTRANS_NODE": "", variable: ""} {
					t.Setenv(key, value)
				}
				t.Setenv(c.key, c.value)
				switch h, err := (host.Toolchain{Toolchain: tc, Backend: pegjs.Backend{}}).Find(t.Context()); {
				case err != nil && (c.failure == "" || !strings.Contains(err.Error(), c.failure)):
					t.Errorf("%+v: %v", c, err)
				case err == nil && (c.found == "" || !strings.HasPrefix(generatorOf(h), c.found)):
					t.Errorf("%+v: found %s", c, generatorOf(h))
				}
			}
		})
	}
}

// An error that an added action raises has no list of expectations.
func TestDriverReportsTheErrorOfAnAction(t *testing.T) {
	hosttest.Each(t, pegjs.Backend{}, func(t *testing.T, h host.Host) {
		o := backends.Options{Driver: true}
		files, err := pegjs.Backend{}.Emit(hosttest.Lower(t, "edited.nez", `S = 'edit me'`, nezir.Options{NoTree: true}), o)
		if err != nil {
			t.Fatal(err)
		}
		files[0].Data = []byte(strings.Replace(string(files[0].Data), `"edit me"`, `"a" { error("no a"); }`, 1))
		driver, err := h.Build(t.Context(), files, o)
		if err != nil {
			t.Fatal(err)
		}
		if r := hosttest.Run(t, driver, false, host.Input{Data: []byte("a")})[0]; r.Failure == nil || r.Failure.Message != "no a" {
			t.Errorf("got %s", hosttest.Summary(r))
		}
	})
}
