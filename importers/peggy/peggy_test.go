package peggy

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/nezir"
)

func importTexts(o importers.Options, texts ...string) (importers.Result, error) {
	var files []importers.File
	for i, text := range texts {
		files = append(files, importers.File{Name: fmt.Sprintf("%c.pegjs", 'a'+i), Content: []byte(text)})
	}
	return Importer{}.Import(files, o)
}

var mappings = []struct{ source, want string }{
	// Matching. The first rule wants no node of the second.
	{`A = !B; B = "a" ('b' / "c"i)* [^x-z]+ "1"i? &"d" !. ""`, `A = { !B #A }; B = 'a' ('b' / 'c'i)* ^[x-z]+ '1'? &'d' !.`},
	{`A = !B; B = "\x41\u00e9\u{1F600}\0\v\q" [\xE9\-\]^] [^] [^]u []`, `A = { !B #A }; B = 'Aé😀\x00\x0Bq' [é\-\]^] <char> <char> []`},
	{`A = !B; B = "a"|2| "b"|2..| "c"|..3| "d"| 1 .. 3 | "e"|..| "f"|3..2|`, `A = { !B #A }; B = 'a'*2 'b'{2,} 'c'{,3} 'd'{1,3} 'e'* [] 'f'*2`},
	{`A = !B; B = "a"|.., ","| "b"|2..3, "," / ";"?| B|1|`,
		`A = { !B #A }; B = <List 'a' ','>? <List2To3 'b' (',' / ';'?)> B; <List item delimiter> = item (delimiter item)*; <List2To3 item delimiter> = item (delimiter item){1,2}`},
	{`A = !B; B = [\x80-\uFFFF]+ [^\uD800-\uDFFF] "\uD83D" [\uDE00-\uDE4F]`, `A = { !B #A }; B = [\u0080-\uD7FF\uE000-\u{10FFFF}]+ ^[\u{10000}-\u{10FFFF}] [\u{1F600}-\u{1F64F}]`},
	{`A = !B; B = [a-f]i [0-9]i [k]iu [\p{L}_] "aµ"i`, `A = { !B #A }; B = [a-f]i [0-9] [kK\u212A] [\p{L}_] 'a'i [µ]`},
	{`A "a name" = "a"`, `A = <token 'a name' { 'a' #A }>`},
	{`import = a$b i \u00e9; a$b = "a"; i = "i"; é = "e"`, `import_ = { a_b i_ u00E9 #import }; a_b = 'a'; i_ = 'i'; u00E9 = 'e'`},
	{"{{ let a }}\n{ let b };\nA = $x:'a' { return f($x) };;", `A = { $_x({ 'a' }) #A }`},

	// Trees.
	{`A = "(" b:B ")" { return b; } / &B B B { return null }; B = [a-z]`, `A = '(' B ')' / { &~B ~B ~B #A }; B = { [a-z] #B }`},
	{`A = b:B { return { type: "T", b, c: { type: "U" } } }; B = "b" { const n = { "kind": 'K' }; return n }`, `A = { $b(B) #T }; B = { 'b' #K }`},
	{`A = "a" { return x ? { type: "T" } : { type: "U" } } / "b" { return { type: "T" + n } }`, `A = { 'a' #A } / { 'b' #A }`},
	{`A = a:B? b:B* c:[0-9]+ d:$B { return f() }; B = "b" "c"`, `A = { $a(B)? $b(B)* $c({ [0-9]+ }) $d({ ~B }) #A }; B = { 'b' 'c' #B }`},
	{`A = head:B tail:(_ [+-] _ B)* { return f() }; B = $[0-9]; _ = " "*`, `A = B {$head (_ $tail({ [+\-] }) _ $tail(B))+ #A }?; B = { [0-9] #B }; _ = ' '*`},
	{`A = "[" xs:(h:B t:("," @B)* { return [h, ...t] })? "]" { return xs ?? [] }; B = $"b"`, `A = { '[' ($xs(B) (',' $xs(B))*)? ']' #A }; B = { 'b' #B }`},
	{`A = "'" cs:C* "'" { return cs.join("") }; C = "\\" c:[a-z] { return c } / [a-z]`, `A = '\'' { C* #A } '\''; C = '\\' [a-z] / [a-z]`},
	{`A = cs:C+ n:C { return f(cs.join(''), n) }; C = $[a-z]`, `A = { $cs({ (~C)+ }) $n(C) #A }; C = { [a-z] #C }`},
	{`A = B B { return text() } / "x" / $"y"; B = $"b"`, `A = { B B #A } / { ('x' / 'y') #A }; B = 'b'`},
}

func TestMapping(t *testing.T) {
	for _, c := range mappings {
		result, err := importTexts(importers.Options{}, c.source)
		if err != nil {
			t.Errorf("%s: %v", c.source, err)
			continue
		}
		got, want := strings.Fields(string(result.Text)), strings.Fields(strings.ReplaceAll(c.want, "; ", " "))
		if strings.Join(got, " ") != strings.Join(want, " ") {
			t.Errorf("%s\ngives\n%swant\n%s", c.source, result.Text, c.want)
		}
	}
}

func TestCommentsAndOptions(t *testing.T) {
	result, err := importTexts(importers.Options{Starts: []string{"Sum"}, Leaves: []string{"Word"}, StubPredicates: true}, `/*
 * Words and sums.
 *   Indented.
 */

// A word.
Word = cs:Letter+ !{
    return reserved(
      cs);
  } { return f(cs) }
Letter = $[a-z] // lower case

/** A sum. */
Sum
  = a:Word /* left */ "+" b:Sum { return f(a, b) } // two
  // or one
  / Digit
`, "Digit = [0-9]\n// The end.\n")
	const want = `// Words and sums.
//   Indented.

// A sum.
Sum
    = { $a(Word) // left
        '+' $b(Sum) #Sum } // two
    // or one
    / Digit

// A word.
// TODO: define Word_predicate, to match where this code returns true:
//     return reserved(
//       cs);
Word = { Letter+ !Word_predicate #Word }
Letter = [a-z] // lower case

Digit = { [0-9] #Digit }

// The end.
`
	if err != nil || string(result.Text) != want || brief(result.Warnings) != "7:19 predicate" || len(result.Notes) != 1 {
		t.Errorf("%v\n%s%v%q", err, result.Text, result.Warnings, result.Notes)
	}
	for _, o := range []importers.Options{{Starts: []string{"Wrod"}}, {Leaves: []string{"Wrod"}}} {
		if result, err := importTexts(o, `Word = "a"`); err == nil || !strings.Contains(err.Error(), "did you mean Word?") || result.Rules["Word"] != "Word" {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func brief(ds nezir.Diagnostics) string {
	var places []string
	for _, d := range ds {
		places = append(places, fmt.Sprintf("%d:%d %s", d.Line, d.Column, d.Code))
	}
	return strings.Join(places, ", ")
}

type diagnosticCase struct{ source, want, message string }

var faults = []diagnosticCase{
	{"// nothing", "1:1 no-rules", "no rule"},
	{`A = "a`, "1:5 syntax", "string is not closed"},
	{`A = [a`, "1:5 syntax", "class is not closed"},
	{`A = "a" /* b`, "1:9 syntax", "comment is not closed"},
	{`A = "a" { "{" }`, "1:9 syntax", "code block is not closed"},
	{"A = (\"a\"\nB = \"b\"", "1:5 syntax", `"(" is not closed`},
	{`A = "a"|2, "b"`, "1:8 syntax", `"|" is not closed`},
	{`A = "a" | "b"`, "1:9 syntax", "a choice is written a / b"},
	{`A = "a" #`, "1:9 syntax", "unexpected '#'"},
	{`A = "a")`, "1:8 syntax", `unexpected ")"`},
	{"A = \"a\" /\nB = \"b\"", "2:1 syntax", `unexpected start of the rule B after "/"`},
	{`A = x:`, "1:7 syntax", `unexpected end of file after ":"`},
	{`A = "a"**`, "1:9 syntax", `unexpected "*" after "*"`},
	{`A = "\1" "\xZ" "\u{110000}"`, "1:6 syntax, 1:11 syntax, 1:17 syntax", `bad escape \1`},
	{"A = '\xE9' [\\\xFF] '\uFFFD' // \xE9", "1:6 encoding, 1:11 encoding", "0xE9 is not UTF-8"},
	{`A = [z-a]`, "1:6 syntax", "bad range z-a"},
	{`A = "a"|0|`, "1:8 syntax", "above 0"},
	{`A = "a"|99999999999|`, "1:8 limit", "too large"},
	{`A = @"a" { return 1 }`, "1:5 syntax", "has an action"},
	{`A = [\p{scx=Latn}]`, "1:6 unsupported", "no Unicode property scx=Latn"},
	{"import {B} from './b.js'\nimport * as c from 'c';\nA = B c.D", "1:1 unsupported, 2:1 unsupported", "generated parser"},
	{`A = n:"1" "a"|n| "b"|{ return 1 }..|`, "1:14 unsupported, 1:21 unsupported", "computed while parsing"},
	{`A = "a" &{ return x } !{ return y }`, "1:9 predicate, 1:23 predicate", "semantic predicate"},
	{`Word = Wrod`, "1:8 undefined-rule", "did you mean Word?"},
	{`A = "a"; A = "b"`, "1:10 redefined-rule", "already defined"},
	{`A = "a"? B; B = !A`, "1:18 left-recursion", "left-recursive"},
	{`A = B* B|.., ","|; B = "b"?`, "1:5 empty-loop", "consume nothing"},
	{`A = "a\uD800"`, "1:5 utf-16", "outside a pair"},
	{"A = " + strings.Repeat("(", 1001), "1:1005 limit", "nest deeper"},
}

var warnings = []diagnosticCase{
	{`{ function f() { throw 1 } }; A = "a" { error("x") } / "b" { expected("y") }`, "1:18 throws, 1:41 throws, 1:62 throws", "initializer can reject"},
	{`A = "a" { /* throw */ log.error("throw", /"throw/, { throw: 1 }) }`, "", ""},
	{`A = "a" { return peg$FAILED }`, "1:18 parser-state", "peg$FAILED"},
	{`A = "'" C "'"; C = [^']`, "1:20 utf-16", "half of a character"},
	{`A = .|2..| [^a] [^a]+`, "1:5 utf-16, 1:12 utf-16", "half of a character"},
	{`A = (!"x" C / "\\" .)* [^a] C* &. [^]u; C = .`, "", ""},
	{`A = [\uD800-\uDBFF] "a"`, "1:5 utf-16", "outside a pair"},
	{`A = "ΟΣ"i`, "1:5 caseless", "sigma"},
}

func (c diagnosticCase) check(t *testing.T, got nezir.Diagnostics) {
	t.Helper()
	if brief(got) != c.want || len(got) > 0 && !strings.Contains(got[0].Message, c.message) {
		t.Errorf("%.80s\ngives %s: %v\nwant %s: %s", c.source, brief(got), got, c.want, c.message)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range faults {
		result, err := importTexts(importers.Options{}, c.source)
		got, _ := errors.AsType[nezir.Diagnostics](err)
		if c.check(t, got); result.Text != nil {
			t.Errorf("%.80s gives a text too", c.source)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range warnings {
		result, err := importTexts(importers.Options{}, c.source)
		if err != nil {
			t.Errorf("%s: %v", c.source, err)
		}
		c.check(t, result.Warnings)
	}
}

func TestLimits(t *testing.T) {
	lows := ""
	for r := firstLow; r <= lastLow; r += 2 {
		lows += fmt.Sprintf(`\u%X`, r)
	}
	for source, want := range map[string]string{
		"A = " + strings.Repeat(".", 200_000): "limit of 200000 tokens",
		`A = [\uD800-\uDBFF] [` + lows + `]`:  "limit of 100000 ranges",
	} {
		if _, err := importTexts(importers.Options{}, source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
}

// An import gives a grammar that loads, or diagnostics. Nez may refuse what the
// importer wrote only for its size.
func FuzzImport(f *testing.F) {
	for _, c := range mappings {
		f.Add(c.source)
	}
	for _, c := range append(faults, warnings...) {
		f.Add(c.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		result, err := importTexts(importers.Options{}, source)
		if err == nil {
			if _, err := nezir.Load("a.nez", result.Text); err != nil {
				t.Fatal(err)
			}
			return
		}
		ds, ok := errors.AsType[nezir.Diagnostics](err)
		if !ok || strings.HasPrefix(ds[0].Message, "as Nez") && ds[0].Code != "limit" {
			t.Fatal(err)
		}
	})
}
