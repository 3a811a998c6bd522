package rats_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/rats"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// cases maps start rules to inputs to the summary of the result.
type cases map[string]map[string]string

// run builds the grammar, checks all the cases in one process, and returns the
// driver.
func (c cases) run(t *testing.T, grammar string, noTree bool) *host.Driver {
	t.Helper()
	starts := slices.Sorted(maps.Keys(c))
	d := hosttest.Build(t, hosttest.Find(t, rats.Backend{}, "rats"), "traps.nez", grammar, nezir.Options{Starts: starts, NoTree: noTree})
	var inputs []host.Input
	for _, start := range starts {
		for text := range c[start] {
			inputs = append(inputs, host.Input{Name: fmt.Sprintf("%s %.40q", start, text), Start: start, Data: []byte(text)})
		}
	}
	for i, r := range hosttest.Run(t, d, false, inputs...) {
		got, want := hosttest.Summary(r), c[inputs[i].Start][string(inputs[i].Data)]
		if got != want && (want != accepted || r.Failure != nil) {
			t.Errorf("%s:\n got %.300s\nwant %.300s", inputs[i].Name, got, want)
		}
	}
	return d
}

// accepted is the result of a case whose tree does not matter.
const accepted = "ok"

// each joins the texts that format gives the numbers below n.
func each(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func TestTraps(t *testing.T) {
	t.Parallel()
	const many = 100_000
	rep := strings.Repeat
	rest := func(text string) string { return "[#Rest '" + text + "']" }
	links := func(n int) string { return "[#L" + rep(" [#I 'l']", n) + "]" }
	numbers := each(many, "%[1]d,")
	d := cases{
		"ChoiceInOption": {"ab": rest(""), "aab": rest("b"), "c": rest("c")},
		"ClassInOption":  {"aé": rest("é"), "éa": rest("a"), "ééé": rest("éé"), "1": rest("1")},
		"ClassesInLoop":  {"aéβ1é!a": rest("!a"), "": rest("")},
		"SameWideChars":  {"éa": rest("a"), "xa": rest("a"), "": "syntax"},
		"NestedLinks":    {"l": links(1), "llll": links(4), "lllll": links(5), "llllll": links(6)},
		"NullableOption": {"aabb": rest("b"), "c": rest("c")},
		"Outer":          {"ii": accepted},
		"Inner":          {"i": accepted, "ii": "syntax"},
		"Twin":           {"i": accepted},
		"Names":          {"nxyeavto": "[#Offset 'o']", "xyeavto": "syntax"},
		"null":           {"n": accepted, "": "syntax"},
		"Prefix":         {"ab": rest("b"), "bc": rest("")},
		"Infallible":     {"x": rest(""), "y": rest("y")},
		"SameCall":       {"abc": rest("c")},
		"SameBody":       {"abc": rest("c")},
		"SameEnd":        {"abcd": rest("d"), "abde": rest("")},
		"EmptyTurns":     {"xxaab": rest("b"), "": rest("")},
		"Predicates":     {"abc": rest("abc"), "ac": "syntax", "b": "syntax"},
		"Echo":           {"ab ab": accepted, "ab a": "syntax"},
		"Never":          {"n": accepted, "": "syntax"},
		"Terminals":      {"ca\n\"'\\u0041\x00\xff^\xfe": accepted, "ca\n\"'\\u0041\x00\xff]\xff": "syntax"},
		"Excluded":       {"0ab": "[#All [#Last 'b']]", "aab": "syntax", "00b": "syntax", "0aB": "syntax", "0a": "syntax"},
		"Texts":          {"": `[#yyResult '}{ \\u000a " \n yyValue']`},
		"Stale":          {"ab(b)": "[#Group '(b)']", "ab(a)!": "[#Group '(a)']", "ab(a)": "syntax", "ab" + rep("(", 99) + "c": "syntax"},
		"Retry":          {rep("(", 1000) + "1" + rep(")", 1000): accepted, rep("123", 20*many): accepted},
		"LoopInChoice":   {"x" + rep("a", 50*many) + "z": accepted},
		"Farthest":       {"abc": accepted},
		"Search":         {numbers + ";" + numbers + "7": accepted, "1,2,;1,3": "syntax"},
		"Buried":         {"w" + rep(" 1", many) + rep(",w", many): accepted, "w 1,v": "syntax"},
		"Appended":       {"n" + rep("l", many): "[#Node" + rep(" [#Link 'l']", many) + "]"},
	}.run(t, testenv.ReadFile(t, "testdata/traps.nez"), false)

	f := hosttest.Run(t, d, false, host.Input{Start: "Farthest", Data: []byte("ab")})[0].Failure
	if f == nil || f.Offset != 2 || f.Message != "unexpected end of input; expected [cy]" {
		t.Errorf("the failure is %+v, want the end of input at 2", f)
	}
}

// TestLargeRules has what is too much for the stacks of Rats! and javac, for a
// Java method or constant, or for the analysis behind inlining.
func TestLargeRules(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("long", 20_000)
	grammar := each(1300, "Chain%d = Chain%d 'x'?\n") + "Chain1300 = 'c'\n" +
		each(60, "Twice%[1]d = '(' Twice%[2]d Twice%[2]d / 'x'\n") + "Twice60 = [yz]\n" +
		"Items = " + strings.Repeat("[ab] ", 1000) + "\n" +
		"Keywords = " + each(600, "'%[1]d-keyword' / ") + "'end'\n" +
		"Phrases = " + each(8, "'%[1]d"+long[:120]+"' ' '* ") + "\n" +
		"Long = '" + long + "'\n"
	cases{
		"Chain0":   {"cxx": accepted, "x": "syntax"},
		"Twice0":   {"(x(xx": accepted, "(x": "syntax"},
		"Items":    {strings.Repeat("ab", 500): accepted, strings.Repeat("a", 999): "syntax"},
		"Keywords": {"0-keyword": accepted, "599-keyword": accepted, "end": accepted, "600-keyword": "syntax"},
		"Phrases":  {each(8, "%[1]d"+long[:120]+" "): accepted, each(7, "%[1]d"+long[:120]): "syntax"},
		"Long":     {long: accepted, long[:len(long)-1] + "x": "syntax"},
	}.run(t, grammar, true)
}

// TestText has the edges of classes and caseless text, which Java code matches.
func TestText(t *testing.T) {
	t.Parallel()
	cases{
		"Letter":   {"_": accepted, "ª": accepted, "«": "syntax", "語": accepted, "\U00020000": accepted, "😀": "syntax", "\xe0\x83\xa9": "syntax", "\xe8\xaa": "syntax", "": "syntax"},
		"Stray":    {"α": accepted, "\xce": accepted, "\xcf": "syntax"},
		"Small":    {"α\xb1": accepted, "\xce": accepted, "a": accepted, "\xcf": "syntax"},
		"Any":      {"\x00": accepted, "\ud7ff": accepted, "\U0010ffff": accepted, "\xed\xa0\x80": "syntax", "\xf4\x90\x80\x80": "syntax", "\xf0\x8f\xbf\xbf": "syntax", "\xc1\xbf": "syntax", "\x80": "syntax"},
		"Quoted":   {`aé😀"`: accepted, "a\xff\"": "syntax"},
		"Optional": {"aa": accepted, "éa": accepted, "aé": "syntax"},
		"Hidden":   {"é": accepted, "Ab": accepted, "ab": "syntax", "Abc": "syntax"},
		"Ahead":    {"語": accepted, "n": "syntax"},
		"Inlined":  {"é": accepted, "éb": "syntax", "а": "syntax", "я": accepted, "x": accepted},
		"Many":     {strings.Repeat("1é2語b3", 20): accepted, "1é": "syntax"},
		"Word":     {"@K[": accepted, "@k[": accepted, "`k[": "syntax", "@k{": "syntax", "@\u212a[": "syntax", "@k": "syntax"},
	}.run(t, testenv.ReadFile(t, "testdata/text.nez"), true)
}
