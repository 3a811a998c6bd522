package python_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/python"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

var target = python.Backend{}

// interpreters returns the toolchain's command and then the system's, which is often an
// earlier release, with other bugs in re. Any warning is an error.
func interpreters(t *testing.T) []string {
	t.Helper()
	hosttest.Find(t, target, "python")
	list := []string{"'" + cmp.Or(os.Getenv("NEZTRANS_PYTHON"), "python3") + "' -W error "}
	if exec.CommandContext(t.Context(), "/usr/bin/python3", "-c", "import sys; sys.exit(sys.version_info < (3, 11))").Run() == nil {
		list = append(list, "/usr/bin/python3 -W error ")
	}
	return list
}

// folder returns a new one, with the programs of testdata.
func folder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	descenttest.Copy(t, dir, "testdata")
	return dir
}

func translate(t *testing.T, dir, file, grammar string, o nezir.Options) {
	t.Helper()
	descenttest.Write(t, dir, target, hosttest.Lower(t, file, grammar, o), backends.Options{})
}

func write(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestAPI(t *testing.T) {
	t.Parallel()
	dir := folder(t)
	translate(t, dir, "lists.nez", testenv.ReadFile(t, "testdata/lists.nez"), nezir.Options{Starts: []string{"Value", "Sum", "Twice"}})
	translate(t, dir, "digits.nez", "A = [0-9]+", nezir.Options{NoTree: true})
	for _, run := range interpreters(t) {
		descenttest.Shell(t, dir, run+"-m unittest api_test")
	}
}

func TestOutputIsClean(t *testing.T) {
	t.Parallel()
	dir, run := t.TempDir(), interpreters(t)[0]
	programs := append(descenttest.Varied(t, 4),
		hosttest.Lower(t, `coding=x"""\.nez`, "// type: int\n// mypy: x\n// type: ignore\nA = { 'a' #A }", nezir.Options{}))
	for i, p := range programs {
		descenttest.Write(t, dir, target, p, backends.Options{Name: fmt.Sprint("p", i), Driver: i < 2})
	}
	descenttest.Shell(t, dir, run+`-c 'import glob; [__import__(f[:-3]) for f in glob.glob("*.py")]'`)
	if _, err := exec.LookPath("mypy"); err != nil {
		testenv.Missing(t, "mypy is not on PATH")
	}
	descenttest.Shell(t, dir, "mypy --strict --python-version 3.11 --cache-dir /dev/null .")
}

func TestModuleNames(t *testing.T) {
	for file, want := range map[string][2]string{
		"xml-sym.nez": {"xml_sym.py", "xml_sym_main.py"},
		"json.nez":    {"json_parser.py", "json_main.py"},
		"lambda.nez":  {"lambda_parser.py", "lambda_main.py"},
	} {
		files, err := target.Emit(hosttest.Lower(t, file, "A = 'a'", nezir.Options{}), backends.Options{Driver: true})
		if err != nil || [2]string{files[0].Name, files[1].Name} != want {
			t.Errorf("%s does not become %s (%v)", file, want, err)
		}
	}
}

// Python compiles no more than 20 nested loops, nor 100 levels of indentation.
func TestDeepExpressions(t *testing.T) {
	t.Parallel()
	const n = 60
	rep := strings.Repeat
	grammar := "Loops = { " + rep("('(' $(N)? ", n) + rep("')')* ", n) + "}  N = { [0-9] #N }\n" +
		"Choices = " + rep("('(' (", n) + "N" + rep(" ')' / '((' N '!') N? / N)", n) + "\n" +
		"Regular = " + rep("('a' (", n) + "'b'" + rep(")* 'c')", n)
	d := hosttest.Build(t, hosttest.Find(t, target, "python"), "g.nez", grammar, nezir.Options{Starts: []string{"Loops", "Choices", "Regular"}})
	hosttest.Expect(t, d, "Loops", map[string]string{rep("(", n) + "1" + rep(")", n): "[# [#N '1']]", rep("(", n+1) + rep(")", n+1): "syntax"})
	hosttest.Expect(t, d, "Choices", map[string]string{rep("(", n) + "1" + rep(")", n): "[#N '1']", rep("(", n) + "1" + rep(")", n-1): "syntax"})
	hosttest.Expect(t, d, "Regular", map[string]string{"aacc": "[# 'aacc']", "aac": "syntax"})
}

// regular returns an expression that becomes a pattern. Its few bytes make turns of loops fail halfway.
func regular(r *rand.Rand, depth int) string {
	terminals := []string{"'a'", "'b'", "'ab'", "'aB'i", "[ab]", "''", ".", "<char>", "^[a]", `[bé\xc3]`, "[]", "'&'", `[\]&\-^\\b]`}
	forms := []string{"(E E)", "(E E)", "(E E E)", "(E / E)", "(E / E / E)", "(E)*", "(E E)*", "(E)+", "(E E)+", "(E)?", "(E E)?", "(!E E)", "(&E E)"}
	if depth == 0 || r.IntN(6) == 0 {
		return terminals[r.IntN(len(terminals))]
	}
	parts := strings.Split(forms[r.IntN(len(forms))], "E")
	for i := 1; i < len(parts); i++ {
		parts[i] = regular(r, depth-1) + parts[i]
	}
	return strings.Join(parts, "")
}

func TestPatternsMatchAsTheGrammarDoes(t *testing.T) {
	t.Parallel()
	inputs := [][]byte{{}}
	for _, text := range []string{"a", "b", "B", "é", "\xc3", "&", "\n"} {
		inputs = append(inputs, []byte(text), []byte("a"+text), []byte("ab"+text), []byte(text+"ab"), []byte(text+"b"+text))
	}
	for n := 8; n < 64; n++ { // each word of three to five a's and b's
		inputs = append(inputs, []byte(strings.NewReplacer("0", "a", "1", "b").Replace(strconv.FormatInt(int64(n), 2)[1:])))
	}
	for seeds := range slices.Chunk(testenv.Seeds(t, 400, 5000), 400) {
		grammar, o := "", nezir.Options{NoTree: true}
		for _, seed := range seeds {
			o.Starts = append(o.Starts, fmt.Sprint("R", seed))
			grammar += fmt.Sprintf("R%d = %s\n", seed, regular(rand.New(rand.NewPCG(seed, 0)), 3))
		}
		dir, p := folder(t), hosttest.Lower(t, "g.nez", grammar, o)
		descenttest.Write(t, dir, target, p, backends.Options{})
		lengths := map[string][]int{}
		for _, start := range o.Starts {
			for _, input := range inputs {
				result, err := interp.Run(p.Grammar.Rule(start), input, interp.Config{Prefix: true})
				if err != nil {
					t.Fatal(err)
				}
				length := result.Consumed
				if result.Failure != nil {
					length = -1
				}
				lengths[start] = append(lengths[start], length)
			}
		}
		cases, err := json.Marshal([]any{inputs, lengths})
		if err != nil {
			t.Fatal(err)
		}
		write(t, dir, "cases", cases)
		for _, run := range interpreters(t) {
			descenttest.Shell(t, dir, run+"lengths.py <cases")
		}
	}
}

func TestGrowthIsLinear(t *testing.T) {
	t.Parallel()
	run := interpreters(t)[0]
	for _, g := range conformance.LoopGrowths() {
		dir := folder(t)
		translate(t, dir, "g.nez", g.Grammar, nezir.Options{})
		g.Check(t, func(input string, limit int) int {
			write(t, dir, "input", []byte(input))
			steps, err := strconv.Atoi(descenttest.Shell(t, dir, fmt.Sprintf("%ssteps.py %d <input", run, limit)))
			if err != nil {
				t.Fatal(err)
			}
			return steps
		})
	}
}

func TestExample(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	descenttest.Copy(t, dir, testenv.Path(t, "examples/hosts/python"))
	translate(t, dir, "calc.nez", testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{})
	const want = "11\n<input>:1:4: unexpected end of input; expected an operand\n"
	if got := descenttest.Shell(t, dir, fmt.Sprintf("%[1]sevaluate.py '1 + 2 * (3 - -4) - 8 / 2'; ! %[1]sevaluate.py '1 +'", interpreters(t)[0])); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
