package nezir_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

const (
	intRule = "\nN = { [0-9] #N }"
	library = "Number = Digit+  Digit = [0-9]  <List x> = x+  Word = 'w'"
)

// fixRows hold a code, a text, and what each fix of its first diagnostic with that
// code makes of the text. It can import library as lib.nez.
var fixRows = [][]string{
	{"syntax", "A <- 'a'", "A = 'a'"},
	{"syntax", "A::='a'", "A='a'"},
	{"syntax", "A = 'a' -> 'b'"},
	{"syntax", "A = 'a' | 'b'", "A = 'a' / 'b'"},
	{"syntax", "A = 'a'|// c\n'b'", "A = 'a'/ // c\n'b'"},
	{"syntax", "A = 'a' /# c\n'b'", "A = 'a' / // c\n'b'"},
	{"syntax", "--- c\nA = ''", "//- c\nA = ''"},
	{"syntax", "% c\nA = ''", "// c\nA = ''"},
	{"syntax", "#c\nA = ''", "//c\nA = ''"},
	{"syntax", "A = '' --", "A = '' //"},
	{"syntax", "A = 'a' %x41 'b'"},
	{"syntax", "A = 'a' --> 'b'"},
	{"syntax", "A = '' (* c *)", "A = '' /* c */"},
	{"syntax", "A = '' (* */ *)"},
	{"syntax", "A = '' (* c"},
	{"syntax", "A = 'a', 'b'", "A = 'a' 'b'"},
	{"syntax", "A = B,B B = ''", "A = B B B = ''"},
	{"syntax", "A = ‘a’i", "A = 'a'i"},
	{"syntax", "A = “it's”", `A = "it's"`},
	{"syntax", "A = ‘it's’"},
	{"syntax", `A = ‘\’`},
	{"syntax", "A = ‘a\nB = ''"},
	{"syntax", "A = .{3}B B = ''", "A = .*3 B B = ''"},
	{"syntax", "A = . {2, 4}", "A = .{2,4}"},
	{"syntax", "A = . {2,}", "A = .{2,}"},
	{"syntax", "A = .{4, 2}"},
	{"syntax", "A = {3}"},
	{"syntax", "A = .{4,2}", "A = .{2,4}"},
	{"syntax", "A = 42", "A = '42'"},
	{"syntax", "A = 0xa", "A = 0x0A"},
	{"syntax", "A = 0x1f600", "A = U+1F600"},
	{"syntax", "A = 0xD800"},
	{"syntax", "A = 1*B B = ."},
	{"syntax", "A = 3B B = ."},
	{"syntax", "A = .* 3"},
	{"syntax", `A = "it's"i "it's" = ''`, `A = 'it\'s'i "it's" = ''`},
	{"syntax", `A = [a\P{Leter}]`, `A = [a\P{Letter}]`},

	{"undefined-rule", "A = Numbr Number = ''", "A = Number Number = ''"},
	{"undefined-rule", "A = Nme <is Nme> <T ''> <T Nme> = Nme Name = ''", "A = Name <is Name> <T ''> <T Nme> = Nme Name = ''"},
	{"undefined-rule", "A = <T ''> <T x> = x Spce Space = ''", "A = <T ''> <T x> = x Space Space = ''"},
	{"undefined-rule", "A = <T ''> <T Space> = Spce Space = ''"},
	{"undefined-rule", `A = If "if" = 'if'`, `A = "if" "if" = 'if'`},
	{"undefined-rule", "import Number from 'lib.nez' A = Number Digt"},
	{"undefined-rule", "A = Nme Name = . example Nme n", "A = Name Name = . example Name n"},
	{"undefined-rule", "A = Zzz"},
	{"undefined-rule", "A = 'a' EOF / EOF?", "A = 'a' !. / (!.)?"},
	{"undefined-rule", "A = left:B* left:B B = 'b'", "A = $left(B)* $left(B) B = 'b'"},
	{"undefined-rule", "A = left:1"},
	{"undefined-rule", "A = left:left"},
	{"undefined-rule", "A = 'a' i [b] i", "A = 'a'i [b]i"},
	{"undefined-rule", "A = 'a'* i"},
	{"template", "A = <Lst 'a'> <List x> = x", "A = <List 'a'> <List x> = x"},
	{"template", "import aList from 'lib.nez' A = <List .>"},
	{"import", "import Numbr from 'lib.nez' A = Numbr", "import Number from 'lib.nez' A = Number"},
	{"import", "import Lst from 'lib.nez' A = <Lst .>", "import List from 'lib.nez' A = <List .>"},
	{"import", "import Numbr as N from 'lib.nez' A = N", "import Number as N from 'lib.nez' A = N"},
	{"import", "import Numbr from 'lib.nez' Number = Numbr"},
	{"misspelled-name", `A = "selct" "select" = ''`, `A = "select" "select" = ''`, `A = 'selct' "select" = ''`},
	{"unwritten-table", "A = <symbol Name> <match Nam> <exists Nam> Name = .", "A = <symbol Name> <match Name> <exists Name> Name = ."},
	{"unset-condition", "A = <on Strict <if !Strikt>>", "A = <on Strict <if !Strict>>"},
	{"untested-condition", "A = <on Strikt 'a'> <if Strict>", "A = <on Strict 'a'> <if Strict>", "A = 'a' <if Strict>"},
	{"untested-condition", "A = <on C 'a' / 'b'> <on C 'a' 'b'> <on C !'a'>?", "A = ('a' / 'b') 'a' 'b' (!'a')?"},
	{"untested-condition", "A = <on C <on C 'a' 'b'>>*", "A = ('a' 'b')*"},
	{"untested-condition", "A = B<on C B>B <T <on C B B>> <T x> = x B = .", "A = B B B <T (B B)> <T x> = x B = ."},

	{"regex-habit", `A = [^"]`, `A = ^["]`, `A = ["^]`},
	{"regex-habit", `A = [^a-]`, `A = ^[a-]`},
	{"regex-habit", `A = [\d.]`, `A = [0-9.]`},
	{"regex-habit", `A = [\w-.]`, `A = [A-Za-z0-9_\-.]`},
	{"regex-habit", `A = [+-\d]`},
	{"regex-habit", `A = [\D]+`, `A = ^[0-9]+`},
	{"regex-habit", `A = [a\D]`},
	{"regex-habit", `A = [\.]`, `A = [.]`, `A = [\\.]`},
	{"regex-habit", `A = [!-\~]`, `A = [!-~]`, `A = [!-\\~]`},
	{"regex-habit", `A = [\^a]`, `A = [\x5Ea]`, `A = [\\^a]`},
	{"regex-habit", `A = [\x0-\x1F]`, `A = [\x00-\x1F]`},
	{"regex-habit", `A = [\pL_]`, `A = [\p{L}_]`},
	{"regex-habit", `A = [\e]`, `A = [\x1B]`},
	{"regex-habit", `A = [\012]`},
	{"regex-habit", `A = '\s'+`, `A = [ \t\r\n]+`, `A = '\\s'+`},
	{"regex-habit", `A = 'a\db'`, `A = 'a\\db'`, `A = 'a' [0-9] 'b'`},
	{"regex-habit", `A = !'a\p{Lu}'i`, `A = !('a'i [\p{Lu}]i)`},
	{"regex-habit", `A = <T '\d.'> <T x> = x`, `A = <T ([0-9] '.')> <T x> = x`, `A = <T '\\d.'> <T x> = x`},
	{"regex-habit", `A = '\p{Nonsense}'`},
	{"regex-habit", `A = <symbol B> <exists B '\d'> B = .`},
	{"regex-habit", `A = <name '\d' .>`},
	{"regex-habit", `A = 'a'..'f'`, `A = [a-f]`},
	{"regex-habit", `A = '^'..'_'`, `A = [\x5E_]`},
	{"regex-habit", `A = [U+0080-U+10FFFF]i`, `A = [\u{80}-\u{10FFFF}]i`},
	{"regex-habit", `A = '\U00110000'`},
	{"reversed-range", `A = [_z-a0]`, `A = [_a-z0]`, `A = [_z\-a0]`},
	{"reversed-range", `A = [0-9a-F]`, `A = [0-9a-fA-F]`},
	{"reversed-range", `A = [+-*/]`, `A = [+\-*/]`, `A = [*-+/]`},
	{"reversed-range", `A = [z-a-c]`, `A = [a-z-c]`},
	{"reversed-range", `A = [z-^_]`, `A = [z\-^_]`, `A = [\x5E-z_]`},
	{"short-escape", `A = '\x9;\u12'`, `A = '\x09;\u12'`},
	{"short-escape", `A = '\u12'`, `A = '\u0012'`},
	{"short-escape", `A = '\xyz'`},
	{"rule-named-i", "A = 'a'i i\ni = 'i'", "A = 'a'i i_\ni_ = 'i'", "A = 'a' i i\ni = 'i'"},
	{"rule-named-i", "A = <T .> <T i> = 'a'i", "A = <T .> <T i> = 'a' i"},

	{"older-spelling", "A = { !@'a'* }", "A = { !$('a'*) }"},
	{"older-spelling", "A = {#T@[-1] ('a' / 'b') }", "A = {#T $('a' / 'b') }"},
	{"older-spelling", "A = { @('a' 'b')* }", "A = { $(('a' 'b')*) }"},
	{"older-spelling", "A = {@ 'a' }", "A = {$ 'a' }"},
	{"older-spelling", "A = { :T }", "A = { #T }"},
	{"older-spelling", "A = <with C <if C>>", "A = <on C <if C>>"},
	{"older-spelling", "A = <without C <if C>>", "A = <on !C <if C>>"},
	{"older-spelling", "A = <without /* ! */ !C <if C>>", "A = <on /* ! */ C <if C>>"},
	{"older-spelling", "A = <indent>", "A = <match Indent>"},
	{"older-spelling", "A = <def D 'a' /* c */ / 'b'> . // d\nB = D", "A = <symbol D> . // d\nD = 'a' /* c */ / 'b'\nB = D"},
	{"older-spelling", "A = <def D 'a' // c\n> B = D", "A = <symbol D>\nD = 'a' // c\n B = D"},
	{"older-spelling", "A = <def D 'a'> <def D 'a'>", "A = <symbol D> <def D 'a'>"},
	{"older-spelling", "A = <def D 'a'> D = 'b'"},

	{"dropped-node", "A = { N* }" + intRule, "A = { $(N)* }" + intRule, "A = { ~N* }" + intRule},
	{"dropped-node", "A = { <symbol N> }" + intRule, "A = { $(<symbol N>) }" + intRule, "A = { ~<symbol N> }" + intRule},
	{"dropped-node", "A = { { 'a' 'b' }? }", "A = { $({ 'a' 'b' })? }", "A = { ~{ 'a' 'b' }? }", "A = { ('a' 'b')? }"},
	{"dropped-node", "A = { B } B = { . } #T", "A = { $(B) } B = { . } #T"},
	{"dropped-node", "A = { <T N> } <T x> = x x" + intRule, "A = { <T $(N)> } <T x> = x x" + intRule, "A = { <T ~N> } <T x> = x x" + intRule},
	{"dropped-node", "A = { <T N> } <T x> = x $(x)" + intRule},
	{"dropped-node", "A = (',' N)+" + intRule, "A = { $(',' N)+ }" + intRule, "A = ~(',' N)+" + intRule},
	{"dropped-node", "A = (N ',' / N) N" + intRule, "A = ~(N ',' / N) N" + intRule},
	{"dropped-node", "A = (A ',' N / N)" + intRule},
	{"empty-loop", "A = ('a'?)*", "A = 'a'*"},
	{"empty-loop", "A = !(('a' / 'b')*)+", "A = !('a' / 'b')*"},
	{"empty-loop", "A = ('a'? 'b'?)*"},
	{"empty-loop", "A = (B?)* B = 'b'?"},

	{"unreachable-alternative", "A = 'abc' / 'a' / 'x' / ('ab')", "A = 'abc' / ('ab') / 'a' / 'x'", "A = 'abc' / 'a' / 'x'"},
	{"unreachable-alternative", "A = 'a' / 'a'", "A = 'a'"},
	{"unreachable-alternative", "A = [ab] / [bc] / [ac]", "A = [ab] / [bc]"},
	{"unreachable-alternative", "A = 'a'? / ('b' / 'c') 'd'", "A = ('b' / 'c') 'd' / 'a'?", "A = 'a'?"},
	{"unreachable-alternative", "A = '<' // less\n  / '<=' // at most\n  / '>'",
		"A = '<=' // at most\n  / '<' // less\n  / '>'", "A = '<' // less\n  // at most\n  / '>'"},
	{"unreachable-alternative", "A = 'a' /\n    'ab' /\n    'c'", "A = 'ab' /\n    'a' /\n    'c'", "A = 'a' /\n    'c'"},
	{"unreachable-alternative", "A = ('a' / // c\n'ab')", "A = ('ab' /\n'a' // c\n)", "A = ('a' // c\n)"},
	{"unreachable-alternative", "A = /* 1 */ 'a' / /* 2 */ 'ab' /* 3 */ / 'c'",
		"A = /* 2 */ 'ab' /* 3 */ / /* 1 */ 'a' / 'c'", "A = /* 1 */ 'a' /* 2 */ /* 3 */ / 'c'"},
	{"unreachable-alternative", "A = 'a' / // 1\n    'ab' / // 2\n    'c'",
		"A = 'ab' / // 2\n    'a' / // 1\n    'c'", "A = 'a' // 1\n / // 2\n    'c'"},
	{"unreachable-alternative", "A = 'a'\n  // 2\n  / 'ab'\n  / 'c'",
		"A = // 2\n    'ab'\n  / 'a'\n  / 'c'", "A = 'a'\n  // 2\n  / 'c'"},
	{"unreachable-alternative", "A = 'c'\n  // 1\n  / 'a'\n  // 2\n  // 3\n  / 'ab'\n",
		"A = 'c'\n  // 2\n  // 3\n  / 'ab'\n  // 1\n  / 'a'\n", "A = 'c'\n  // 1\n  / 'a'\n  // 2\n  // 3\n"},
	{"unreachable-alternative", "A =\n  // 1\n  'a' /\n  // 2\n  'ab'\n",
		"A =\n  // 2\n  'ab' /\n  // 1\n  'a'\n", "A =\n  // 1\n  'a' // 2\n"},
	{"unreachable-alternative", "A = A '+' / 'n' / A '++'", "A = A '++' / A '+' / 'n'", "A = A '+' / 'n'"},
	{"unreachable-alternative", "A = A '+' / 'n' / ('n' / 'm')"},
	{"unreachable-alternative", "A = 'a' / 'a' <def D .> / D"},
	{"unreachable-alternative", "A = <T 'a' 'ab'> <T x y> = x / y"},
	{"unreachable-alternative", "A = <T 'a'> <T x> = x / 'ab'", "A = <T 'a'> <T x> = 'ab' / x", "A = <T 'a'> <T x> = x"},
	{"unreachable-alternative", "A = <T 'a'> <T 'c'> <T x> = x / 'ab'", "A = <T 'a'> <T 'c'> <T x> = 'ab' / x"},

	{"unused-rule", "A = ''\n\npublic B = 'b'\n  / B B;\n\nexample A", "A = ''\n\nexample A"},
	{"unused-rule", "A = '' B = 'b' // c\n 'b' example A", "A = '' // c\n example A"},
	{"unused-rule", "A = '' B = 'b' C = B"},
	{"unused-rule", `A = '' "b" = 'b' <T x> = "\x62"`},
	{"unused-rule", "A = D B = <def D .>"},
	{"unused-rule", "import Word from 'lib.nez';\nA = ''", "A = ''"},
	{"unused-rule", "import Word, Number from 'lib.nez' A = Number", "import Number from 'lib.nez' A = Number"},
	{"unused-rule", "import Number, Word as W from 'lib.nez' A = Number", "import Number from 'lib.nez' A = Number"},
	{"unused-rule", "import Word, Word from 'lib.nez' A = ''"},
	{"redefined-rule", "A = B\nB = 'a'\nB = 'b'\n", "A = B\nB = 'b'\n", "A = B\nB = 'a'\n"},
	{"redefined-rule", "A = 'a'\nA = 'b'\n", "A = 'a'\n"},
}

// loadBeside loads g.nez, and returns it with its warnings, or nil and its errors.
func loadBeside(t testing.TB, text, lib string) (*nezir.Grammar, []nezir.Finding) {
	t.Helper()
	g, found, err := nezir.Check(files("g.nez", text, "lib.nez", lib), "g.nez")
	if _, refused := errors.AsType[nezir.Diagnostics](err); err != nil && !refused {
		t.Fatal(err)
	}
	return g, found
}

func applied(t testing.TB, text string, fix nezir.Fix) string {
	t.Helper()
	var b strings.Builder
	done := 0
	for _, s := range fix.Splices {
		if s.Start < done || s.End < s.Start || s.End > len(text) {
			t.Fatalf("%v does not apply to %q", fix, text)
		}
		b.WriteString(text[done:s.Start] + s.Text)
		done = s.End
	}
	return b.String() + text[done:]
}

func TestFixes(t *testing.T) {
	for _, row := range fixRows {
		code, text, want := row[0], row[1], row[2:]
		_, ds := loadBeside(t, text, library)
		i := slices.IndexFunc(ds, func(d nezir.Finding) bool { return d.Code == code })
		if i < 0 {
			t.Errorf("%q has no %s, but\n%v", text, code, ds)
			continue
		}
		var got []string
		for _, fix := range ds[i].Fixes() {
			got = append(got, applied(t, text, fix))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q\n got %q\nwant %q", text, got, want)
		}
	}
}

func TestFixesCountInAnImportedFile(t *testing.T) {
	for lib, want := range map[string]string{
		"<T x> = x Spce  Space = ' '": "<T x> = x Space  Space = ' '",
		"<T x> = x | 'b'":             "<T x> = x / 'b'",
		"<T x> = x ('b'?)*":           "<T x> = x 'b'*",
		"<T x> = @x":                  "<T x> = $(x)",
		"<T x> = x B  B = 'b' / 'bc'": "<T x> = x B  B = 'bc' / 'b'",
	} {
		_, ds := loadBeside(t, "import T, T as U from 'lib.nez' A = <T 'a'> <U Space> Space = 's'", lib)
		if len(ds) != 1 || ds[0].File != "lib.nez" || len(ds[0].Fixes()) == 0 {
			t.Errorf("%s: want one diagnostic there, with a fix; got %v", lib, ds)
		} else if got := applied(t, lib, ds[0].Fixes()[0]); got != want {
			t.Errorf("%s\n got %s\nwant %s", lib, got, want)
		}
	}
}

// checkFixes checks what every fix promises: it applies, keeps the comments, removes
// its diagnostic and adds no syntax error, and a respelling keeps the rules.
func checkFixes(t testing.TB, content string) {
	t.Helper()
	decoded, err := source.GrammarText([]byte(content))
	if again, _ := source.GrammarText(decoded); err != nil || string(again) != string(decoded) {
		return
	}
	text := string(decoded)
	g, before := loadBeside(t, text, library)
	for _, d := range before {
		alike := func(x nezir.Finding) bool { return x.Code == d.Code && x.Message == d.Message }
		for _, fix := range d.Fixes() {
			fixed := applied(t, text, fix)
			h, after := loadBeside(t, fixed, library)
			fail := func(what string) {
				t.Fatalf("%+v %s:\n%v\nin\n%.2000s\nbecomes\n%.2000s\n%.2000v", fix, what, d, text, fixed, after)
			}
			switch {
			case fix.Title == "" || fixed == text:
				fail("is idle")
			case count(before, hasCode("limit")) > 0: // the lists are incomplete
			case count(after, alike) >= count(before, alike) && count(after, hasCode(d.Code)) >= count(before, hasCode(d.Code)):
				// Both are counted, since another diagnostic may take on this one's wording.
				fail("leaves the diagnostic")
			case !hidesRule(d) && count(after, hasCode("syntax")) > count(before, hasCode("syntax")):
				fail("adds a syntax error")
			case d.Code != "syntax" && !slices.Equal(sortedComments(text), sortedComments(fixed)):
				fail("changes the comments")
			case d.Code == "older-spelling" && (h == nil || !maps.Equal(bodies(g), bodies(h))):
				fail("changes the meaning")
			}
		}
	}
}

// hidesRule reports whether an error keeps the rest of its rule from being checked,
// so that its fix may bring others to light.
func hidesRule(d nezir.Finding) bool {
	return slices.ContainsFunc([]string{"Nez writes straight quotes", "Nez has no {", "no blank may come"},
		func(start string) bool { return strings.HasPrefix(d.Message, start) })
}

func hasCode(code string) func(nezir.Finding) bool {
	return func(d nezir.Finding) bool { return d.Code == code }
}

func count(ds []nezir.Finding, is func(nezir.Finding) bool) (n int) {
	for _, d := range ds {
		if is(d) {
			n++
		}
	}
	return n
}

func sortedComments(text string) (comments []string) {
	f, _ := syntax.Parse(text)
	for _, c := range f.Comments {
		comments = append(comments, strings.TrimSpace(c.Text))
	}
	slices.Sort(comments)
	return comments
}

// bodies spells each rule, and under the empty name, the start.
func bodies(g *nezir.Grammar) map[string]string {
	spelled := map[string]string{"": g.Rules[0].Name}
	for _, r := range g.Rules {
		spelled[r.Name] = r.Body.String()
	}
	return spelled
}

// seedGrammars are small grammars, of which many have something wrong.
func seedGrammars(t testing.TB) []string {
	texts := slices.Sorted(maps.Values(annotatedGrammars(t)))
	for _, row := range readingRows {
		texts = append(texts, row.text)
	}
	for _, row := range fixRows {
		texts = append(texts, row[1])
	}
	return append(texts, testenv.ReadFile(t, "testdata/format/untidy.nez"))
}

func TestFixesOfSeeds(t *testing.T) {
	for _, text := range seedGrammars(t) {
		checkFixes(t, text)
	}
}

func TestFixesOfCorpus(t *testing.T) {
	testenv.Slow(t)
	for name, text := range corpusGrammars(t) {
		t.Run(name, func(t *testing.T) { checkFixes(t, text) })
	}
}

func TestFixesReadTheFileOnce(t *testing.T) {
	work := func(unused int) float64 {
		text := "A = " + numbered(2000, "'k%[1]d' ") + numbered(unused, "\nU%[1]d = .")
		return testing.AllocsPerRun(1, func() {
			_, ds := loadBeside(t, text, "")
			if count(ds, func(d nezir.Finding) bool { return len(d.Fixes()) == 1 }) != unused {
				t.Fatalf("want %d diagnostics with a fix; got %.300v", unused, ds)
			}
		})
	}
	if one, many := work(1), work(500); many > 3*one {
		t.Errorf("%.0f allocations for one diagnostic, but %.0f for 500", one, many)
	}
}

func TestFixesCostNothingUntilAskedFor(t *testing.T) {
	work := func(more string) float64 {
		text := "A = " + numbered(2000, "'k%[1]d' ") + more
		return testing.AllocsPerRun(1, func() { loadBeside(t, text, "") })
	}
	if clean, fixable := work(""), work("Unused = ."); fixable > 1.1*clean {
		t.Errorf("%.0f allocations, but %.0f with a warning that has a fix", clean, fixable)
	}
}

// Check finds what LoadFS and Warnings do, and their diagnostics are plain data.
func TestCheckAgreesWithLoad(t *testing.T) {
	for _, row := range fixRows {
		g, err := nezir.LoadFS(files("g.nez", row[1], "lib.nez", library), "g.nez")
		want, failed := errors.AsType[nezir.Diagnostics](err)
		if !failed {
			want = g.Warnings()
		}
		checked, found := loadBeside(t, row[1], library)
		var got nezir.Diagnostics
		for _, f := range found {
			got = append(got, f.Diagnostic)
		}
		if (checked == nil) != failed || !reflect.DeepEqual(got, want) {
			t.Errorf("%q\n got %v\nwant %v", row[1], got, want)
		}
	}
}

// However a choice is laid out, moving an alternative changes only their order.
func TestMovedAlternativesSurviveAnyLayout(t *testing.T) {
	spaces := []string{"", " ", "\n", "\n\n", "\n  ", " /* c */ ", " // c\n", "\n// c\n", "\n/* c\n*/", "\n /* c */ // d\n "}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		tokens := [][]string{
			{"A =", "'a'", "/", "'ab'"},
			{"A =", "(", "'x'", "/", "'a'", "/", "'y'", "/", "'ab'", ")"},
			{"A =", "'a'", "/", "'a'", "'b'", "/", "'z'", ";"},
		}[random.IntN(3)]
		var text string
		for _, token := range tokens {
			text += token + spaces[random.IntN(len(spaces))]
		}
		checkFixes(t, text)
		g, found := loadBeside(t, text, "")
		want := slices.Clone(g.Rules[0].Body.Sub)
		from := slices.IndexFunc(want, func(e *nezir.Expr) bool { return e.Offset == found[0].Offset })
		to, moved := slices.IndexFunc(want, func(e *nezir.Expr) bool { return e.Text == "a" }), want[from]
		want = slices.Insert(slices.Delete(want, from, from+1), to, moved)
		fixed := applied(t, text, found[0].Fixes()[0])
		if h, _ := loadBeside(t, fixed, ""); fmt.Sprint(h.Rules[0].Body.Sub) != fmt.Sprint(want) {
			t.Fatalf("%q becomes %q, want %v", text, fixed, want)
		}
	}
}
