package pegjs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// A trap is a grammar that a direct translation gets wrong, or on which a tool
// or its parser would not finish. Its first rule is the start.
type trap struct {
	grammar string
	want    map[string]string
}

// numbered joins n copies of format, which may use a number and the next one.
func numbered(n int, format, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("{i}", fmt.Sprint(i), "{j}", fmt.Sprint(i+1)).Replace(format)
	}
	return strings.Join(parts, separator)
}

// checkTraps builds the traps as one grammar.
func checkTraps(t *testing.T, traps []trap) {
	var grammar strings.Builder
	var starts []string
	for _, c := range traps {
		grammar.WriteString(c.grammar + "\n")
		starts = append(starts, strings.Fields(c.grammar)[0])
	}
	hosttest.Each(t, pegjs.Backend{}, func(t *testing.T, h host.Host) {
		d := hosttest.Build(t, h, "traps.nez", grammar.String(), nezir.Options{Starts: starts})
		var inputs []host.Input
		var want []string
		for i, c := range traps {
			for text, result := range c.want {
				inputs, want = append(inputs, host.Input{Start: starts[i], Data: []byte(text)}), append(want, result)
			}
		}
		for i, r := range hosttest.Run(t, d, false, inputs...) {
			if got := hosttest.Summary(r); got != want[i] {
				t.Errorf("%s on %.60q:\n got %.300s\nwant %.300s", inputs[i].Start, inputs[i].Data, got, want[i])
			}
		}
	})
}

const (
	matched = "[# '']" // the tree of a rule that replaces its text with nothing
	refused = "syntax"
)

func TestSpelling(t *testing.T) {
	checkTraps(t, []trap{
		{"NulLiteral = '\\x001\\x00\\x007' ``", map[string]string{"\x001\x00\x007": matched, "\x01\x00\x07": refused}},
		{"NulClass = [\\x001]+ ``", map[string]string{"1\x00": matched, "\x01": refused}},
		{"NulMerged = (Nul / '1')+ ``\nNul = '\\x00'", map[string]string{"1\x00": matched, "\x01": refused}},
		{"Signs = [\\^\\]\\-\\\\]+ '\"\\'' ``", map[string]string{`^]-\"'`: matched, `a"'`: refused}},
		{"Braces = { <symbol Brace> <exists Brace '}'> `}{{` }\nBrace = [{}]", map[string]string{"}": "[# '}{{']", "{": refused}},
		{"Stacked = !(!'a') (('a'+)?)? &(!'b') ([] / 'c') ``", map[string]string{"aac": matched, "c": refused}},
		{
			"Labels = { $let(L) $let(L) $node(L) $result(L) $toString(L) $from(<symbol L>) $_(L) }\nL = { . }",
			map[string]string{"abcdefg": "[# $let=[# 'a'] $let=[# 'b'] $node=[# 'c'] $result=[# 'd'] $toString=[# 'e'] $from=[# 'f'] $_=[# 'g']]"},
		},
		{"start = <block <symbol _Save> _Here <is _Save>> ``\n_Save = [a-z]\n_Here = '-'", map[string]string{"a-a": matched, "a-b": refused}},
		{"Comment = Commented ``\n// a\u2028b } {\nCommented = 'a'", map[string]string{"a": matched}},
	})
}

func TestClassesAsWritten(t *testing.T) {
	checkTraps(t, []trap{
		{"Caret = [^a]+ ``", map[string]string{"^a": matched, "b": refused}},
		{"Hyphens = [-a] [a-] ^[+-] ``", map[string]string{"--b": matched, "aa-": refused, "aa,": matched}},
		{"NulFirst = (![\\x001] .)+ ``", map[string]string{"\x01": matched, "1": refused, "\x00": refused}},
		{"NulRange = ([\\x00-\\x01] / '1')+ ``", map[string]string{"\x001": matched, "2": refused}},
		{"Folded = ^[k]i [\\xe0a]i ``", map[string]string{"\u212aA": matched, "Ka": refused, "b\xc0": refused}},
		{"AllBut = ^[é\\u{10FFFF}] ^[é] ``", map[string]string{"èü": matched, "éa": refused, "aé": refused, "\U0010ffffa": refused}},
	})
}

func TestText(t *testing.T) {
	const malformed = "\xc0\x80\xe0\x9f\xbf\xed\xa0\x80\xf0\x8f\xbf\xbf\xf4\x90\x80\x80\xf8\x88\x80\x80\xe8\xaa"
	checkTraps(t, []trap{
		{"Edges = <char>*8 ``", map[string]string{"\u0080\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffff": matched}},
		{"Malformed = (!<char> .)* ``", map[string]string{malformed: matched, "é": refused}},
		{"Letters = Letter [\\p{L}]+ ``\nLetter = [\\p{L}]", map[string]string{"aé語𐐀z": matched, "a×": refused}},
		{"CharacterFirst = { $({ [é\\xc3] })* }", map[string]string{"é\xc3": `[# [# 'é'] [# '\xC3']]`}},
		{"Caseless = 'k@Z\\x001a'i ``", map[string]string{"K@z\x001A": matched, "k`z\x001a": refused, "\u212a@z\x001a": refused}},
	})
}

func TestChecksOfTheTools(t *testing.T) {
	rep := strings.Repeat
	checkTraps(t, []trap{
		{"EmptyTurn = ('a'?)* ``", map[string]string{"aa": matched, "": matched}},
		{"MatchLoop = <symbol W> ' ' (<match W>)* ``\nW = [a-z]*", map[string]string{"ab abab": matched, " ": matched, "ab a": refused}},
		{"Counted = <scan [0-9]> <repeat 'a'?> ``", map[string]string{"3aa": matched, "1aa": refused}},
		{"Parentheses = " + rep("('a' ", 40) + rep(" 'b')?", 40) + " ``", map[string]string{rep("a", 40) + rep("b", 40): matched, "aab": refused}},
		{
			"Levels = P0 ``\n" + numbered(30, "P{i} = '-'? P{j} 'a{i}' / '+'? P{j} 'b{i}' / P{j}", "\n") + "\nP30 = 'x' / '(' P0 ')'",
			map[string]string{"((x)a7)b3": matched, "((x)": refused},
		},
		{
			"NullableLevels = N0 ``\n" + numbered(30, "N{i} = '-'? N{j} 'a' / '+'? N{j} 'b' / N{j}", "\n") + "\nN30 = 'x'?",
			map[string]string{"xab": matched, "": matched, "xx": refused},
		},
		{"Long = " + rep("[ab] ", 1000) + "``", map[string]string{rep("ab", 500): matched, rep("a", 999): refused}},
		{"Wide = " + numbered(300, "{ '{i};' #T{i} }", " / "), map[string]string{"299;": "[#T299 '299;']", "300;": refused}},
	})
}

func TestMemo(t *testing.T) {
	nested := strings.Repeat("(", 200) + "a" + strings.Repeat(")", 200)
	checkTraps(t, []trap{
		{"Retry = R ``\nR = '+'? Alias '+' / '-'? Alias '-' / Alias\nAlias = T\nT = 'a' / '(' R ')'", map[string]string{nested: matched, nested[:400]: refused}},
		{
			// Seen runs twice at one offset, under different symbols.
			"Keyed = (<symbol K> K Seen '!' / K <symbol K> Seen) ``\nK = [a-z]\nSeen = '(' Seen ')' / '(' Seen ']' / <is K>",
			map[string]string{"ab((b))": matched, "ab((a])!": matched, "ab((a))": refused},
		},
		{
			// Each alternative pushes the same symbol afresh, and a reused result has to push its own.
			"Pushing = S <match Y> ``\nS = '+'? <symbol X> U '+' / '-'? <symbol X> U '-' / <symbol X> U\n" +
				"U = <exists X> (<symbol Y> / S ')')\nX = '('\nY = [a-z]",
			map[string]string{nested[:400] + "a": matched, nested[:400] + "b": refused},
		},
	})
}

// Each of these takes minutes or gigabytes if a step costs as much as those before it.
func TestLongRuns(t *testing.T) {
	const n = 100_000
	words := numbered(n, "{i},", "")
	checkTraps(t, []trap{
		{"Search = (<symbol A> ',')* ';' (<isa A> ',')* ``\nA = [0-9]+", map[string]string{words + ";" + words: matched, "1,2,;3,": refused}},
		{"Buried = <symbol B> (<symbol C> ',')* (';' <is B>)* ``\nB = 'b'\nC = [0-9]+", map[string]string{"b" + words + strings.Repeat(";b", n): matched}},
		{"Appended = { 'a' #A } $({ 'b' })*", map[string]string{"a" + strings.Repeat("b", n): "[#A" + strings.Repeat(" [# 'b']", n) + "]"}},
	})
}

// The runtime makes its string of bytes in pieces of 8192, with or without a Buffer.
func TestPiecesOfInput(t *testing.T) {
	files, err := pegjs.Backend{}.Emit(hosttest.Lower(t, "g.nez", `S = { 'a'* 'é' #S }`, nezir.Options{}), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	dir := project(t, hosttest.Find(t, pegjs.Backend{}, "pegjs"), "testdata/steps.js", files...)
	const ends = `[0, 8189, 8190, 8191, 8192, 16383].map((n) => require("./g.js").parse("a".repeat(n) + "é").end).join()`
	for _, setup := range []string{"", "delete globalThis.Buffer;"} {
		succeed(t, dir, "2,8191,8192,8193,8194,16385", "node", "-p", setup+ends)
	}
}
