package lpeg_test

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/lpeg"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/ownertest"
)

func TestRulesAreShort(t *testing.T) { ownertest.CheckLength(t, lpeg.Backend{}) }

func TestPageShowsTheRules(t *testing.T) { ownertest.CheckPage(t, lpeg.Backend{}) }

func TestCopiesNameTheirTwinsAsLuaDoes(t *testing.T) {
	const want = "edit it along with IF_INBRACKETS.\n  G.IF = "
	if got := ownertest.Rules(t, lpeg.Backend{}, "indent.nez"); !strings.Contains(got, want) {
		t.Errorf("want %q in:\n%s", want, got)
	}
}

// addToPrimary adds an alternative to Primary in indent's rules, and to its twin.
func addToPrimary(alternative string) []string {
	twin := strings.ReplaceAll(alternative, `V"_"`, `V"__InBrackets"`)
	return []string{
		`G.Primary = V"Name"`, `G.Primary = V"Name" + ` + alternative,
		`G.Primary_InBrackets = V"Name_InBrackets"`, `G.Primary_InBrackets = V"Name_InBrackets" + ` + twin,
	}
}

func TestEdits(t *testing.T) {
	t.Parallel()
	h := hosttest.Find(t, lpeg.Backend{}, "lpeg")
	ownertest.NarrowClass.Check(t, h, `S'"\\')`, `S'!"\\')`)
	ownertest.WidenClass.Check(t, h, `R"09"`, `(R"09" + "_")`)
	ownertest.AddAlternative.Check(t, h, addToPrimary(`node("At", P"@") * V"_"`)...)
	ownertest.RenameTag.Check(t, h, `tag"Add"`, `tag"Plus"`)
}

// Each of these edits makes a shortcut wrong that was right before it.
func TestShortcutsFollowEdits(t *testing.T) {
	t.Parallel()
	h := hosttest.Find(t, lpeg.Backend{}, "lpeg")
	check := func(name, grammar, old, edited string, inputs []string, oldNew ...string) {
		ownertest.Edit{Name: name, Grammar: grammar, Old: old, New: edited, Inputs: inputs}.Check(t, h, oldNew...)
	}
	check("no node in a memoized rule", "indent.nez", "    = Name\n", "    = Name\n    / '@'\n",
		[]string{"@\n", "x = @+1\n", "@(@)\n", "if @:\n  return [@,(@)]\n", "@@\n"}, addToPrimary(`P"@"`)...)
	check("no node in a link or a base", "calc.nez", "Int _ /", "Int _ / '@' /",
		[]string{"@", "@+@*-@", "(@)*2"}, `V"Int" * V"_"`, `V"Int" * V"_" + "@"`)
	check("a node in a leaf", "json.nez", "('.' Digits)?", "('.' $(Digits #Fraction))?",
		[]string{"[1.25, 3]"}, `P"." * V"Digits"`, `P"." * link(nil, V"Digits" * tag"Fraction")`)
	check("a tag that a memoized rule adds to its parent", "indent.nez", "Block = ':' _ E", "Block = ':' '!' #Bang / ':' _ E",
		[]string{"if a:!", "if a:\n b\n"}, `memoized(P":"`, `memoized(P":" * "!" * tag"Bang" + P":"`)
	check("a memoized rule that matches empty", "indent.nez", "Block = ':' _ E", "Block = !. { #None } / ':' _ E",
		[]string{"if a", "while a:\n if b"}, `memoized(P":"`, `memoized(P(-1) * node("None", "") + P":"`)
	check("a literal that starts in a run", "json.nez", "Unescaped / Escape>", "'a\"b' / Unescaped / Escape>",
		[]string{`"xa"b"`, `"xa"c"`}, `V"Unescaped" + V"Escape"`, `'a"b' + V"Unescaped" + V"Escape"`)
	check("a difference in a run", "json.nez", "Unescaped / Escape>", "!'ab' Unescaped / Escape>",
		[]string{`"xab"`, `"xac"`}, `V"Unescaped" + V"Escape"`, `V"Unescaped" - "ab" + V"Escape"`)
	check("predicates", "calc.nez", "'-' _ $of", "'-' !('-' '-') &(. [0-9]) _ $of",
		[]string{"---1", "--1", "-12", "-1", "-1+"}, `node("Neg", P"-"`, `node("Neg", P"-" * -(P"-" * "-") * #(1 * R"09")`)
	check("a small rule that calls itself", "calc.nez", `_ = [ \t\r\n]*`, `_ = [ \t\r\n]* (<token '' '{' _ '}'> _)?`,
		[]string{"1 { {} } + 2"}, `G._ = S"\t\n\r "^0`, `G._ = S"\t\n\r "^0 * (token("", "{" * V"_" * "}") * V"_")^-1`)
}

func TestPatternsOfLPegItself(t *testing.T) {
	t.Parallel()
	h := hosttest.Find(t, lpeg.Backend{}, "lpeg")
	ownertest.WidenClass.Check(t, h, `R"09"`, `(R"09" + require("lpeg").C"_")`)
	// With one on the left, the rules cannot be recorded, and go to LPeg as they stand.
	ownertest.WidenClass.Check(t, h, `R"09"`, `(require("lpeg").P"_" + R"09")`)
	// So they do with a call that LPeg's own V makes.
	ownertest.RenameTag.Check(t, h, `tag"Add"`, `tag"Plus"`, `"right", V"Product"`, `"right", require("lpeg").V"Product"`)
}

func TestRulesThatCannotBeRecorded(t *testing.T) {
	indent := module(t, "indent.nez", testenv.ReadFile(t, testenv.Path(t, "examples/indent.nez")), nezir.Options{})
	indent.Data = []byte(strings.Replace(string(indent.Data), `G.Primary = V"Name"`, `G.Primary = require("lpeg").P"@" + V"Name"`, 1))
	const script = `
		local parser = require("indent")
		local test = assert(parser.parse("if @(b):\n  c\n"))[1][1]
		print(test.tag, test[1].text, parser.parse("if a:\nb\n"), parser.pattern():match("a\n").tag)`
	each(t, func(t *testing.T, h host.Host) {
		if got, err := runScript(t, h, script, []backends.File{indent}); got != "Call\tb\tnil\tModule" || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

// edited returns the module for a grammar, after one edit to its rules.
func edited(t *testing.T, grammar string, o nezir.Options, old, replacement string) []backends.File {
	t.Helper()
	f := module(t, "g.nez", grammar, o)
	rules, runtime, _ := strings.Cut(string(f.Data), "  return G\n")
	if strings.Count(rules, old) != 1 {
		t.Fatalf("want %q once in:\n%s", old, rules)
	}
	f.Data = []byte(`local lpeg = require("lpeg") ` + strings.Replace(rules, old, replacement, 1) + "  return G\n" + runtime)
	return []backends.File{f}
}

func TestCapturesInATreeAreRefused(t *testing.T) {
	const script = `print(select(2, pcall(require("g").parse, "12")))`
	each(t, func(t *testing.T, h host.Host) {
		// The second grammar has inner logs.
		for _, grammar := range []string{"A = { $(B) }  B = { [0-9]+ #B }", "A = { &$(B) .* }  B = { [0-9]+ #B }"} {
			for _, capture := range []string{
				`R"09"^1 / tonumber`, `lpeg.C(R"09"^1)`, `lpeg.Cp() * R"09"^1`, `lpeg.Cc(false) * R"09"^1`, `lpeg.Cc(nil) * R"09"^1`,
				`lpeg.Cc({ kind = "Int" }) * R"09"^1`, `lpeg.Ct(lpeg.C(R"09")^1)`, `lpeg.Cg(R"09"^1, "digits")`,
			} {
				got, err := runScript(t, h, script, edited(t, grammar, nezir.Options{}, `R"09"^1`, capture))
				if !strings.Contains(got, "needs a translation with --no-tree") || err != nil {
					t.Errorf("%s in %s: got %q, %v", capture, grammar, got, err)
				}
			}
		}
	})
}

func TestCapturesWithoutTrees(t *testing.T) {
	each(t, func(t *testing.T, h host.Host) {
		for _, c := range []struct{ grammar, call, want string }{
			{"A = W ',' W  W = [a-z]+", `pattern():match("ab,c")`, "AB\tC"},
			{"A = <symbol W> '=' <match W>  W = [a-z]+", `parse("ab=ab")`, "true\t5"}, // a symbol is still the text
		} {
			files := edited(t, c.grammar, nezir.Options{NoTree: true}, `R"az"^1`, `R"az"^1 / string.upper`)
			if got, err := runScript(t, h, `print(require("g").`+c.call+`)`, files); got != c.want || err != nil {
				t.Errorf("%s: got %q, %v", c.grammar, got, err)
			}
		}
	})
}

// Only recorded rules leave out of an error what fails inside a predicate.
func TestGlobalsOfTheProgram(t *testing.T) {
	files := []backends.File{module(t, "g.nez", "A = !('a' 'b') 'c' / &'d' 'e'", nezir.Options{})}
	const parse = ` print((select(2, require("g").parse("ax"))))`
	each(t, func(t *testing.T, h host.Host) {
		const strict = `setmetatable(_G, { __index = function(_, name) error("undefined " .. name) end })`
		if got, err := runScript(t, h, strict+parse, files); got != "1:1: unexpected 'ax'; expected 'c'" || err != nil {
			t.Errorf("with strict globals: got %q, %v", got, err)
		}
		if got, err := runScript(t, h, `newproxy = nil print(require("g").parse("e"))`, files); !strings.HasPrefix(got, "nil\t1:1") || err != nil {
			t.Errorf("without newproxy: got %q, %v", got, err)
		}
	})
}

func TestCopiesOfTheRulesShareARuntime(t *testing.T) {
	files, err := lpeg.Backend{}.Emit(hosttest.Lower(t, "g.nez", "A = [ba]", nezir.Options{}), backends.Options{Split: true})
	if err != nil {
		t.Fatal(err)
	}
	files = append(files, backends.File{Name: "copy.lua", Data: []byte(strings.Replace(string(files[0].Data), `"[ba]"`, `"a letter"`, 1))})
	const script = `
		local g, copy = require("g"), require("copy")
		print(select(3, g.parse("x")).expected[1], select(3, copy.parse("x")).expected[1])`
	each(t, func(t *testing.T, h host.Host) {
		if got, err := runScript(t, h, script, files); got != "[ba]\ta letter" || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestAGrammarMayMentionTheRuntimeFile(t *testing.T) {
	t.Parallel()
	edit := ownertest.RenameTag
	edit.New = "#calc_runtime"
	edit.Check(t, hosttest.Find(t, lpeg.Backend{}, "lpeg"), `tag"Add"`, `tag"calc_runtime"`)
}
