package crosscheck

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/generate"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// newCheck returns a check of a grammar on the given inputs.
func newCheck(t *testing.T, file, text string, inputs ...string) *Check {
	t.Helper()
	p := hosttest.Lower(t, file, text, nezir.Options{})
	reference, err := govm.Compile(p.Grammar, p.Options)
	if err != nil {
		t.Fatal(err)
	}
	c := &Check{Program: p, Options: backends.Options{Name: source.Stem(file)}, VM: host.VM{Parser: reference, Tree: true}, Config: host.Config{Timeout: 5 * time.Minute}}
	for i, input := range inputs {
		c.Cases = append(c.Cases, Case{host.Input{Name: fmt.Sprint("input ", i), Data: []byte(input)}, File})
	}
	return c
}

func tagsCheck(t *testing.T, inputs ...string) *Check {
	t.Helper()
	return newCheck(t, "tags.nez", testenv.ReadFile(t, "testdata/tags.nez"), inputs...)
}

func addGenerated(t *testing.T, c *Check, n int) {
	t.Helper()
	g, err := generate.New(c.Program.Grammar, generate.Config{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	cases, err := GeneratedCases(t.Context(), g, n)
	if err != nil || len(cases) != n {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	c.Cases = append(c.Cases, cases...)
}

// runEdited translates without a driver, replaces a pattern in the files, and
// checks them as they then stand.
func runEdited(t *testing.T, c *Check, toolchain, pattern, replacement string) *Report {
	t.Helper()
	all := host.Toolchains(builtin.Backends()...)
	tc := all[slices.IndexFunc(all, func(tc host.Toolchain) bool { return tc.Name == toolchain })]
	hosttest.Find(t, tc.Backend, tc.Name)
	files, err := tc.Backend.Emit(c.Program, c.Options)
	if err != nil {
		t.Fatal(err)
	}
	dir, changed, old := t.TempDir(), false, regexp.MustCompile(pattern)
	for i, f := range files {
		edited := old.ReplaceAll(f.Data, []byte(replacement))
		if filepath.Ext(f.Name) == ".nzb" { // bytecode changes only with its grammar
			g := c.Program.Grammar
			p := hosttest.Lower(t, g.File, old.ReplaceAllString(string(g.Source), replacement), c.Program.Options)
			remade, err := tc.Backend.Emit(p, c.Options)
			if err != nil {
				t.Fatal(err)
			}
			edited = remade[i].Data
		}
		changed = changed || !bytes.Equal(edited, f.Data)
		if err := os.WriteFile(filepath.Join(dir, f.Name), edited, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if !changed {
		t.Fatalf("the output of %s has no %s", toolchain, pattern)
	}
	chosen, _, err := c.Targets(t.Context(), nil, []host.Toolchain{tc}, true, dir)
	if err != nil {
		t.Fatal(err)
	}
	r, err := c.Run(t.Context(), chosen)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// expectFinding checks the first finding against patterns.
func expectFinding(t *testing.T, r *Report, verdict Verdict, input, message string) {
	t.Helper()
	found := r.Targets[0].Findings
	if r.OK() || len(found) == 0 || found[0].Verdict != verdict ||
		!regexp.MustCompile(`^(`+input+`)$`).Match(found[0].Input) || !regexp.MustCompile(message).MatchString(found[0].String()) {
		t.Errorf("want %s on %s: %s; got\n%s", verdict, input, message, r.String())
	}
}

// long is an input that takes shrinking to show any of the faults below plainly.
const long = "one!two!(three;(one;four!(five;)two;)six;)seven!seven;eight;"

func TestWrongTagOnEveryTarget(t *testing.T) {
	for _, b := range builtin.Backends() {
		for _, tc := range b.Toolchains()[:min(1, len(b.Toolchains()))] {
			t.Run(tc.Name, func(t *testing.T) {
				t.Parallel()
				r := runEdited(t, tagsCheck(t, long), tc.Name, "Unknown", "Mistaken")
				expectFinding(t, r, Differ, `\w;`, `^at #Doc/0:#Unknown: tag is #Mistaken, want #Unknown$`)
			})
		}
	}
}

func TestEditsAreCaught(t *testing.T) {
	for _, c := range []struct{ name, toolchain, pattern, replacement, input, message string }{
		{"a dropped rollback", "peggy", `!\{ return restoreSymbols\(\); \}`, `!{ return keepSymbols(); }`, `\w;`, `tag is #Known, want #Unknown`},
		{"a dropped rollback", "lpeg", `atomic\(symbol`, `(symbol`, `\w;`, `tag is #Known, want #Unknown`},
		{"swapped alternatives", "peggy", `/ Use(\s+)/ Word`, `/ Word$1/ Use`, `\w!\w;`, `tag is #Unknown, want #Known`},
		{"swapped alternatives", "lpeg", `(\S+Use\S*) \+ (\S+Word\S*)`, `$2 + $1`, `\w!\w;`, `tag is #Unknown, want #Known`},
		{"a narrower class", "peggy", `\[a-z\]\+`, `[a-df-z]+`, `e[!;]`, `^rejected at 1:1, want accepted`},
	} {
		t.Run(c.name+" on "+c.toolchain, func(t *testing.T) {
			t.Parallel()
			expectFinding(t, runEdited(t, tagsCheck(t, long), c.toolchain, c.pattern, c.replacement), Differ, c.input, c.message)

			generated := tagsCheck(t)
			addGenerated(t, generated, 60)
			expectFinding(t, runEdited(t, generated, c.toolchain, c.pattern, c.replacement), Differ, c.input, c.message)
		})
	}
}

func TestNearMissesCatchALooserParser(t *testing.T) {
	t.Parallel()
	c := tagsCheck(t)
	addGenerated(t, c, 120)
	expectFinding(t, runEdited(t, c, "peggy", `NAME ";"`, `NAME ";"?`), Differ, `\w`, `^accepted, want rejected`)
}

func TestRejectedInputsAreComparedAsPrefixes(t *testing.T) {
	t.Parallel()
	r := runEdited(t, tagsCheck(t, long+"?"), "peggy", "Unknown", "Mistaken")
	expectFinding(t, r, Differ, `\w;`, `^as a prefix: at #Doc/0`)
}

func TestHarmlessEditAgrees(t *testing.T) {
	t.Parallel()
	c := tagsCheck(t, long)
	addGenerated(t, c, 60)
	if r := runEdited(t, c, "peggy", `\[a-z\]\+`, `[a-z] [a-z]*`); !r.OK() {
		t.Error(r.String())
	}
}

// onZ is an edit that runs code where a name has a z.
func onZ(code string) (pattern, replacement string) {
	return `\[a-z\]\+`, `([a-y] / "z" &{ ` + code + ` })+`
}

func TestCrashIsNoAgreement(t *testing.T) {
	t.Parallel()
	pattern, replacement := onZ("process.exit(3);")
	// The VM rejects the second input, and a crash must not pass for that.
	r := runEdited(t, tagsCheck(t, "a;", "a!lazy", "b;"), "peggy", pattern, replacement)
	expectFinding(t, r, Crash, "z", "peggy crashed .*exit status 3")
	if got := r.Targets[0].Summary(); got != "1 crash" {
		t.Errorf("got %s", got)
	}
}

func TestTimeoutIsNoAgreement(t *testing.T) {
	t.Parallel()
	c := tagsCheck(t, "z", "z;", "zz", "z!")
	c.Config.Timeout = 500 * time.Millisecond
	pattern, replacement := onZ("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);")
	r := runEdited(t, c, "peggy", pattern, replacement)
	expectFinding(t, r, Timeout, "z", "timed out")
	if got := r.Targets[0].Summary(); got != "3 timeout, 1 not run" {
		t.Errorf("got %s", got)
	}
}

func TestLimitIsNoAgreement(t *testing.T) {
	t.Parallel()
	const depth = 300_000
	c := tagsCheck(t, strings.Repeat("(", depth)+strings.Repeat(")", depth))
	expectFinding(t, runEdited(t, c, "peggy", `$`, "\n"), Limit, `\(+\)+`, ".")

	c = tagsCheck(t, strings.Repeat("(", 100)+strings.Repeat(")", 100))
	c.VM.MaxDepth = 20
	expectFinding(t, runEdited(t, c, "peggy", `$`, "\n"), Limit, `\(+\)+`, "the VM gave no verdict")
}

func TestFailedBuild(t *testing.T) {
	t.Parallel()
	r := runEdited(t, tagsCheck(t, "a;"), "peggy", `/ Use`, `/ Undefined`)
	if got := r.String(); r.OK() || r.Built() || !strings.Contains(got, "Undefined") || !strings.Contains(got, "build failed") {
		t.Error(got)
	}
}

func TestShrinksALargeInputWithPairedNames(t *testing.T) {
	t.Parallel()
	const grammar = `E = { '<' <block <symbol N> '>' $(E / T)* '</' <is N> '>'> #E }  N = [a-z]+  T = { [0-9]+ #Number }`
	filler := strings.Repeat("<item><name></name></item>", 400)
	c := newCheck(t, "paired.nez", grammar, "<root>"+filler+"<deep><inner>2026</inner></deep>"+filler+"</root>")
	expectFinding(t, runEdited(t, c, "peggy", `"Number"`, `"Text"`), Differ, `<\w>\d</\w>`, "tag is #Text")
}

// The published grammars are slow to build on every toolchain, so all but two
// are left to NEZ_FULL=1.
func TestCorpusWithGeneratedInputs(t *testing.T) {
	for _, name := range []string{"json", "xml-sym", "python3", "c", "lua5"} {
		t.Run(name, func(t *testing.T) {
			if !testenv.Full() && !slices.Contains([]string{"json", "xml-sym"}, name) {
				t.Skip("set NEZ_FULL=1")
			}
			c := newCheck(t, name+".nez", testenv.Corpus(t, name+".nez"))
			addGenerated(t, c, 200)
			var all []Target
			for _, tc := range host.Toolchains(builtin.Backends()...) {
				all = append(all, Target{Host: hosttest.Find(t, tc.Backend, tc.Name)})
			}
			if r, err := c.Run(t.Context(), all); err != nil {
				t.Fatal(err)
			} else if !r.OK() {
				t.Error(r.String())
			}
		})
	}
}
