package peggy_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
)

func npmFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(testenv.Path(t, "node_modules/"+name))
	if err != nil {
		testenv.Missing(t, "%v; install it with: npm ci", err)
	}
	return string(data)
}

func recordedInputs(t *testing.T, name string) []string {
	t.Helper()
	var inputs []string
	for line := range strings.Lines(testenv.Imports(t, "peggy/"+name+".inputs.jsonl")) {
		var record struct{ Input string }
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatal(err)
		}
		inputs = append(inputs, record.Input)
	}
	return inputs
}

func TestPublishedGrammarsAgree(t *testing.T) {
	testenv.Slow(t)
	generate := 500
	if testenv.Full() {
		generate = 5000
	}
	for _, c := range []struct {
		name, path string
		recorded   bool
	}{
		{"arithmetics", "pegjs/examples/arithmetics.pegjs", false},
		{"css", "pegjs/examples/css.pegjs", false},
		{"javascript", "pegjs/examples/javascript.pegjs", false},
		{"json", "pegjs/examples/json.pegjs", true},
		{"toml", "toml/src/toml.pegjs", true},
		{"lucene", "lucene/lib/lucene.grammar", true},
		{"jsdoctype", "jsdoctypeparser/peg_src/jsdoctype.pegjs", true},
		{"pbxproj", "xcode/lib/parser/pbxproj.pegjs", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := sourceOf(npmFile(t, c.path))
			g, _ := load(t, s)
			agree := func(t *testing.T, check verify.Check) {
				check.Grammar, check.Against = g, s
				report := run(t, check)
				if t.Log(report); !report.OK() {
					t.Fail()
				}
			}
			t.Run("generated", func(t *testing.T) { agree(t, verify.Check{Generate: generate}) })
			if c.recorded {
				t.Run("recorded", func(t *testing.T) { agree(t, verify.Check{Inputs: inputsOf("", recordedInputs(t, c.name)...)}) })
			}
		})
	}
}

func depth(n tree.Node) int {
	deepest := 0
	for i := range n.Len() {
		deepest = max(deepest, depth(n.Child(i)))
	}
	return deepest + 1
}

func TestJavaScript(t *testing.T) {
	testenv.Slow(t)
	s := sourceOf(npmFile(t, "pegjs/examples/javascript.pegjs"))
	g, _ := load(t, s)
	root := parse(t, g, "x=1+2").Root
	if t.Logf("%d deep: %s", depth(root), root); depth(root) > 7 || !strings.Contains(root.String(), "[#Literal '1'] $tail=[#AdditiveOperator '+']") {
		t.Error("x=1+2 should keep its operator, and be at most seven nodes deep")
	}
	jquery := npmFile(t, "jquery/dist/jquery.js")
	if root := parse(t, g, jquery).Root; root.Tag() != "Program" || !strings.Contains(root.String(), "[#Identifier 'noConflict']") {
		t.Errorf("jQuery gives %.200s", root)
	}
	if report := run(t, verify.Check{Grammar: g, Against: s, Inputs: inputsOf("", jquery)}); !report.OK() {
		t.Error(report)
	}
}

func TestDustNeedsItsPredicateDefined(t *testing.T) {
	s := sourceOf(npmFile(t, "dustjs-linkedin/src/dust.pegjs"))
	if _, err := s.Importer.Import(s.Files, s.Options); err == nil || !strings.Contains(err.Error(), "semantic predicate") {
		t.Fatalf("got %v", err)
	}
	s.Options.StubPredicates = true
	result, err := s.Importer.Import(s.Files, s.Options)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := nezir.Load("dust.nez", result.Text); err == nil || !strings.Contains(err.Error(), "section_predicate") {
		t.Fatalf("with the stub undefined, got %v", err)
	}
	g, err := nezir.Load("dust.nez", append(result.Text, "section_predicate = ''\n"...))
	if err != nil {
		t.Fatal(err)
	}
	if got := parse(t, g, "{#list}{name}{/list}").Root.String(); !strings.Contains(got, "#section") {
		t.Errorf("got %s", got)
	}
}
