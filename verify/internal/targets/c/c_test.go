package c_test

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/c"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

var target = c.Backend{}

const (
	strict    = " -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror "
	sanitized = " -O0 -fsanitize=address,undefined -fno-sanitize-recover=all "
)

// folder returns an empty folder, if there is a compiler to use in it.
func folder(t *testing.T) string {
	t.Helper()
	t.Parallel()
	hosttest.Find(t, target, "c")
	return t.TempDir()
}

func TestOutputIsClean(t *testing.T) {
	dir := folder(t)
	for i, p := range descenttest.Varied(t, 10) {
		descenttest.Write(t, dir, target, p, backends.Options{Name: fmt.Sprint("p", i), Driver: i < 2})
	}
	// Some warnings need the optimiser's analyses. Writable data would be a global.
	symbols := descenttest.Shell(t, dir, "cc -std=c11 -O2"+strict+"-fno-pic -c *.c; rm *_main.o; nm *.o")
	for _, m := range regexp.MustCompile(`(?m)^\w+ ([A-Zbd]) (\w+)`).FindAllStringSubmatch(symbols, -1) {
		if m[1] != "T" || !regexp.MustCompile(`^p\d+_`).MatchString(m[2]) {
			t.Errorf("%s is a variable, or lacks the prefix", m[0])
		}
	}
	if !strings.Contains(symbols, " T p0_parse") {
		t.Errorf("nm printed %s", symbols)
	}
}

// sanitizing returns a compiler that is strict, adds sanitizers and takes more flags.
func sanitizing(t *testing.T, flags string) host.Host {
	t.Helper()
	h := hosttest.Find(t, target, "c")
	plain := h.Tool.Plan
	h.Tool.Plan = func(files []string, o backends.Options) backends.Plan {
		plan := plain(files, o)
		plan.Build[0] = append(plan.Build[0], strings.Fields(strict+sanitized+flags)...)
		// A leak is reported after the last line, so only the status can tell of it.
		plan.Env = append(plan.Env, "ASAN_OPTIONS=exitcode=99")
		return plan
	}
	return h
}

func TestRuns(t *testing.T) {
	t.Parallel()
	descenttest.CheckRuns(t, sanitizing(t, ""))
	descenttest.CheckRuns(t, sanitizing(t, "-DRUNS_NO_SIMD"))
}

func TestConformanceUnderSanitizers(t *testing.T) {
	t.Parallel()
	h := sanitizing(t, "")
	for _, set := range conformance.Sets(t) {
		d := hosttest.Build(t, h, set.Grammar, set.Text, nezir.Options{Starts: set.Starts()})
		set.Check(t, d, true, true)
	}
}

// TestAPI runs testdata/user.c, which also makes each allocation fail in turn.
func TestAPI(t *testing.T) {
	dir := folder(t)
	descenttest.Copy(t, dir, "testdata")
	list := hosttest.Lower(t, "list.nez", descenttest.Everything, nezir.Options{Starts: []string{"List", "Number"}})
	descenttest.Write(t, dir, target, list, backends.Options{})
	descenttest.Shell(t, dir, "cc -std=c11"+strict+sanitized+"-Dmalloc=scarceMalloc -Dcalloc=scarceCalloc -Drealloc=scarceRealloc -c list.c\n"+
		"cc -std=c11"+sanitized+"-o user user.c list.o; ./user")
}

func TestTwoGrammarsFromCPlusPlus(t *testing.T) {
	dir := folder(t)
	if _, err := exec.LookPath("c++"); err != nil {
		testenv.Missing(t, "%v", err)
	}
	descenttest.Copy(t, dir, "testdata")
	descenttest.Write(t, dir, target, hosttest.Lower(t, "x.nez", "A = { 'x' #A }", nezir.Options{}), backends.Options{})
	descenttest.Write(t, dir, target, hosttest.Lower(t, "y.nez", "A = { 'y' #A }", nezir.Options{}), backends.Options{Package: "org.Why"})
	descenttest.Shell(t, dir, "cc -c x.c y.c; c++"+strict+"-o two two.cpp x.o y.o; ./two")
}

func TestSQLStaysSmall(t *testing.T) {
	g, err := nezir.LoadFS(os.DirFS(testenv.Path(t, "examples")), "sql.nez")
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	size := 0
	for _, f := range descenttest.Write(t, t.TempDir(), target, p, backends.Options{}) {
		size += len(f.Data)
	}
	if size >= 120_000 {
		t.Errorf("the parser has %d bytes", size)
	}
}

func TestBadPrefix(t *testing.T) {
	_, err := target.Emit(hosttest.Lower(t, "a.nez", "A = 'a'", nezir.Options{}), backends.Options{Package: "a(); b"})
	if want := `"a(); b" is not a prefix for names in C`; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestBuildsAsItsCommentSays(t *testing.T) {
	dir := folder(t)
	p := hosttest.Lower(t, "g.nez", "A = { 'a' #A }", nezir.Options{})
	for _, driver := range []bool{false, true} {
		files := descenttest.Write(t, dir, target, p, backends.Options{Driver: driver})
		descenttest.Shell(t, dir, descenttest.BuildCommand(t, files[0], "cc"))
	}
	const want = `{"file":"in","ok":true,"consumed":1,"tree":{"tag":"A","start":0,"end":1,"text":"a"}}` + "\n"
	if got := descenttest.Shell(t, dir, "printf a >in; ./g in"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestExample(t *testing.T) {
	dir := folder(t)
	descenttest.Copy(t, dir, testenv.Path(t, "examples/hosts/c"))
	p := hosttest.Lower(t, "calc.nez", testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{})
	descenttest.Write(t, dir, target, p, backends.Options{})
	got := descenttest.Shell(t, dir, "cc -std=c11"+strict+"-o evaluate evaluate.c calc.c; ./evaluate '1 + 2 * (3 - -4) - 8 / 2'")
	if got != "11\n" {
		t.Errorf("got %q, want 11", got)
	}
}
