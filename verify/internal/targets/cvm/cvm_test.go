package cvm_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/cvm"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

var target = cvm.Backend{}

const (
	strict    = " -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror "
	sanitized = " -fsanitize=address,undefined -fno-sanitize-recover=all "
)

// dispatches holds the compiler's flags for each way in which the machine can be built.
var dispatches = map[string]string{"threaded": "", "switch": " -DNEZVM_PORTABLE "}

// folder returns a folder with the library, its driver, list.nzb and the test
// programs, if there is a compiler to use in it.
func folder(t *testing.T) string {
	t.Helper()
	t.Parallel()
	hosttest.Find(t, target, "cvm")
	dir := t.TempDir()
	fill(t, dir)
	return dir
}

func fill(t *testing.T, dir string) {
	t.Helper()
	descenttest.Copy(t, dir, "testdata")
	list := hosttest.Lower(t, "list.nez", descenttest.Everything, nezir.Options{Starts: []string{"List", "Number"}})
	descenttest.Write(t, dir, target, list, backends.Options{Driver: true})
}

func bytecode(t *testing.T, grammar string, o nezir.Options) []byte {
	t.Helper()
	files, err := govm.Backend{}.Emit(hosttest.Lower(t, "g.nez", grammar, o), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return files[0].Data
}

func writeFile(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyTheBytecodeVaries(t *testing.T) {
	dir, o := t.TempDir(), nezir.Options{NoTree: true}
	a := descenttest.Write(t, dir, target, hosttest.Lower(t, "g.nez", "A = 'a'", o), backends.Options{Driver: true, Package: "p"})
	b := descenttest.Write(t, dir, target, hosttest.Lower(t, "b.nez", descenttest.Everything, nezir.Options{}), backends.Options{Driver: true})
	if len(a) != 4 || !reflect.DeepEqual(a[1:], b[1:]) {
		t.Error("the library differs between grammars")
	}
	if !reflect.DeepEqual(a[0].Data, bytecode(t, "A = 'a'", o)) {
		t.Error("the bytecode is not that of govm")
	}
}

func TestLibraryIsClean(t *testing.T) {
	for name, flags := range dispatches {
		t.Run(name, func(t *testing.T) {
			// Some warnings need the optimiser's analyses. Writable data would be a global.
			symbols := descenttest.Shell(t, folder(t), "cc -O2 -fno-pic"+strict+flags+"-c nezvm.c; nm nezvm.o")
			for _, m := range regexp.MustCompile(`(?m)^\w+ ([A-Zbd]) (\w+)`).FindAllStringSubmatch(symbols, -1) {
				if m[1] != "T" || !strings.HasPrefix(m[2], "nezvm_") {
					t.Errorf("%s is a variable, or lacks the prefix", m[0])
				}
			}
			if !strings.Contains(symbols, " T nezvm_parse") || strings.Contains(symbols, "labels") != (name == "threaded") {
				t.Errorf("nm printed %s", symbols)
			}
		})
	}
}

func TestConformanceUnderSanitizers(t *testing.T) {
	for name, flags := range dispatches {
		t.Run(name, func(t *testing.T) {
			dir := folder(t)
			descenttest.Shell(t, dir, "cc"+strict+sanitized+flags+"-o driver nezvm.c nezvm_main.c")
			h := hosttest.Find(t, target, "cvm")
			h.Tool.Plan = func(files []string, _ backends.Options) backends.Plan {
				// A leak is reported after the last line, so only the status can tell of it.
				return backends.Plan{Run: []string{filepath.Join(dir, "driver"), files[0]}, Env: []string{"ASAN_OPTIONS=exitcode=99"}}
			}
			for _, set := range conformance.Sets(t) {
				set.Check(t, hosttest.Build(t, h, set.Grammar, set.Text, nezir.Options{Starts: set.Starts()}), true, true)
			}
		})
	}
}

// TestAPI runs testdata/user.c, which also makes each allocation fail in turn.
func TestAPI(t *testing.T) {
	dir := folder(t)
	writeFile(t, dir, "bare.nzb", bytecode(t, descenttest.Everything, nezir.Options{NoTree: true}))
	descenttest.Shell(t, dir, "cc"+strict+sanitized+"-Dmalloc=scarceMalloc -Drealloc=scarceRealloc -c nezvm.c\n"+
		"cc -std=c11"+sanitized+"-o user user.c nezvm.o; ./user")
}

func TestHeaderIsCPlusPlus(t *testing.T) {
	dir := folder(t)
	if _, err := exec.LookPath("c++"); err != nil {
		testenv.Missing(t, "%v", err)
	}
	writeFile(t, dir, "user.cpp", []byte("#include \"nezvm.h\"\nint main() { return !nezvm_load_file(\"list.nzb\", nullptr); }\n"))
	descenttest.Shell(t, dir, "cc -c nezvm.c; c++ -Wall -Wpedantic -Werror -o user user.cpp nezvm.o; ./user")
}

// The driver is built as its comment says. It refuses the files of earlier
// instruction sets with a command, which must make a file that it takes.
func TestReleasedFilesAreRemade(t *testing.T) {
	dir := folder(t)
	driver := backends.File{Name: "nezvm_main.c", Data: []byte(testenv.ReadFile(t, filepath.Join(dir, "nezvm_main.c")))}
	descenttest.Shell(t, dir, descenttest.BuildCommand(t, driver, "cc")+" -O0")
	descenttest.Shell(t, testenv.Path(t, "."), "go build -o '"+dir+"' ./cmd/neztrans")
	files, _ := filepath.Glob(filepath.Join(testenv.Path(t, "testdata/releases"), "*", "bytecode", "calc.nzb"))
	refused := 0
	for _, file := range files {
		writeFile(t, dir, "old calc.nzb", []byte(testenv.ReadFile(t, file)))
		out := descenttest.Shell(t, dir, "printf 7 >in; ./nezvm 'old calc.nzb' in || [ $? = 2 ]")
		if _, command, found := strings.Cut(out, "remake both with: "); found {
			refused++
			out = descenttest.Shell(t, dir, "./"+command+"./nezvm new/old_calc.nzb in")
		}
		if !strings.Contains(out, `"tree":{"tag":"Int","start":0,"end":1,"text":"7"}`) {
			t.Errorf("%s: got %s", file, out)
		}
	}
	if refused == 0 {
		t.Error("no file was refused")
	}
}

func TestExample(t *testing.T) {
	dir := folder(t)
	descenttest.Copy(t, dir, testenv.Path(t, "examples/hosts/cvm"))
	writeFile(t, dir, "calc.nzb", bytecode(t, testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{}))
	got := descenttest.Shell(t, dir, "cc"+strict+"-o outline outline.c nezvm.c; ./outline calc.nzb '1 + 2 * -3'")
	const want = `#Add
  $left #Int 1
  $right #Mul
    $left #Int 2
    $right #Neg
      $of #Int 3
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
