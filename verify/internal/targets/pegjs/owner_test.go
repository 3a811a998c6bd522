package pegjs_test

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/ownertest"
)

func TestLength(t *testing.T) { ownertest.CheckLength(t, pegjs.Backend{}) }

func TestPage(t *testing.T) { ownertest.CheckPage(t, pegjs.Backend{}) }

func TestEdits(t *testing.T) {
	blanks := ownertest.Edit{Name: "change the layout", Grammar: "calc.nez", Old: `[ \t\r\n]`, New: `[\t ]`, Inputs: []string{"1\n", "1 ?"}}
	hosttest.Each(t, pegjs.Backend{}, func(t *testing.T, h host.Host) {
		ownertest.NarrowClass.Check(t, h, `[^"\\\x00-\x1F`, `[^!"\\\x00-\x1F`)
		ownertest.WidenClass.Check(t, h, `[0-9]`, `[0-9_]`)
		ownertest.AddAlternative.Check(t, h,
			"  = Name\n", "  = Name\n  / at:(\"@\" { return leaf(\"At\"); }) _ { return at; }\n",
			"  = Name_InBrackets\n", "  = Name_InBrackets\n  / at:(\"@\" { return leaf(\"At\"); }) __InBrackets { return at; }\n")
		ownertest.RenameTag.Check(t, h, `"Add"`, `"Plus"`)
		blanks.Check(t, h, blanks.Old, blanks.New)
	})
}

func TestTwinsAreNamedAsEmitted(t *testing.T) {
	const want = "edit it along with DEF_INBRACKETS.\nDEF = "
	if rules := ownertest.Rules(t, pegjs.Backend{}, "indent.nez"); !strings.Contains(rules, want) {
		t.Errorf("%q is missing from\n%s", want, rules)
	}
}

func TestRulesAsWritten(t *testing.T) {
	for grammar, want := range map[string]string{
		`S = [z_a-c\t] ^["\\] 'e'i [0-9a-f]i ![\r\n] .`: `S = [z_a-c\t] ([^"\\\x80-\xff] / _NonAscii) "e"i [0-9a-f]i [^\r\n]`,
		`S = [α-ωé]`: `S "[α-ωé]" = &{ return enterChar(/[éα-ω]/u); } .`,
		`S = { $(T) Op } T = { 't' } Op = '+' #Add / '-' #Sub`: `S = t:T tag:Op { return node(tag, [t]); }`,
		`S = { $(T) (',' $(T))* #L } T = { 't' }`:              `S = head:T tail:("," item:T { return item; })* { return node("L", [head, ...tail]); }`,
		`S = <token 'a sign' '+' / '-'>`:                       `S "a sign" = "+" / "-"`,
	} {
		files, err := pegjs.Backend{}.Emit(hosttest.Lower(t, "g.nez", grammar, nezir.Options{}), backends.Options{Split: true})
		if err != nil {
			t.Fatal(err)
		}
		if _, rules, _ := strings.Cut(string(files[0].Data), "\n}\n"); !strings.Contains(rules, "\n"+want+"\n") {
			t.Errorf("%s: got%s\nwant %s", grammar, rules, want)
		}
	}
}

func TestValuesOfAddedActionsAreKept(t *testing.T) {
	const grammar = `S = { $key(W) ('=' $(W))* #Pair } W = { ^[=]+ #Word }`
	h := hosttest.Find(t, pegjs.Backend{}, "pegjs")
	for _, c := range []struct{ old, edited, print, want string }{
		{`leaf("Word")`, `{ ...leaf("Word"), size: 7 }`, `result.children.map((child) => child.size).join()`, "7,7"},
		{`leaf("Word")`, `{ ...leaf("Word"), kind: "noun" }`, `result.children.map((child) => child.kind).join()`, "noun,noun"},
		{`finishTree(tree)`, `finishTree(tree.children.length)`, `result`, "2"},
	} {
		files, err := pegjs.Backend{}.Emit(hosttest.Lower(t, "g.nez", grammar, nezir.Options{}), backends.Options{Split: true})
		if err != nil {
			t.Fatal(err)
		}
		// A null among the parts takes node off its path for plain children.
		edit := strings.NewReplacer(c.old, c.edited, `node("Pair", [`, `node("Pair", [null, `)
		files[0].Data = []byte(edit.Replace(string(files[0].Data)))
		dir := project(t, h, "testdata/steps.js", files...)
		succeed(t, dir, c.want, "node", "-p", `const result = require("./g.js").parse("é=b", { offsets: "utf16" });`+c.print)
	}
}
