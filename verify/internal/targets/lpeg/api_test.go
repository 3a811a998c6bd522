package lpeg_test

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/lpeg"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// module returns the file that a grammar translates to.
func module(t *testing.T, file, grammar string, o nezir.Options) backends.File {
	t.Helper()
	files, err := lpeg.Backend{}.Emit(hosttest.Lower(t, file, grammar, o), backends.Options{})
	if err != nil || len(files) != 1 {
		t.Fatalf("got %d files and error %v", len(files), err)
	}
	return files[0]
}

// runScript runs Lua code in a folder that holds only it and the given files.
func runScript(t *testing.T, h host.Host, script string, files []backends.File, args ...string) (string, error) {
	t.Helper()
	dir := hosttest.Folder(t, append(files, backends.File{Name: "script.lua", Data: []byte(script)})...)
	cmd := exec.CommandContext(t.Context(), h.Tool.Plan(nil, backends.Options{}).Run[0], append([]string{"script.lua"}, args...)...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

func TestExample(t *testing.T) {
	calc := []backends.File{module(t, "calc.nez", testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{})}
	script := testenv.ReadFile(t, testenv.Path(t, "examples/hosts/lpeg/main.lua"))
	each(t, func(t *testing.T, h host.Host) {
		if got, err := runScript(t, h, script, calc, "1 + 2 * (3 - -4) - 8 / 2"); got != "11" || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
		if got, err := runScript(t, h, script, calc, "1 +\n * 2"); got != "2:2: unexpected '*'; expected an operand" || err == nil {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestModulesShareAProgram(t *testing.T) {
	files := []backends.File{
		module(t, "pairs.nez", "Pair = { $key(<symbol Word>) '=' $(<is Word>) `gone` #Pair }\nWord = { [a-zé]+ #Word }",
			nezir.Options{Starts: []string{"Pair", "Word"}}),
		module(t, "digits.nez", "Pair = <symbol Word> <match Word>\nWord = { [0-9] }", nezir.Options{NoTree: true}),
	}
	script := testenv.ReadFile(t, "testdata/api.lua")
	each(t, func(t *testing.T, h host.Host) {
		if got, err := runScript(t, h, script, files); got != "passed" || err != nil {
			t.Errorf("%v: %s", err, got)
		}
	})
}

func TestPatternComposes(t *testing.T) { each(t, checkComposition) }

func checkComposition(t *testing.T, h host.Host) {
	const nest = "Nest = { '(' $(Nest) ')' #Nest } / { 'x' #X }"
	const names = "Names = { (<exists W> #Again / #New) <symbol W> '=' <is W> } Names?\nW = [a-z]\nMaybe = { W? }"
	files := []backends.File{
		module(t, "nest.nez", nest, nezir.Options{}),
		module(t, "plain.nez", nest, nezir.Options{NoTree: true}),
		module(t, "names.nez", names, nezir.Options{Starts: []string{"Names", "Maybe"}}),
		module(t, "twins.nez", "Twins = <symbol W> <is W>\nW = [a-z]", nezir.Options{NoTree: true}),
	}
	if got, err := runScript(t, h, testenv.ReadFile(t, "testdata/compose.lua"), files); got != "passed" || err != nil {
		t.Errorf("%v: %s", err, got)
	}
}

// The code in the opening comment must run, even if Lua or LPeg has a library
// of the grammar's name.
func TestHeaderRuns(t *testing.T) {
	each(t, func(t *testing.T, h host.Host) {
		for _, name := range []string{"calc", "math", "re", "lpeg", "end", "2 é", "a\nerror()--"} {
			f := module(t, name+".nez", "A = { 'a' #A }\nB = 'b'", nezir.Options{Starts: []string{"A", "B"}})
			head, _, _ := strings.Cut(string(f.Data), "\n\n")
			script := `local text = "a"` + "\n"
			for line := range strings.Lines(head) {
				if code, ok := strings.CutPrefix(line, "--   "); ok {
					script += code
				}
			}
			if got, err := runScript(t, h, script+"\nprint(tree.tag, length)", []backends.File{f}); got != "A\t1" || err != nil {
				t.Errorf("%q: got %q, %v", name, got, err)
			}
		}
	})
}

func TestPlainGrammarReadsAsLPeg(t *testing.T) {
	const grammar = "// Lists nest.\nList = { '(' (Item (',' Item)*)? ')' #List }\nItem = List / Word\nWord = [a-z_]+"
	const want = `
  -- Lists nest.
  G.List = P"(" * (V"Item" * (P"," * V"Item")^0)^-1 * P")"
  G.Item = V"List" + V"Word"
  G.Word = class(R"az", S"_")^1
`
	got := string(module(t, "list.nez", grammar, nezir.Options{NoTree: true}).Data)
	if !strings.Contains(got, want) || regexp.MustCompile(`function (build|push|newMemo|nez\.advance)\b`).MatchString(got) {
		t.Errorf("want no runtime for trees, symbols or memos, and:%s\ngot:\n%s", want, got)
	}
}

func TestMissingToolchain(t *testing.T) {
	t.Setenv("NEZTRANS_LUA", filepath.Join(t.TempDir(), "lua"))
	_, err := host.Toolchains(lpeg.Backend{})[0].Find(t.Context())
	if err == nil || !strings.Contains(err.Error(), "NEZTRANS_LUA") || !strings.Contains(err.Error(), "lua-lpeg") {
		t.Errorf("got %v, want the variable and the package to be named", err)
	}
}

// LuaJIT's compiler can lose a table that is stored in an upvalue, as each memo
// is after a parse. That takes many parses and a busy collector to show.
func TestManyParses(t *testing.T) {
	grammar := numbered("L%[1]d = { $(L%[2]d) '+' #Add } / '!' / L%[2]d", "\n", 12) + "\nL12 = '(' L0 ')' / { 'x' #X }"
	files := []backends.File{module(t, "g.nez", grammar, nezir.Options{})}
	const script = `
		collectgarbage("setpause", 100)
		for _ = 1, 20 do
		  local g = dofile("g.lua")
		  for i = 1, 150 do assert(g.parse(("("):rep(i % 5) .. "x" .. (")"):rep(i % 5)).tag == "X") end
		  require("jit").flush()
		end
		print("passed")`
	t.Parallel()
	if got, err := runScript(t, hosttest.Find(t, lpeg.Backend{}, "lpeg-luajit"), script, files); got != "passed" || err != nil {
		t.Errorf("%v: %s", err, got)
	}
}
