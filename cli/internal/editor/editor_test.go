package editor

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/neztrans/neztrans/internal/testenv"
)

// dump spells the tokens other than operators as kind:text, with =name where that
// differs, and a mark for the role.
func dump(f *File) string {
	var words []string
	for _, t := range f.Tokens {
		text := string(f.Text[t.Start:t.End])
		if t.Name != "" && t.Name != text {
			text += "=" + t.Name
		}
		if t.Kind != Operator {
			words = append(words, string(t.Kind)+[]string{Use: ":", Definition: "!", Exported: "^", Imported: "+"}[t.Role]+text)
		}
	}
	return strings.Join(words, " ")
}

var scanRows = []struct{ text, want string }{
	{"public A = B 'b'i [c] . 0x41 U+00E9 // d", "keyword:public rule!A rule:B literal:'b'i class:[c] class:. number:0x41 number:U+00E9 comment:// d"},
	{"A = {$l $m(A) $(A) #T$ :U `r` }", "rule!A label:l label:m rule:A rule:A tag:T$ tag:U literal:`r`"},
	{`A = "\x61" "b" "a"i "a" = ''`, `rule!A rule:"\x61"="a" literal:"b" literal:"a"i rule!"a" literal:''`},
	{`"a" = <exists "a" "a">`, `rule!"a" keyword:exists rule:"a" literal:"a"`},
	{"A = xxxxxx x1xxxx x1xxxx = ''", "rule!A number:xxxxxx rule:x1xxxx rule!x1xxxx literal:''"},
	{"<L x> = x <M x> y A = x", "template!L=<L parameter!x parameter:x template:M=<M parameter:x rule:y rule!A rule:x"},
	{"A = <on !C <if D>> <is B> <scan 01 .> <name 'n' A> <def E A>", "rule!A keyword:on condition:C keyword:if condition:D " +
		"keyword:is rule:B keyword:scan number:01 class:. keyword:name literal:'n' rule:A keyword:def rule!E rule:A"},
	{"import A, L /* as */ as M from 'f' B = <M A>",
		"keyword:import rule+A template^L=<L comment:/* as */ keyword:as template+M=<M keyword:from literal:'f' rule!B template:M=<M rule:A"},
	{"example !A&B ~1f a // b\nexample A '''\nx\n'''", "keyword:example rule:A rule:B number:~1f example:a // b keyword:example rule:A example:'''\nx\n'''"},
	{"format #T `t`", "keyword:format literal: #T `t`"},

	// Broken text.
	{"<L x> = (x 'y\nB = L", "template!L=<L parameter!x parameter:x rule!B rule:L"},
	{"<name A = B", "keyword:name rule!A rule:B"},
	{"stray )\nA <- B |\nimport C\nD = <is", "rule:stray rule!A rule:B keyword:import rule!D keyword:is"},
}

func TestScan(t *testing.T) {
	for _, row := range scanRows {
		if got := dump(Scan([]byte(row.text))); got != row.want {
			t.Errorf("%s\n got %s\nwant %s", row.text, got, row.want)
		}
	}
	f := Scan([]byte("import A from 'a\\x2Enez'\n// About B.\nB = (\n"))
	if got, want := fmt.Sprint(f.Imports[0].Path, f.Declarations[0].Span, f.Declarations[0].Doc), "a.nez{37 42} [About B.]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzScan(f *testing.F) {
	for _, row := range scanRows {
		f.Add(row.text)
	}
	for _, path := range testenv.Glob(f, testenv.Path(f, "nezir/testdata/diagnostics/*.nez")) {
		f.Add(testenv.ReadFile(f, path))
	}
	f.Fuzz(func(t *testing.T, text string) {
		end := 0
		for _, token := range Scan([]byte(text)).Tokens {
			if token.Start < end || token.End <= token.Start || token.End > len(text) {
				t.Fatalf("%+v follows a token that ends at %d", token, end)
			}
			end = token.End
		}
	})
}

func describe(files fstest.MapFS, problems []Problem) string {
	var lines []string
	for _, p := range problems {
		lines = append(lines, fmt.Sprintf("%s %s %q", p.File, p.Code, files[p.File].Data[p.Offset:p.End]))
	}
	return strings.Join(lines, "; ")
}

func TestCheck(t *testing.T) {
	for _, row := range []struct {
		text  string
		loads bool
		want  string
	}{
		{"A = 'a' / 'ab' :T", true, `g.nez unreachable-alternative "'ab'"; g.nez older-spelling ":T"`},
		{"A = Bee <Tem A>", false, `g.nez undefined-rule "Bee"; g.nez template "<Tem"`},
		{"A = 'a \nB = ", false, `g.nez syntax "'a"; g.nez syntax ""`},
		{"import B from 'b.nez'\nA = B", false, `b.nez undefined-rule "Sea"`},
		{"A = 'a'*9999999", false, `g.nez limit "'a'"`},
	} {
		files := fstest.MapFS{"g.nez": {Data: []byte(row.text)}, "b.nez": {Data: []byte("B = Sea")}}
		g, problems := Check(files, "g.nez")
		if got := describe(files, problems); got != row.want || (g != nil) != row.loads {
			t.Errorf("%s\n got %s, loaded: %t\nwant %s", row.text, got, g != nil, row.want)
		}
	}
}

func TestFailingExamples(t *testing.T) {
	files := fstest.MapFS{"g.nez": {Data: []byte("A = <if C> 'a'\nexample A a\nexample A '''\nb\n'''\nexample !A a")}}
	g, _ := Check(files, "g.nez")
	if got, want := describe(files, FailingExamples(t.Context(), g, []string{"C"})), `g.nez example "example A '''"; g.nez example "example !A a"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if got := FailingExamples(ended, g, nil); len(got) != 1 || got[0].Line != 2 || !strings.Contains(got[0].Message, "in time") {
		t.Errorf("with no time left, got %v", got)
	}
}

func TestExamplesAreBounded(t *testing.T) {
	t.Parallel()
	// With memos, each rule takes one step and doubles the tree.
	var text strings.Builder
	for i := 1; i <= 60; i++ {
		fmt.Fprintf(&text, "A%d = { &$(A%d) $(A%[2]d) }\n", i, i-1)
	}
	text.WriteString("A0 = { 'a'+ }\nexample A60 a\nexample A10 ~00 a\nexample A0 ~00 " + strings.Repeat("a", 5000))
	g, _ := Check(fstest.MapFS{"g.nez": {Data: []byte(text.String())}}, "g.nez")
	got := FailingExamples(t.Context(), g, nil)
	if len(got) != 3 || !strings.Contains(got[0].Message, "timeout") {
		t.Fatalf("got %.1000v", got)
	}
	for _, p := range got[1:] {
		if notes := strings.Join(p.Notes, "\n"); len(notes) > 2000 || !strings.HasSuffix(notes, "…") {
			t.Errorf("%s has %d bytes of notes: %.100q", p.Message, len(notes), notes)
		}
	}
}
