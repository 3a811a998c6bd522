package rats_test

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/rats"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// A folder is where a user builds by hand.
type folder struct {
	t   *testing.T
	dir string
}

func newFolder(t *testing.T) folder {
	t.Helper()
	hosttest.Find(t, rats.Backend{}, "rats")
	return folder{t, t.TempDir()}
}

func (f folder) write(name string, data []byte) {
	f.t.Helper()
	if err := os.WriteFile(filepath.Join(f.dir, name), data, 0o666); err != nil {
		f.t.Fatal(err)
	}
}

// translate writes the files of a grammar and returns the module.
func (f folder) translate(file, grammar string, lower nezir.Options, o backends.Options) string {
	f.t.Helper()
	files, err := rats.Backend{}.Emit(hosttest.Lower(f.t, file, grammar, lower), o)
	if err != nil {
		f.t.Fatal(err)
	}
	for _, file := range files {
		f.write(file.Name, file.Data)
	}
	return string(files[0].Data)
}

// run runs a shell command and returns its standard output.
func (f folder) run(command string) string {
	f.t.Helper()
	for _, jar := range []string{"/usr/share/java/rats.jar", "/usr/share/java/rats-runtime.jar"} {
		command = strings.ReplaceAll(command, jar, cmp.Or(os.Getenv("NEZTRANS_RATS_JAR"), jar))
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir, cmd.Stdout, cmd.Stderr = f.dir, &stdout, &stderr
	cmd.Env = append(cmd.Environ(), "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
	if err := child.Run(f.t.Context(), cmd); err != nil || strings.Contains(stderr.String(), "warning") {
		f.t.Fatalf("%s: %v\n%s%s", command, err, &stdout, &stderr)
	}
	return stdout.String()
}

// follow runs the Java commands in the comments of a file, with FILE... as file.
func (f folder) follow(text, file string) (output string) {
	f.t.Helper()
	for line := range strings.Lines(text) {
		if command := strings.TrimLeft(line, "/* "); strings.HasPrefix(command, "java") {
			output += f.run(strings.ReplaceAll(command, "FILE...", file))
		}
	}
	return output
}

// TestByHand builds two grammars that are named after Java's own classes by the
// commands in their headers, and calls both from one program.
func TestByHand(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.write("input", []byte("{a=b}"))
	module := f.translate("object.nez", `
		Object = { '{' $(Member) (',' '\n'? $(Member))* '}' #Object }
		Member = { $key(Word) '=' $value(Object / Word) #Member }
		Word = { [a-zé]+ #Word }`,
		nezir.Options{Starts: []string{"Object", "Word"}}, backends.Options{Package: "org.example.trees", Driver: true})
	if got := f.follow(module, "input"); !strings.HasPrefix(got, `{"file":"input","ok":true,"consumed":5,"tree":{"tag":"Object"`) {
		t.Errorf("the driver printed %s", got)
	}
	f.write("large", make([]byte, 8<<20))
	if got := f.run("java -Xmx32m -cp /usr/share/java/rats-runtime.jar:. org.example.trees.ObjectMain large input || true"); !strings.Contains(got, `"kind":"limit"`) || !strings.Contains(got, `"ok":true`) {
		t.Errorf("with too small a heap, the driver printed %s", got)
	}
	f.follow(f.translate("string.nez", `Text = '"' (!'"' .)* '"'`, nezir.Options{NoTree: true}, backends.Options{}), "")

	f.write("Api.java", []byte(testenv.ReadFile(t, "testdata/Api.java")))
	const want = `4
[#Member $key=[#Word 'b'] $value=[#Object [#Member $key=[#Word 'c'] $value=[#Word 'd']]]]
value Word 3 5 2 true null
[Object, Word] 2 [#Word 'ab']
true true false Match[length=2, tree=[#Word 'ab']]
7 false 2:1: unexpected '}'; expected [a-zé]
limit true
4001
not a start rule: Unknown
`
	if got := f.run("javac -Xlint:all,-path -Werror -cp /usr/share/java/rats-runtime.jar:. -d . Api.java && " +
		"java -cp /usr/share/java/rats-runtime.jar:. Api"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestExample(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.translate("calc.nez", testenv.ReadFile(t, testenv.Path(t, "examples/calc.nez")), nezir.Options{}, backends.Options{})
	program := testenv.ReadFile(t, testenv.Path(t, "examples/hosts/rats/Evaluate.java"))
	f.write("Evaluate.java", []byte(program))
	if got := f.follow(program, ""); got != "15\n" {
		t.Errorf("got %q, want 15", got)
	}
}

// TestRuntimeSections checks that an operator gets all the runtime that it needs
// when it is alone, and that a grammar's name clashes with none of Java's.
func TestRuntimeSections(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	for name, body := range map[string]string{
		"math":    "'a'",
		"result":  "<block 'a'>",
		"integer": "<local B 'a'>",
		"system":  "<match B>",
		"list":    "<exists B>",
		"reader":  "<exists B 'b'>",
		"column":  "<is B>",
		"pair":    "<symbol B> 'a' / 'b'",
		"long":    "<scan B>",
		"void":    "<scan 00001111 B>",
		"null":    "<repeat B>",
		"parse":   "{ <repeat $(B)> }",
		"g":       "'(' A ')' '+' / '('+ A ')' / <symbol B>",
		"nez":     "'(' A ')' '+' / '('+ A ')' / B",
	} {
		grammar := "A = " + body + "\nB = [0-9]"
		f.translate(name+".nez", grammar, nezir.Options{NoTree: !strings.Contains(body, "{")}, backends.Options{Driver: len(name) < 5})
	}
	f.run("java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent *.rats")
	f.run("javac --release 8 -Xlint:-options -cp /usr/share/java/rats-runtime.jar -d classes *.java")
}

func TestPlainGrammarStaysPlain(t *testing.T) {
	const grammar = `
		// Any number of items.
		List = { '[' ($(Item) (',' $(Item))*)? ']' #List }
		Item = { 'true' / 'false' / '"' (!'"' .)* '"' / [0-9a-f]+ } / List`
	files, err := rats.Backend{}.Emit(hosttest.Lower(t, "list.nez", grammar, nezir.Options{NoTree: true}), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `
public transient noinline void List = '[' ( Item ( ',' Item )* )? ']' ;

transient noinline void Item = "true" / "false" / '"' ( !'"' _ )* '"' / [0-9a-f]+ / List ;
`
	module := string(files[0].Data)
	if !strings.HasSuffix(module, want) || !strings.Contains(module, "// Any number of items.\n") {
		t.Errorf("the module is\n%s\nwant its comment, and at its end\n%s", module, want)
	}
	if len(files) != 2 || strings.Contains(module, "tree") || strings.Contains(module, "symbols") {
		t.Errorf("%d files hold more runtime than the grammar needs:\n%s", len(files), module)
	}
}

func TestRefusals(t *testing.T) {
	small := hosttest.Lower(t, "g.nez", "A = 'a'", nezir.Options{})
	for _, name := range []string{"a..b", "a.", "1a", "_a", "a-b", "a;b", "org.int", "java.util", "é"} {
		if _, err := (rats.Backend{}).Emit(small, backends.Options{Package: name}); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("bad package %q", name)) {
			t.Errorf("package %s: got %v", name, err)
		}
	}
	large := hosttest.Lower(t, "g.nez", each(14_000, "R%[1]d = 'word%[1]d' R%[2]d?\n")+"R14000 = .", nezir.Options{})
	if _, err := (rats.Backend{}).Emit(large, backends.Options{}); err == nil || !strings.Contains(err.Error(), "too large for one Java class") {
		t.Errorf("14,000 rules: got %v", err)
	}
}
