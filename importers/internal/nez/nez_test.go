package nez

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/importers"
)

func TestFinish(t *testing.T) {
	s, err := Read([]importers.File{{Name: "g.src", Content: []byte("one\r\ntwo")}})
	if err != nil {
		t.Fatal(err)
	}
	names := NewNames([]string{"a-b", "a_b", "format"})
	class := Class{Members: []Member{{Lo: '^', Hi: '^'}, {Lo: '-', Hi: ']'}, {Lo: 0x80, Hi: 0xFF, Bytes: true}, {Lo: 'é', Hi: '😀'}}, Negated: true}
	g := Grammar{Names: names, Header: []string{"Title"}, Rules: []Rule{
		{Name: names.Of("a-b"), Doc: []string{"Doc"}, Trailing: []string{"after"}, Body: Star(Choice(class.Expr(), Caseless("1"), Caseless("it's")))},
		{Name: names.Of("format"), Body: Node("T", Choice(Commented(Not(Repeat(Literal("a"), 2, 3)), "why"), Link("x", Atom(names.Of("a-b")))))},
	}}
	const want = `// Title

format_
    = { ( !'a'{2,3} // why
        / $x(a_b_2)
        ) #T }

// Doc
a_b_2 = (^[\x5E\--\]\x80-\xFFé-\u{1F600}] / '1' / 'it\'s'i)* // after
`
	if result, err := s.Finish(g, "format_"); err != nil || string(result.Text) != want {
		t.Errorf("got %v\n%s\nwant\n%s", err, result.Text, want)
	}

	g.Rules = append(g.Rules, Rule{Name: "Loop", Body: Seq(Option(Literal("a")), Atom("Loop")), At: s.Files[0].At(4)})
	if _, err := s.Finish(g, ""); err == nil || !strings.HasPrefix(err.Error(), "g.src:2:1: error: as Nez: left recursion") {
		t.Errorf("got %v", err)
	}
}
