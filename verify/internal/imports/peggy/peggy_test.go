// Package peggy_test runs imported Peggy grammars on the VM, and beside Peggy itself.
package peggy_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/peggy"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

func sourceOf(texts ...string) *verify.Source {
	s := &verify.Source{Importer: peggy.Importer{}}
	for i, text := range texts {
		s.Files = append(s.Files, importers.File{Name: fmt.Sprintf("g%d.pegjs", i), Content: []byte(text)})
	}
	return s
}

func load(t *testing.T, s *verify.Source) (*nezir.Grammar, importers.Result) {
	t.Helper()
	result, err := s.Importer.Import(s.Files, s.Options)
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, s.Files[0].Content)
	}
	g, err := nezir.Load("imported.nez", result.Text)
	if err != nil {
		t.Fatal(err)
	}
	return g, result
}

func parse(t *testing.T, g *nezir.Grammar, input string) host.Result {
	t.Helper()
	parser, err := govm.Compile(g, nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var result host.Result
	err = host.VM{Parser: parser, Tree: true}.Each(t.Context(), inputsOf("", input), host.Config{}, func(_ int, r host.Result) error {
		result = r
		return nil
	})
	if err != nil || result.Failure != nil {
		t.Fatalf("%.80q: %v %+v", input, err, result.Failure)
	}
	return result
}

func inputsOf(start string, texts ...string) []host.Input {
	inputs := make([]host.Input, len(texts))
	for i, text := range texts {
		inputs[i] = host.Input{Name: fmt.Sprintf("%s #%d", start, i+1), Start: start, Data: []byte(text)}
	}
	return inputs
}

func run(t *testing.T, c verify.Check) *verify.Report {
	t.Helper()
	testenv.Slow(t)
	report, err := c.Run(t.Context())
	if _, missing := errors.AsType[*host.MissingError](err); missing {
		testenv.Missing(t, "%v", err)
	} else if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestTrees(t *testing.T) {
	const sums = `
Sum = head:Product tail:(_ Op _ Product)* { return fold(head, tail) }
Product = head:Atom tail:("*" @Atom)* { return fold(head, tail) }
Atom = "(" e:Sum ")" { return e } / digits:[0-9]+ { return { type: "Int", value: +digits.join("") } }
Op = "+" / "-"
_ = " "*`
	for _, c := range []struct{ grammar, input, want string }{
		{sums, "((12))", `[#Int '12']`},
		{sums, "1 + 2*3-4", `[#Sum $head=[#Int '1'] $tail=[#Op '+'] $tail=[#Product $head=[#Int '2'] $tail=[#Int '3']] $tail=[#Op '-'] $tail=[#Int '4']]`},
		{`List = head:N tail:("," @N)* { return [head, ...tail] }; N = $[0-9]`, "1", `[#List $head=[#N '1']]`},
		{`Call = f:N args:N* { return { type: "Call", f, args } }; N = $[0-9]`, "1", `[#Call $f=[#N '1']]`},
		{`A = "[" xs:N|.., ","| "]" end:N? { return f(xs, end) }; N = $[0-9]`, "[1,2]", `[#A $xs=[#N '1'] $xs=[#N '2']]`},
		{`A = a:N "," N; N = $[0-9]`, "1,2", `[#A $a=[#N '1'] [#N '2']]`},
		{`A = N @N N; N = $[0-9]`, "123", `[#N '2']`},
		{`A = @N &N N @N; N = $[0-9]`, "123", `[#A [#N '1'] [#N '3']]`},
		{`A = N @N? "."; N = $[0-9]`, "1.", `[#A '']`},
		{`S = '"' cs:C* '"' { return cs.join('') }; C = "\\" c:. { return c } / [^"]`, `"ab"`, `[#S 'ab']`},
		{`N = "-" ds:[0-9]+ { return "-" + ds.join("") }`, "-12", `[#N '-12']`},
		{`File = Line* { return lines }; Line = k:$[a-z] "\n" { lines.push(k) }`, "a\n", `[#File [#Line $k=[# 'a']]]`},
	} {
		g, result := load(t, sourceOf(c.grammar))
		if got := parse(t, g, c.input).Root.String(); got != c.want {
			t.Errorf("%s\non %q gives %s, want %s", result.Text, c.input, got, c.want)
		}
	}
}

// Each expression is tried on every input, as a whole and as a prefix.
func TestCharactersAgree(t *testing.T) {
	expressions := []string{
		`.*`, `[^]+`, `[^]u`, `[^a]u`, `[^a]*`, `[]`, `[\xE9]`, `"\xE9"`, `[\0-\uFFFF]+`, `[\x80-\uFFFF]*`, `[^\uD800-\uDFFF]`,
		`[\uD800-\uDBFF] [\uDC00-\uDFFF]`, `"\uD83D" [\uDE00-\uDE01]`, `High Low`, `"\uD83D\uDE00"`, `"\u{1F600}"`, `[😀-😁]`,
		`[\uD83D\uDE00]u`, `[\0-\uFFFF]u`, `[\p{Lu}]`, `[^\p{L}a]`, `[\P{L}]`, `[\p{Script=Greek}]`, `[\p{Lu}]i`, `[\P{Ll}]i`,
		`[k]i`, `[k]iu`, `[^s]ui`, `[a-z]i`, `"é"i`, `[é]i`, `"µ"i`, `"aμ"i`, `[µ]i`, `"å"i`, `[å]i`, `[å]iu`, `"ß"i`, `[ß]i`,
		`[σ]i`, `[ω]i`, `"ω"i`, `[ᾳ]i`, `"𐐀"i`, `[𐐀]i`, `"s"i`, `[ı]i`, `[\^a]`, `[a-]`, `[-a]`, `[\]\\]`, `[\b]`, `"\q\
"`,
	}
	inputs := append(strings.Split("akKsSiIq-^]\\\b\u212A\u017FéÉµμΜåÅ\u212BßẞσςΣωΩ\u2126ᾳᾼı\uFFFF𐐀𐐨😀😁😂\U0010FFFF", ""), "", "a😀a", "aΜ", "aµ")
	grammar := ""
	var check verify.Check
	for i, e := range expressions {
		name := fmt.Sprint("R", i)
		grammar += name + " = " + e + "\n"
		check.Lower.Starts = append(check.Lower.Starts, name)
		check.Inputs = append(check.Inputs, inputsOf(name, inputs...)...)
	}
	check.Against = sourceOf(grammar, `High = [\uD801\uD83D]; Low = [\uDC00\uDE02]`)
	check.Against.Options.Starts = check.Lower.Starts
	var result importers.Result
	check.Grammar, result = load(t, check.Against)
	if report := run(t, check); !report.OK() || len(result.Warnings) > 0 {
		t.Errorf("%s%v\n%s", report, result.Warnings, result.Text)
	}
}

// These are the differences that docs/importing/peggy.md states.
func TestTheEngineShowsWhatStaysDifferent(t *testing.T) {
	for grammar, input := range map[string]string{`A = "'" . "'"`: "'😀'", `A = "k"i`: "\u212A"} {
		s := sourceOf(grammar)
		g, _ := load(t, s)
		if report := run(t, verify.Check{Grammar: g, Against: s, Inputs: inputsOf("A", input)}); !report.Built() || report.OK() {
			t.Errorf("%s on %q:\n%s", grammar, input, report)
		}
	}
}

func TestTheEngineRunsNoCode(t *testing.T) {
	s := sourceOf(`{{ throw 1 }}; { throw 2 }; A = (class:"a" { throw 3 })|1.., "," { throw 4 }|`)
	g, _ := load(t, s)
	if report := run(t, verify.Check{Grammar: g, Against: s, Inputs: inputsOf("A", "a,a", "a,", "")}); !report.OK() {
		t.Error(report)
	}
	report := run(t, verify.Check{Grammar: g, Against: sourceOf(`A = "a" &{ return true }`), Inputs: inputsOf("A", "a")})
	if report.Built() || !strings.Contains(report.String(), "cannot be run without its code") {
		t.Errorf("a predicate was dropped:\n%s", report)
	}
}

func TestRunCodeChecksFilledInStubs(t *testing.T) {
	s := sourceOf(`{{ console.log("noise") }}; { const reserved = ["if"] }
A = w:Word !{ return reserved.includes(w) } ("!" { error("no") })? / "if?"
Word = cs:[a-z]+ { console.log(cs); return cs.join("") }`)
	s.RunCode = true
	for text, agrees := range map[string]bool{
		"A = !('if' ![a-z]) [a-z]+ !'!' / 'if?'": true,
		"A = [a-z]+ !'!' / 'if?'":                false, // without the predicate
		"A = !('if' ![a-z]) [a-z]+ '!'? / 'if?'": false, // without the throw
	} {
		g, err := nezir.Load("a.nez", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		report := run(t, verify.Check{Grammar: g, Against: s, Inputs: inputsOf("A", "if", "if?", "iff", "a!", "")})
		if !report.Built() || report.OK() != agrees {
			t.Errorf("%s:\n%s", text, report)
		}
	}
}
