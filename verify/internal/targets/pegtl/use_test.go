package pegtl_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/pegtl"
	"github.com/neztrans/neztrans/internal/testenv"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// The program has two grammars, includes them from two files, and parses on
// small stacks. Frames differ greatly between the two builds.
func TestAPI(t *testing.T) {
	t.Parallel()
	grammar := testenv.ReadFile(t, "testdata/api.nez")
	files := slices.Concat(
		translate(t, grammar, nezir.Options{Starts: []string{"List", "Twice", "Retry"}}, backends.Options{Name: "api"}),
		translate(t, grammar, nezir.Options{NoTree: true}, backends.Options{Name: "plain", Package: "acme.parsers"}),
		[]backends.File{load(t, "testdata/api.cpp"), load(t, "testdata/api_other.cpp")},
	)
	for name, flags := range map[string][]string{"optimised": {"-O2", "-std=c++20"}, "sanitized": sanitizers} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if got, status := output(t, build(t, strictHost(t, flags...), files...).Command()); got != "done" || status != 0 {
				t.Errorf("status %d:\n%s", status, got)
			}
		})
	}
}

func TestExample(t *testing.T) {
	t.Parallel()
	files := translate(t, testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{}, backends.Options{Name: "calc"})
	d := build(t, strictHost(t, "-fno-exceptions"), append(files, load(t, testenv.Path(t, "examples/hosts/pegtl/main.cpp")))...)
	for input, want := range map[string]string{"1 + 2 * (3 - -4)": "15", "8 - 6 / 3 - 1": "5", "1 +\n *": "2:2: unexpected '*'; expected an operand"} {
		if got, _ := output(t, d.Command(input)); got != want {
			t.Errorf("%q: got %q, want %q", input, got, want)
		}
	}
}

// quoted returns the indented lines of the comment that opens a file.
func quoted(f backends.File) []string {
	opening, _, _ := strings.Cut(string(f.Data), "\n\n")
	var lines []string
	for line := range strings.Lines(opening) {
		if text, ok := strings.CutPrefix(line, "//     "); ok {
			lines = append(lines, text)
		}
	}
	return lines
}

func TestCommandsInComments(t *testing.T) {
	t.Parallel()
	hosttest.Find(t, pegtl.Backend{}, "pegtl")
	if _, err := exec.LookPath("g++"); err != nil {
		testenv.Missing(t, "%v", err)
	}
	// The C library has a function of this name.
	files := translate(t, "A = { 'some text' #A }", nezir.Options{}, backends.Options{Name: "time", Driver: true})
	header, driver := quoted(files[0]), quoted(files[1])
	last := len(header) - 1
	dir := hosttest.Folder(t, files[0], files[1],
		backends.File{Name: "main.cpp", Data: []byte(strings.Join(header[:last], ""))},
		backends.File{Name: "in", Data: []byte("some text")})
	for _, step := range []struct{ command, want string }{
		{header[last], ""},
		{"./time", ""},
		{driver[0], ""},
		{"./time in", `{"file":"in","ok":true,"consumed":9,"tree":{"tag":"A","start":0,"end":9,"text":"some text"}}`},
	} {
		if got, status := output(t, command(dir, strings.Fields(step.command)...)); got != step.want || status != 0 {
			t.Fatalf("%s: status %d:\n%s", step.command, status, got)
		}
	}
}

// Each operator alone gets all the runtime that it needs.
func TestRuntimeParts(t *testing.T) {
	t.Parallel()
	const retry = "'(' B '+' / '(' B '-' / 'x'\nB = A ')' / A ']' / "
	memos := []string{retry + "'b'", retry + "<symbol T>", "<symbol T> R\nR = " + strings.ReplaceAll(retry, "A", "R") + "'b'"}
	withTrees := slices.Concat(memos, []string{"'a'", "{$ 'a' }", "#T", "`t`", "~B B\nB = { 'b' }"})
	bodies := slices.Concat(withTrees, memos, []string{
		"('a'?)*", "'(' A? ')'", "<symbol T>", "<is T>", "<isa T>", "<match T>", "<exists T>", "<exists T 'x'>",
		"<block <symbol T>>", "<local T <is T>>", "<scan T>", "<repeat T>",
	})
	var files []backends.File
	var program strings.Builder
	for i, body := range bodies {
		name, o := fmt.Sprintf("g%d", i), nezir.Options{NoTree: i >= len(withTrees)}
		files = append(files, translate(t, "A = "+body+"\nT = [0-9]", o, backends.Options{Name: name})...)
		fmt.Fprintf(&program, "#include \"%[1]s.hpp\"\nbool %[1]s() { return bool(nez::%[1]s::parse(\"\")); }\n", name)
	}
	build(t, strictHost(t, "-fsyntax-only"), append(files, backends.File{Name: "all.cpp", Data: []byte(program.String())})...)
}

func TestPlainGrammarReadsAsPEGTL(t *testing.T) {
	const grammar = `
List = '[' (Item (',' Item)*)? ']' !.
// One word.
Item = { [a-z_]+ #Item } / 'NULL' / '"' ('\\"' / !'"' .)* '"' / 'hex'i [0-9a-f]i*2 '!'{,3}`
	const want = `
struct Item; struct Item_char;

struct List : seq<one<'['>, opt<list<Item, one<','>>>, one<']'>, eof> {};

// One word.
struct Item : sor<
    plus<ranges<'a', 'z', '_'>>,
    TAO_PEGTL_STRING("NULL"),
    seq<one<'"'>, star<sor<string<'\\', '"'>, not_one<'"'>>>, one<'"'>>,
    seq<TAO_PEGTL_ISTRING("hex"), rep<2, Item_char>, rep_opt<3, one<'!'>>>> {};
struct Item_char : xdigit {};
`
	got := string(translate(t, grammar, nezir.Options{NoTree: true}, backends.Options{})[0].Data)
	if !strings.Contains(got, want) {
		t.Errorf("got\n%s\nwant it to hold\n%s", got, want)
	}
	for _, unwanted := range []string{"edit_stack", "symbol_stack", "memo_entry", "stack_limit", "tree_op", "// {{"} {
		if strings.Contains(got, unwanted) {
			t.Errorf("the header holds %q", unwanted)
		}
	}
}

func TestMissingLibrary(t *testing.T) {
	hosttest.Find(t, pegtl.Backend{}, "pegtl")
	t.Setenv("NEZTRANS_PEGTL", t.TempDir())
	t.Setenv("NEZTRANS_CXXFLAGS", "-nostdinc")
	if _, err := (pegtl.Backend{}).Toolchains()[0].Find(t.Context()); err == nil || !strings.Contains(err.Error(), "PEGTL was not found") {
		t.Errorf("got %v", err)
	}
}
