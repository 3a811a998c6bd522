package nezir_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

func loadText(t testing.TB, text string) *nezir.Grammar {
	t.Helper()
	g, err := nezir.Load("g.nez", []byte(text))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return g
}

// dumpGrammar spells a grammar's rules and examples on one line.
func dumpGrammar(g *nezir.Grammar) string {
	var parts []string
	for _, r := range g.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpSet && e.Spelling != "." {
				e.Spelling = "" // to show its members
			}
		})
		parts = append(parts, r.Name+" = "+r.Body.String())
	}
	for _, x := range g.Examples {
		parts = append(parts, fmt.Sprintf("%s %t ~%s %q", x.Rule, x.Negated, x.Digest, x.Text))
	}
	return strings.Join(parts, "; ")
}

var readingRows = []struct{ text, want string }{
	{"A = 'a' 'b' / !'c'* &~'d'?+", "A = 'a' 'b' / !'c'* &~('d'?)+"},
	{"A = B B\n= 'b';C=''", "A = B; B = 'b'; C = ''"},
	{"public inline A [x] [y] =\u3000B [z] ; B = []", "A = B 'z'; B = []"},
	{`A = "x" "y" "y" = 'z'`, `A = 'x' "y"; "y" = 'z'`},
	{`A = '\a\b\e\f\n\r\t\v\'\q\x41\u00e9\uD83D\uDE00'`, `A = '\x07\x08\x1B\x0C\n\r\t\x0B\'qAé😀'`},
	{`A = [a-c\-\]\\] [-a] [a-] [\d] [b-a] [\x80-\xFF] [a-é]`, `A = [\-\\\]a-c] [\-a] [\-a] [\\d] [] [\x80-\xFF] [a-é]`},
	{`A = [\uD83D\uDE00-\uD83D\uDE02] [a\uD800-\uDBFF\uDC00-\uDFFF]`, `A = [\uD83D\uDE00-\uD83D\uDE02] 'a'`},
	{"A = 0x41 U+00E9 U+1F600 0100001x 11000x xxxxxxxx .", "A = 'A' 'é' '😀' [BC] [01] . ."},
	{"A = 'a'*3 'a'* 0x41 'a'*0x41 'a'*010000xx", "A = 'a'*3 'a'* 'A' 'a'* 'A' 'a'* [@-C]"},
	{"A = {} {$} {$l 'a'} {$('a')} {$l('a')} #T$1 `r\\``", "A = { '' } {$ '' } {$l 'a' } { $('a') } { $l('a') } #T$1 `r\\``"},
	{"A = <scan 0011 .> <scan 00110001> <scan 00110001 /**/ / .> <repeat .>", "A = <scan 11 .> <scan '1'> <scan '1' / .> <repeat .>"},
	{"A = <on !C <if C>> <exists B 'x'> <is B 'b'> <local B <match B>>", "A = <on !C <if C>> <exists B 'x'> <is B 'b'> <local B <match B>>"},
	{"A = 'a' A = 'b' B = 'c'", "A = 'b'; B = 'c'"},

	{`A = '\u{1F600}\u{e9}' '\u{' [\p{] [^a] ^[\x80-\xFF] <char>`, `A = '😀é' 'u{' [\\p{] [\x5Ea] [\x00-\x7F] <char>`},
	{`A = 'ab'i '+'i "ab"i [a-ck]i 'a'i* [\p{AHex}-] [x-\p{AHex}]`, `A = 'ab'i '+' 'ab'i [A-CKa-ck] 'a'i* [\-0-9A-Fa-f] [\-0-9A-Fa-fx]`},
	{"A = 'a'i i = 'i'", "A = 'a' i; i = 'i'"},
	{"A = 'a'{2,4} 'a'{2,}? 'a'{,2} 'a'{01000001}", "A = 'a'{2,4} ('a'{2,})? 'a'{0,2} 'a' { 'A' }"},
	{"<L x s> = x (s x)* <B x> = B x A = <L <B B> !','?> <B <B .>> B = ''", "A = B B (!','? B B)* B B .; B = ''"},
	{`A = <name 'a' <token "" 'a' / 'b'>>`, "A = <name 'a' <token '' 'a' / 'b'>>"},

	// Older spellings.
	{"A = { @[0]B @[-1](B B) @[1] } <without C ''> <indent> B = ''", "A = { $(B) $(B B) $('1') } <on !C ''> <match Indent>; B = ''"},
	{"A [example: [a]\n  [b]] [c] = B B = ''", "A = B; B = ''"},
	{"A = B [[] ']=' B = ''", "A = B '[' ']='; B = ''"},
	{"A = { @B* !@B @(B B) :T } {@ 'a' } {@} {@B} B = ''", "A = { $(B*) !$(B) $(B B) #T } {$ 'a' } {$ '' } { $(B) }; B = ''"},
	{"A = <with C <with !D ''>>", "A = <on C <on !D ''>>"},
	{"A = <def D 'd'> <def D 'd'> D", "A = <symbol D> <symbol D> D; D = 'd'"},
	{`A = <def "d" 'e'> "d"`, `A = <symbol "d"> "d"; "d" = 'e'`},
	{"A = <def D 'd'> D = 'e'", "A = <symbol D>; D = 'e'"},
	{"A = D D = 'e' B = <def D 'd' <def D 'e'>>", "A = D; D = 'e'; B = <symbol D>"},

	{"A = '' example A  a // b; ", `A = ''; A false ~ "a // b; "`},
	{"A = '' example !A&\"b\" ~1E4f x\nexample A\nexample A ~x", `A = ''; A true ~1e4f "x"; "b" true ~1e4f "x"; A false ~ ""; A false ~ "~x"`},
	{"example A ~12 '''\n a\n```\n\n''';\nA = ''", "A = ''; A false ~12 \" a\\n```\\n\""},
	{"A = '' example A ```\n```\nexample A \"\"\" \n\"\"\"x\n\"\"\" // c", `A = ''; A false ~ ""; A false ~ "\"\"\"x"`},
	{"A = '' format #L[*] `{$[0 `,` -1]}\n` B = ''", "A = ''; B = ''"},
}

func TestReading(t *testing.T) {
	for _, row := range readingRows {
		if got := dumpGrammar(loadText(t, row.text)); got != row.want {
			t.Errorf("%s\n got %s\nwant %s", row.text, got, row.want)
		}
	}
}

func TestComments(t *testing.T) {
	g := loadText(t, "/**\n * Title\n */\n\n// Before.\nA = B /* Inside. */ B // After.\n\n// Next.\nB = ''")
	if got, want := fmt.Sprintf("%q %q %q", g.Doc, g.Rules[0].Doc, g.Rules[1].Doc), `["Title"] ["Before." "Inside." "After."] ["Next."]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// savedForms are the ways in which editors save a text.
func savedForms(t testing.TB) map[string]func(string) string {
	in := func(e encoding.Encoding, lineEnd string) func(string) string {
		return func(text string) string {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
			if err != nil {
				t.Fatal(err)
			}
			return saved
		}
	}
	return map[string]func(string) string{
		"LF":               in(encoding.Nop, "\n"),
		"CRLF":             in(encoding.Nop, "\r\n"),
		"CR":               in(encoding.Nop, "\r"),
		"BOM":              in(unicode.UTF8BOM, "\r\n"),
		"UTF-16LE":         in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "\r\n"),
		"UTF-16BE":         in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "\n"),
		"UTF-16LE, no BOM": in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\n"),
	}
}

func TestFilesAsSaved(t *testing.T) {
	const text = "// café\nA = 'é' [α-ω😀]\n  / B\nB = ''\nexample A éa\nexample A '''\né\nb\n'''\n"
	want := dumpGrammar(loadText(t, text))
	for name, save := range savedForms(t) {
		if got := dumpGrammar(loadText(t, save(text))); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		if d := diagnosticsOf(t, save("A = ''\nB = 'é' ^"))[0]; d.Line != 2 || d.Column != 9 {
			t.Errorf("%s: the error is at %d:%d, want 2:9", name, d.Line, d.Column)
		}
	}
	// In Shift JIS, the second byte of a character may be a backslash.
	for _, comment := range []string{"caf\xE9", "\x95\x5C"} {
		if got := dumpGrammar(loadText(t, strings.Replace(text, "café", comment, 1))); got != want {
			t.Errorf("with %q in a comment: got %s, want %s", comment, got, want)
		}
	}
	wide, _ := utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(text)
	for text, cause := range map[string]string{
		"A = 'caf\xE9'":      "1:9: error: byte 0xE9 in this literal is not UTF-8",
		"A = [\xE0-\xFF]":    "1:6: error: byte 0xE0 in this character class is not UTF-8",
		"A = '\x95\x5C'":     "1:6: error: byte 0x95 in this literal is not UTF-8",
		"A = <is \"\xE9\">":  "1:10: error: byte 0xE9 in this quoted name is not UTF-8",
		"A = \x93a\x94":      "legacy encoding",
		"A =\u00A0'a'":       "U+00A0",
		"\xFF\xFEA\x00\x00":  "not valid UTF-16",
		wide:                 "UTF-32",
		"\xEF\xBB\xBF  \r\n": "no rules",
	} {
		if got := diagnosticsOf(t, text).Error(); !strings.Contains(got, cause) {
			t.Errorf("%q gives %s, want %s", text, got, cause)
		}
	}
}

// corpusGrammars returns the texts of the published grammars, by file name.
func corpusGrammars(t testing.TB) map[string]string {
	texts := map[string]string{}
	for name := range strings.FieldsSeq(`bash c coffeescript csharp5 csv haskell java8 javascript4
		json lua5 math python3 utf8 xml-classic xml-sym xmldtd`) {
		texts[name+".nez"] = testenv.Corpus(t, name+".nez")
	}
	return texts
}

func TestCorpusLoads(t *testing.T) {
	recorded, want := "", map[string][]string{}
	if testenv.CorpusHas("cases.jsonl") {
		recorded = testenv.Corpus(t, "cases.jsonl")
	}
	for line := range strings.Lines(recorded) {
		var c struct{ Grammar, Start, Input string }
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		want[c.Grammar] = append(want[c.Grammar], c.Start+" "+c.Input)
	}
	undefined := map[string]string{"bash.nez": "undefined rule Name", "haskell.nez": "undefined rule exp"}
	for name, text := range corpusGrammars(t) {
		g, err := nezir.Load(name, []byte(text))
		if message, broken := undefined[name]; broken {
			ds := diagnosticsOf(t, text)
			if err == nil || !strings.Contains(err.Error(), message) ||
				slices.ContainsFunc(ds, func(d nezir.Diagnostic) bool { return d.Code != "undefined-rule" }) {
				t.Errorf("%s: got %v, want only undefined rules", name, err)
			}
			continue
		}
		if err != nil {
			t.Error(err)
			continue
		}
		var got []string
		for _, x := range g.Examples {
			if g.Rule(x.Rule) != nil {
				got = append(got, x.Rule+" "+x.Text)
			}
		}
		if recorded != "" && !slices.Equal(got, want[name]) {
			t.Errorf("%s: the examples are\n%q\nwant\n%q", name, got, want[name])
		}
	}
}

func TestEmptyValuesDoNotPanic(t *testing.T) {
	for _, g := range []*nezir.Grammar{nil, {}} {
		if _, err := g.Lower(nezir.Options{}); err == nil || g.CheckStart("A") == nil || g.ErrorAt(1, "", "") == nil {
			t.Errorf("%#v is taken for a grammar", g)
		}
		if g.Rule("A") != nil || g.Warnings() != nil {
			t.Errorf("%#v has a rule or a warning", g)
		}
	}
	for _, p := range []*nezir.Program{nil, {}} {
		if text := p.Reshape(nezir.Bounds{}).String(); text != "" {
			t.Errorf("%#v is spelled %q", p, text)
		}
	}
}
