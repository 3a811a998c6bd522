package rats_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/rats"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/ownertest"
)

func TestRulesAreShort(t *testing.T) { ownertest.CheckLength(t, rats.Backend{}) }

func TestPageShowsTheRules(t *testing.T) { ownertest.CheckPage(t, rats.Backend{}) }

func TestEditsTakeEffect(t *testing.T) {
	t.Parallel()
	h := hosttest.Find(t, rats.Backend{}, "rats")
	ownertest.NarrowClass.Check(t, h, `[ !#-`, `[ #-`)
	ownertest.WidenClass.Check(t, h, `[0-9]`, `[0-9_]`)
	ownertest.RenameTag.Check(t, h, `"Add"`, `"Plus"`)
	// Value tests the first byte of Number before it calls that.
	ownertest.Edit{Name: "add a first byte", Grammar: "json.nez", Old: `'-'? (`, New: `('-' / '+')? (`, Inputs: []string{"[+1]", "+"}}.
		Check(t, h, `'-'? (`, `( '-' / '+' / /* empty */ ) (`)
	const at = `  / '@' end:Offset Underscore%s { yyValue = tree.node("At", yyStart, end); }` + "\n"
	ownertest.AddAlternative.Check(t, h,
		"yyValue:Name\n", "yyValue:Name\n"+fmt.Sprintf(at, ""),
		"yyValue:Name_InBrackets\n", "yyValue:Name_InBrackets\n"+fmt.Sprintf(at, "_InBrackets"))
}

func TestEqualHelpersAreMerged(t *testing.T) {
	rules := ownertest.Rules(t, rats.Backend{}, "indent.nez")
	for _, text := range []string{"symbols.latest(INDENT_TABLE)", `tree.tag("Add")`} {
		if n := strings.Count(rules, text); n != 1 {
			t.Errorf("%s stands %d times in\n%s", text, n, rules)
		}
	}
}

// TestSharedClasses translates grammars that need different parts of the runtime into one package.
func TestSharedClasses(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	written := map[string]string{}
	for name, grammar := range map[string]string{
		"Plain": "A = 'a'+",
		"Chain": "A = { $(A) 'a' } / { 'a' }",
		"Known": "A = <local B <symbol B> <isa B>> / <scan B> <repeat 'a'>\nB = [a0-9]",
	} {
		p := hosttest.Lower(t, name+".nez", grammar, nezir.Options{NoTree: name != "Chain"})
		files, err := rats.Backend{}.Emit(p, backends.Options{Split: true, Driver: true, Package: "org.example"})
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range files {
			// So the order of the translations does not matter.
			if earlier, found := written[file.Name]; found && earlier != string(file.Data) {
				t.Errorf("%s has another %s", name, file.Name)
			}
			written[file.Name] = string(file.Data)
			f.write(file.Name, file.Data)
		}
	}
	f.run("java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent Plain.rats Chain.rats Known.rats")
	f.run("javac --release 8 -Xlint:-options -cp /usr/share/java/rats-runtime.jar -d . *.java")
	for name, want := range map[string]string{
		"Plain": "2 unexpected 'b'; expected end of input or 'a'",
		"Chain": "2 unexpected 'b'; expected end of input or 'a'",
		"Known": "2 unexpected 'b'; expected end of input",
	} {
		f.expectErrors(".", "org.example."+name+"Main", map[string]string{"aab": want})
	}
}

var rejection = regexp.MustCompile(`"offset":(\d+).*"message":"(.*?)"[,}]`)

// expectErrors runs a driver on inputs, and wants for each its offset and message.
func (f folder) expectErrors(classPath, driver string, want map[string]string) {
	f.t.Helper()
	inputs, command := slices.Sorted(maps.Keys(want)), "java -cp /usr/share/java/rats-runtime.jar:"+classPath+" "+driver
	for i, input := range inputs {
		f.write(fmt.Sprint("input", i), []byte(input))
		command += fmt.Sprint(" input", i)
	}
	got := rejection.FindAllStringSubmatch(f.run(command+" || true"), -1)
	if len(got) != len(inputs) {
		f.t.Fatalf("%s rejected %d inputs of %d", driver, len(got), len(inputs))
	}
	for i, input := range inputs {
		if found := got[i][1] + " " + got[i][2]; found != want[input] {
			f.t.Errorf("%s with %s on %.40q:\n got %s\nwant %s", driver, classPath, input, found, want[input])
		}
	}
}

// TestErrorsOfAnEditedModule has errors follow the module if that is on the class path. If
// not, or if its text does not tell what the parser does, they list nothing.
func TestErrorsOfAnEditedModule(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	const grammar = "A = 'a' [0-9] ';' 'z' / 'b' ('+' / '-') / 'c' 'odd' / 'd' B / 'e' <token '*/ or *\\\\/' 'é'>\nB = 'b'"
	module := f.translate("g.nez", grammar, nezir.Options{NoTree: true}, backends.Options{Driver: true})
	edits := strings.NewReplacer("[0-9]", "[0-8x]", "/ '-'", "/ '-' / '%'", `"odd"`, `&{ yyStart == 0 } "odd"`, "B = 'b'", "B = B 'b' / 'b'")
	f.write("G.rats", []byte(edits.Replace(module)))
	f.run("java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent G.rats")
	f.run("javac --release 8 -Xlint:-options -cp /usr/share/java/rats-runtime.jar -d classes *.java")
	f.expectErrors("classes:.", "GMain", map[string]string{
		"a9;z": "1 unexpected '9'; expected [0-8x]",
		"ax;?": "3 unexpected '?'; expected 'z'",
		"b?":   "1 unexpected '?'; expected '%', '-' or '+'",
		"c?":   "1 unexpected '?'",
		"dbb?": "3 unexpected '?'",
		"e?":   `1 unexpected '?'; expected */ or *\\/`,
	})
	f.expectErrors("classes", "GMain", map[string]string{
		"a1;?": "3 unexpected '?'; expected 'z'",
		"a9;z": "1 unexpected '9'",
		"ax;?": "3 unexpected '?'",
		"b?":   "1 unexpected '?'",
		"dbb?": "3 unexpected '?'",
	})
}

// TestErrorsFromTheCopy runs an unedited parser without its module on the class path.
func TestErrorsFromTheCopy(t *testing.T) {
	t.Parallel()
	h := hosttest.Find(t, rats.Backend{}, "rats")
	withoutModule := func(files []string, o backends.Options) backends.Plan {
		plan := h.Tool.Plan(files, o)
		at := slices.Index(plan.Run, "-cp") + 1
		plan.Run[at] = strings.Join(slices.DeleteFunc(filepath.SplitList(plan.Run[at]), func(entry string) bool { return entry == "." }), string(os.PathListSeparator))
		return plan
	}
	find := func(context.Context) (backends.Tool, error) {
		return backends.Tool{Version: h.Tool.Version, Plan: withoutModule}, nil
	}
	for _, name := range []string{"toml.nez", "indent.nez"} {
		g, err := nezir.LoadFS(os.DirFS(testenv.Path(t, "examples")), name)
		if err != nil {
			t.Fatal(err)
		}
		check := verify.Check{Grammar: g, Generate: 30, Toolchains: []host.Toolchain{{Toolchain: backends.Toolchain{Name: h.Name, Find: find}, Backend: h.Backend}}}
		if report, err := check.Run(t.Context()); err != nil || !report.OK() {
			t.Errorf("%s: %v\n%v", name, err, report)
		}
	}
}

// TestClassesOfTheUser builds a parser in a package that has classes with likely names.
func TestClassesOfTheUser(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.translate("g.nez", "A = 'a'", nezir.Options{}, backends.Options{Driver: true})
	f.write("Own.java", []byte("class GInterpreter {} class GModule {} class GErrors {} class GExplainer {}"))
	f.run("java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent G.rats")
	f.run("javac -cp /usr/share/java/rats-runtime.jar -d classes *.java")
	f.expectErrors("classes", "GMain", map[string]string{"b": "0 unexpected 'b'; expected 'a'"})
}

// TestFirstByteThatDependsOnSymbols has an edit make a tested production read a symbol.
func TestFirstByteThatDependsOnSymbols(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	const grammar = "S = <symbol N> (K / V) ';'\nV = A / 'b' / 'c' / 'd'\nA = 'aa'\nK = '=' <match N>\nN = [x-z]"
	module := f.translate("g.nez", grammar, nezir.Options{NoTree: true}, backends.Options{Driver: true})
	if !strings.Contains(module, "nextIn(A_FIRST") {
		t.Fatalf("A is not tested in\n%s", module)
	}
	f.write("G.rats", []byte(strings.Replace(module, `A = "aa"`, `A = "aa" / &{ symbols.latest(N_TABLE) != null } '!'`, 1)))
	f.run("java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent G.rats")
	f.run("javac -cp /usr/share/java/rats-runtime.jar -d . *.java")
	f.expectErrors(".", "GMain", map[string]string{"x!?": "2 unexpected '?'; expected ';'"})
}
