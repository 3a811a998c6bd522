package pegtl_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
)

func TestConformanceUnderSanitizers(t *testing.T) {
	t.Parallel()
	for _, set := range conformance.Sets(t) {
		t.Run(set.Grammar, func(t *testing.T) {
			t.Parallel()
			grammar, o := set.Text, nezir.Options{Starts: set.Starts()}
			set.Check(t, hosttest.Build(t, strictHost(t, sanitizers...), set.Grammar, grammar, o), true, true)
		})
	}
}

func TestConformanceWithClang(t *testing.T) {
	t.Parallel()
	for _, set := range conformance.Sets(t) {
		t.Run(set.Grammar, func(t *testing.T) {
			t.Parallel()
			set.Check(t, hosttest.Build(t, clangHost(t, "-O0"), set.Grammar, set.Text, nezir.Options{Starts: set.Starts()}), true, true)
		})
	}
}

// numbered joins a format applied to 0, 1 and so on. Its second argument is the next number.
func numbered(count int, format, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i, i+1)
	}
	return strings.Join(parts, separator)
}

// The rules share one build.
func TestTraps(t *testing.T) {
	t.Parallel()
	rep := strings.Repeat
	names := strings.Fields(`tag label table table_count operation detail std match rule_t subs_t peek_t data_t test test_one test_any
		can_match_eol any at eof failure not_at not_one not_range one opt plus range ranges seq sor star string success
		advance block build drop exists exists_text fold is isa link local match_symbol repeat scan set_tag set_text symbol istring utf8
		child named token list rep digit grow resolve with_symbols rule_list start_rules function_rules combinators
		EOF EOF_ NULL errno stdin linux assert _ __LINE__ class input node parse rules control nez tao pegtl none I`)
	traps := []struct {
		rule, body string
		want       map[string]string
	}{
		// PEGTL turns actions off in predicates, and never undoes one.
		{"Lookahead", "{ &($({ 'a' #A }) <symbol W>) 'a' <match W> }", map[string]string{"abb": "syntax", "ab": "[# [#A 'a']]"}},
		{"Undone", "{ ($({ 'a' #A }) <symbol W> '!' / 'a' W) !<exists W> #U }", map[string]string{"ab": "[#U 'ab']"}},
		{"NotKept", "!(<symbol W> '!') !<exists W> W", map[string]string{"a": "[# 'a']"}},
		// Its star spins on a turn that consumes nothing.
		{"Spin", "{ ($({ 'a'? #A }))* }", map[string]string{"aa": "[# [#A 'a'] [#A 'a']]", "": "[# '']"}},
		// A byte that starts a character of its class is tried after it.
		{"Table", `{ [\p{L}_\xce] #T }`, map[string]string{
			"_": "[#T '_']", "ª": "[#T 'ª']", "α": "[#T 'α']", "«": "syntax", "😀": "syntax", "\xe0\x83\xa9": "syntax", "\xe8\xaa": "syntax", "": "syntax"}},
		{"Chars", `~(<char> ^["] [α-ω\xce]) { 'z' }`, map[string]string{
			"\U0010ffffé\xcez": "[# 'z']", "aaαz": "[# 'z']", "a\"αz": "syntax", "\xed\xa0\x80aαz": "syntax", "a\xf4\x90\x80\x80αz": "syntax"}},
		{"Caseless", `{ '@k['i }`, map[string]string{"@K[": "[# '@K[']", "`k[": "syntax", "@k{": "syntax", "@\u212a[": "syntax"}},
		// A range of char cannot cross the sign.
		{"High", `~([\x7e-\x81] [a\xe0-\xff] '\xe9\x00') { 'z' }`, map[string]string{
			"\x7f\xff\xe9\x00z": "[# 'z']", "\x80a\xe9\x00z": "[# 'z']", "\x82a\xe9\x00z": "syntax", "~\xdf\xe9\x00z": "syntax",
		}},
		// A rule hides the combinator of its name.
		{"Hidden", `{ <token 'digit' [0-9]>*2 $(W) (',' $(W))* [é] 'end' }`, map[string]string{"12a,béend": "[# [# 'a'] [# 'b']]", "1a,béend": "syntax"}},
		// A loop may pass over a byte only if no earlier alternative could take it.
		{"Skip", `{ ('a' $({ 'b' }) / 'cd' $({ '' }) / &'e' $({ . }) / [a-e])* }`, map[string]string{"aabccde": "[# [# 'b'] [# ''] [# 'e']]"}},
		{"Skip2", `{ ('a' $({ 'b' }) / 'cd' $({ '' }) / [a-e] / ^[!])+ }`, map[string]string{"aabéccde": "[# [# 'b'] [# '']]", "": "syntax", "a!": "syntax"}},
		// Tags keep their spelling.
		{"Spelled", `{ $else({ #$$ }) $({ #none }) $({ #a_ }) $({ #A_ }) $({ #1 }) #JSON }`, map[string]string{
			"": "[#JSON $else=[#$$ ''] [#none ''] [#a_ ''] [#A_ ''] [#1 '']]"}},
		// A base class must be defined first.
		{"Alias", "W\nW = [a-z]", map[string]string{"a": "[# 'a']"}},
		// Templates nest only so deep, and take only so many arguments.
		{"Chain", "C0 { '.' }\n" + numbered(200, "C%d = 'y' / 'x' C%d", "\n") + "\nC200 = C0?", map[string]string{
			rep("x", 400) + ".": "[# '.']", rep("x", 399) + ".": "syntax",
		}},
		{"Deep", rep("('x' ", 200) + rep(")? 'y'", 200) + " { '.' }", map[string]string{"xxyyy.": "[# '.']", "xxyy.": "syntax"}},
		{"Wide", "(" + numbered(300, "'%[1]d;'", " / ") + ") { '.' }", map[string]string{"299;.": "[# '.']", "300;.": "syntax"}},
		{"Long", "'" + rep("ab", 1000) + "c' { '.' }", map[string]string{rep("ab", 1000) + "c.": "[# '.']", rep("ab", 1000) + ".": "syntax"}},
		// A memo replays edits and symbols, and a limit is not a failure that lets the last alternative match.
		{"Memo", "{ M '+' / '' &M M '-' <match W> / .* #Other }\nM = '(' M ')' / '(' '' M ']' / $({ <symbol W> }) $({ '.' })", map[string]string{
			"((a.)]-a": "[# [# 'a'] [# '.'] [# 'a'] [# '.']]", "(a.)-b": "[#Other '(a.)-b']", rep("(", 5_000_000): "limit",
		}},
		{"Names", strings.Join(names, " ") + "\n" + spellEach(names, "%[1]s = { 'a' #%[1]s }\n"), map[string]string{
			rep("a", len(names)): "[#I 'a']",
		}},
	}
	var grammar strings.Builder
	var o nezir.Options
	for _, trap := range traps {
		fmt.Fprintf(&grammar, "%s = %s\n", trap.rule, trap.body)
		o.Starts = append(o.Starts, trap.rule)
	}
	d := hosttest.Build(t, strictHost(t, "-O0"), "traps.nez", grammar.String(), o)
	for _, trap := range traps {
		hosttest.Expect(t, d, trap.rule, trap.want)
	}
}

func spellEach(names []string, format string) string {
	var b strings.Builder
	for _, name := range names {
		fmt.Fprintf(&b, format, name)
	}
	return b.String()
}

func TestEveryByteInSets(t *testing.T) {
	t.Parallel()
	sets := []string{`[\x00-\xfe]`, `[\x70-\x90]`, `[\x80-\xff]`, `[\x00-\x7f]`, `[\x00-\x20\x40-\xff]`, `[\x00-\x90\xc0-\xff]`, `[!'a-z\xc0]`, `[\x7f\x80]`}
	grammar := "A = { (" + spellEach(sets, "(&%s $({ #Yes }) / $({ #No })) ") + ".)* }"
	input := make([]byte, 256)
	for i := range input {
		input[i] = byte(i)
	}
	want, err := interp.Run(hosttest.Lower(t, "g.nez", grammar, nezir.Options{}).Grammar.Rules[0], input, interp.Config{Tree: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, sign := range []string{"-fsigned-char", "-funsigned-char"} {
		d := hosttest.Build(t, strictHost(t, "-O0", sign), "g.nez", grammar, nezir.Options{})
		if diff := tree.Compare(want, hosttest.Run(t, d, false, host.Input{Data: input})[0]); diff != nil {
			t.Errorf("%s: %v", sign, diff)
		}
	}
}

func TestNoNameIsAMacro(t *testing.T) {
	t.Parallel()
	files := translate(t, testenv.ReadFile(t, "testdata/api.nez"), nezir.Options{}, backends.Options{Driver: true})
	files[1].Data = append(files[1].Data, "#include <tao/pegtl.hpp>\n#include <cinttypes>\n#include <cmath>\n#include <csignal>\n"...)
	plan := strictHost(t, "-std=gnu++17", "-E", "-dM").Tool.Plan([]string{files[1].Name}, backends.Options{})
	dir := hosttest.Folder(t, files...)
	if text, status := output(t, command(dir, plan.Build[0]...)); status != 0 {
		t.Fatal(text)
	}
	macros := map[string]bool{}
	for _, found := range regexp.MustCompile(`#define (\w+)\s`).FindAllStringSubmatch(testenv.ReadFile(t, dir+"/"+plan.Run[0]), -1) {
		macros[found[1]] = true
	}
	if !macros["EOF"] {
		t.Fatal("the compiler listed no macros")
	}
	names := slices.Sorted(maps.Keys(macros))
	header := translate(t, strings.Join(names, " = 'a'\n")+" = 'a'", nezir.Options{Starts: names}, backends.Options{})[0]
	rules := regexp.MustCompile(`(?m)^struct (\w+) : one<`).FindAllSubmatch(header.Data, -1)
	if len(rules) != len(names) {
		t.Fatalf("found %d of the %d rules", len(rules), len(names))
	}
	for _, rule := range rules {
		if macros[string(rule[1])] {
			t.Errorf("a rule becomes the macro %s", rule[1])
		}
	}
}
