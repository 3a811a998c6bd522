package lpeg_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/lpeg"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

func each(t *testing.T, test func(*testing.T, host.Host)) {
	t.Parallel()
	hosttest.Each(t, lpeg.Backend{}, test)
}

// numbered joins format for 0 to n-1. Its verbs are %[1]d for the number and
// %[2]d for the next.
func numbered(format, between string, n int) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("%[1]d", fmt.Sprint(i), "%[2]d", fmt.Sprint(i+1)).Replace(format)
	}
	return strings.Join(parts, between)
}

type results = map[string]string

// A trap is a grammar that a simpler translation gets wrong, or that LPeg or Lua
// then refuses or never finishes.
type trap struct {
	name, grammar string
	want          results
}

func checkTraps(t *testing.T, traps []trap) {
	for _, c := range traps {
		t.Run(c.name, func(t *testing.T) {
			each(t, func(t *testing.T, h host.Host) {
				hosttest.Expect(t, hosttest.Build(t, h, "trap.nez", c.grammar, nezir.Options{}), "", c.want)
			})
		})
	}
}

var rep = strings.Repeat

// retry needs a memo on T.
const retry = "\nE = { $(T) '+' $(E) #Add } / Minus / T\nMinus = { $(T) '-' $(E) #Sub }\n"

func TestMeaningTraps(t *testing.T) {
	checkTraps(t, []trap{
		{"bytes in source", `A = { '\xc3\x001' [\x00-\x05\xff] #A }`,
			results{"\xc3\x001\xff": `[#A '\xC3\x001\xFF']`, "xc3": "syntax"}},
		{"double negation is no comment", "A = !(!('a' 'b'?)) { . #A }", results{"a": "[#A 'a']", "b": "syntax"}},
		{"lookahead keeps edits and symbols", "A = { &($(<symbol W>) #A) <match W> }\nW = { [a-z]+ #W }",
			results{"ab": "[#A [#W 'ab']]"}},
		{"a memo inside a lookahead", "A = &E !(E '!') { .* #A }" + retry + "T = '(' E ')' / { 'x' #X }",
			results{"(x-x)": "[#A '(x-x)']", "x!": "syntax"}},
		{"an empty turn is undone", "A = { ($(<symbol W>) #B)* !<exists W ''> }\nW = { 'a'? #W }",
			results{"aa": "[#B [#W 'a'] [#W 'a']]", "": "[# '']"}},
		{"a loop over match", "A = <symbol W> { (<match W>)* #A }\nW = 'ab'?", results{"ababab": "[#A 'abab']", "": "[#A '']"}},
		{"an empty turn ends a count", "A = <scan [0-9]> { <repeat $({ 'a'? #B })> #A }", results{"3a": "[#A [#B 'a']]", "1aa": "syntax"}},
		{"an empty turn with a symbol ends a count", "A = <scan [0-9]> { <repeat <symbol W>> 'b' #A }\nW = 'a'?", results{"3ab": "[#A 'ab']"}},
		{"two results at one position", "A = { B &<symbol W> B . #A }\nB = &$({ <exists W> #Yes / #No })\nW = .",
			results{"x": "[#A [#No ''] [#Yes '']]"}},
		{"a shared node is not changed", "A = { &$a(E #Other) &$b(E) $(E) #A }" + retry + "T = '(' E ')' / { 'x' #X }",
			results{"(x)": "[#A $a=[#Other 'x'] $b=[#X 'x'] [#X 'x']]"}},
		{"a mask of 64 bits", "A = <scan 11" + rep("0", 62) + " .*9> { <repeat 'a'> #A }",
			results{"\xff\x80" + rep("\xff", 7) + "aa": "[#A 'aa']"}},
	})
}

func TestTextTraps(t *testing.T) {
	const malformed = "\xc0\x80 \xe0\x9f\xbf \xed\xa0\x80 \xf0\x8f\xbf\xbf \xf4\x90\x80\x80 \xf8\x88\x80\x80 \xe8\xaa"
	const edges = "\u0080\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffff"
	checkTraps(t, []trap{
		{"a small class takes only UTF-8", "A = (<char>+ '!' / <char>*8 !. / (!(![ ] <char>) .)*) !. ``",
			results{edges: "[# '']", malformed: "[# '']", "é": "syntax"}},
		{"a big class takes only UTF-8", "A = ([\\P{L}]*4 !. / (!(![ ] [\\P{L}]) .)*) !. ``",
			results{"\u0080\u07ff\ue000\U0010ffff": "[# '']", malformed: "[# '']", "×": "syntax"}},
		{"a character goes before its first byte", "end = { $({ [é\\xc3] })* }", results{"é\xc3": `[# [# 'é'] [# '\xC3']]`}},
		{"a callback inside a symbol", "A = &<symbol W> { <match W> #A }\nW = [\\p{L}]+", results{"aé語𐐀": "[#A 'aé語𐐀']", "a×": "syntax"}},
		{"only letters have cases", "A = 'k@[Z'i ``", results{"K@[z": "[# '']", "k`[z": "syntax", "k@{z": "syntax", "\u212a@[z": "syntax"}},
		{"long caseless text", "A = '" + rep("ab", 10_000) + "'i ``", results{rep("Ab", 10_000): "[# '']"}},
	})
}

func TestInputTraps(t *testing.T) {
	const many = 35_000 // more than the values that callbacks may return
	nested := func(n int) string { return rep("(", n) + "x" + rep(")", n) }
	checkTraps(t, []trap{
		{"many memo hits", "A = { ($(E) ';')* #A }" + retry + "T = '(' E ')' / { 'x' #X }",
			results{rep("x;", many): "[#A" + rep(" [#X 'x']", many) + "]", nested(5000) + ";": "[#A [#X 'x']]"}},
		{"many lookaheads with edits", "A = { (&$({ . #X }) .)* #A }", results{rep("x", many): "[#A" + rep(" [#X 'x']", many) + "]"}},
		{"many turns that may be empty", "A = { $({ 'x'? #X })* #A }", results{rep("x", many): "[#A" + rep(" [#X 'x']", many) + "]"}},
		{"edits that double at each level", "A = '(' &A A ')' / { 'x' #X }", results{nested(100): "[#X 'x']"}},
		{"retries under symbols", "A = E" + retry + "T = '(' <block <symbol W> E> ')' / { <is W> #X }\nW = [a-z]",
			results{rep("(a", 100) + "a" + rep(")", 100): "[#X 'a']", "(ab)": "syntax"}},
		{"many symbols", "A = { (<symbol W> ',')* ';' (<isa W> ',')* `` #A }\nW = [0-9]+",
			results{numbered("%[1]d,", "", many) + ";" + rep("0,", many): "[#A '']", "1,;2,": "syntax"}},
	})
}

func TestGrammarTraps(t *testing.T) {
	checkTraps(t, []trap{
		{"deep source", "A = " + rep("{ 'a' $(", 120) + "{ 'b' }" + rep(")? }", 120), results{"aa": "[# [# 'a']]"}},
		{"deep helpers", "A = <scan '1'> { " + rep("<repeat <symbol W> ", 40) + rep("> 'b'?", 40) + " #A }\nW = 'a'?",
			results{"1aab": "[#A 'aab']"}},
		{"a long chain of calls", numbered("R%[1]d = 'a' R%[2]d", "\n", 5000) + "\nR5000 = { 'x' #X }",
			results{rep("a", 5000) + "x": "[#X 'x']", rep("a", 4999) + "x": "syntax"}},
		{"nested plus", "A = { " + rep("('a' ", 30) + "'b'" + rep(")+", 30) + " #A }",
			results{rep("a", 30) + "bab": "[#A '" + rep("a", 30) + "bab']"}},
		{"many paths to a fixed length", "A = { S ';' #A }\nS = " + numbered("'%[1]d,' S", " / ", 40) + " / 'x'",
			results{"3,39,x;": "[#A '3,39,x;']"}},
		{"many paths to a capture", "A = &(!S .) { . #A }\nS = " + numbered("'%[1]d,' S", " / ", 40) + " / 'x'",
			results{"y": "[#A 'y']", "x": "syntax"}},
		{"many paths on the left", numbered("L%[1]d = { $(L%[2]d) '+' #Add } / '!'? L%[2]d '-' / L%[2]d", "\n", 40) + "\nL40 = '(' L0 ')' / { 'x' #X }",
			results{"(x+)-": "[#Add [#X 'x']]", "(x": "syntax"}},
		{"a long chain of left calls", numbered("L%[1]d = L%[2]d / '%[1]d;' L%[1]d", "\n", 600) + "\nL600 = { 'x' #X }",
			results{"0;7;599;x": "[#X 'x']", "7;0;x": "syntax"}},
		{"many rules that call themselves", "A = " + numbered("R%[1]d", " / ", 700) + " / { 'x' #X }\n" +
			numbered("R%[1]d = { '%[1]d(' $(R%[1]d / A) ')' #R%[1]d }", "\n", 700),
			results{
				rep("699(3(", 200) + "x" + rep("))", 200): rep("[#R699 [#R3 ", 200) + "[#X 'x']" + rep("]]", 200),
				rep("699(3(", 50) + "x" + rep("))", 49):   "syntax",
			}},
		{"symbols across divided grammars", "A = " + numbered("R%[1]d", " / ", 300) + " / { 'x' #X }\nW = [a-z]\n" +
			numbered("R%[1]d = '%[1]d' <symbol W> (R%[1]d / A) <isa W>", "\n", 300),
			results{"299a" + rep("298b", 300) + "x" + rep("a", 301): "[#X 'x']", rep("298b", 300) + "x" + rep("a", 300): "syntax"}},
		{"many values", "A = { $(" + numbered("R%[1]d", " / ", 200) + ") #A }\n" +
			numbered("R%[1]d = '%[1]d:' ("+numbered("{ '%[2]d.' #T }", " / ", 3)+rep(" / 'y' { 'z' #Z } 'y'?", 90)+")", "\n", 200),
			results{"199:2.": "[#A [#T '2.']]", "199:4": "syntax"}},
	})
}

// LuaJIT takes 65,535 constants in a function.
func TestManyConstants(t *testing.T) {
	if !testenv.Full() {
		t.Skip("NEZ_FULL is not set")
	}
	const n = 34_000
	checkTraps(t, []trap{{"rules", "A = " + numbered("R%[1]d", " / ", n) + "\n" + numbered("R%[1]d = { '%[1]d;' }", "\n", n),
		results{"33999;": "[# '33999;']"}}})
}
