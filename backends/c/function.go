package c

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
)

var variables = [...]code.Source{
	code.Pos: "pos", code.End: "end", code.Fail: "fail", code.Unknown: "unknown",
	code.Edits: "p->top", code.Symbols: "p->height", code.Work: "p->work",
}

func notation() code.Notation { return code.Notation{And: "&&", Or: "||", Not: "!", Lower: lower} }

func spell(e code.Expr) string { return notation().Spell(e) }

// lower passes a text or a table as two arguments, the second of which is its length.
func lower(e code.Expr) code.Expr {
	switch e := e.(type) {
	case code.Var:
		return variables[e]
	case code.Text:
		return code.Sourcef("%s, %d", emit.CString(string(e)), len(e))
	case code.Tag:
		return code.Source(cmp.Or(e.ID, "0"))
	case code.Label:
		return code.Source(cmp.Or(e.ID, "0"))
	case code.Chars:
		return code.Sourcef("%s, %d", e.ID, e.Bounds)
	case code.ByteAt:
		return code.Sourcef("in[%s]", spell(e.Offset()))
	case code.InSet:
		return e.BitTest("classes[%d][in[pos]]")
	case code.LookingAt:
		return code.Both(e.Fits(), code.Apply(code.Sourcef("memcmp(in + pos, %s)", spell(code.Text(e))), code.Equal, code.Int(0)))
	case *code.Call:
		return code.Sourcef("%s(%s)", e.Routine, strings.Join(append([]string{"p"}, notation().SpellAll(e.Args)...), ", "))
	case code.RuleCall:
		return code.Source(e.Name + "(p, pos)")
	}
	return code.LowerAsInC(e)
}

func function(b *strings.Builder, f *descent.Func) {
	fmt.Fprintf(b, "\n%sstatic size_t %s(Parser *p, size_t pos) {\n", comment(f.Comment...), f.Name)
	var lines []string
	usesParser, usesPos := f.Input || f.End || f.Deep, f.Input || f.Deep
	code.WalkExprs(f.Body, func(e code.Expr) {
		_, callsRuntime := e.(*code.Call)
		_, callsRule := e.(code.RuleCall)
		usesParser, usesPos = usesParser || callsRuntime || callsRule || e == code.Edits, usesPos || callsRule || e == code.Pos
	})
	if !usesParser {
		lines = append(lines, "(void)p;")
	}
	if !usesPos {
		lines = append(lines, "(void)pos;")
	}
	if f.Input {
		lines = append(lines, "const uint8_t *in = p->in;")
	}
	locals := f.Locals
	if f.End {
		locals = slices.Concat([]string{"end = p->end"}, locals)
	}
	if len(locals) > 0 {
		lines = append(lines, "size_t "+strings.Join(locals, ", ")+";")
	}
	for _, line := range indented(append(lines, statements(f.Body, code.NewScope())...)) {
		b.WriteString(line + "\n")
	}
	b.WriteString("}\n")
}

func indented(lines []string) []string {
	for i, line := range lines {
		lines[i] = "    " + line
	}
	return lines
}

func statements(list []code.Stmt, in code.Scope) (lines []string) {
	for _, s := range list {
		lines = append(lines, statement(s, in)...)
	}
	return lines
}

func statement(s code.Stmt, in code.Scope) []string {
	switch s := s.(type) {
	case *code.If:
		return ifOf(s, in)
	case *code.Switch:
		return switchOf(s, in.InSwitch())
	case *code.Block:
		return append(statements(s.Body, in), s.Name.Text+":;")
	case *code.Loop:
		return loopOf(s, in)
	}
	return []string{simple(s, in) + ";"}
}

func simple(s code.Stmt, in code.Scope) string {
	switch s := s.(type) {
	case code.Enter:
		return "enter(p, pos)"
	case code.Break:
		if label := in.LabelFor(s); label != "" {
			return "goto " + label
		}
		return "break"
	case code.Continue:
		if label := in.LabelFor(s); label != "" {
			return "goto " + label + "Again"
		}
		return "continue"
	}
	return notation().SpellAsInC(s)
}

// braced puts a body under its head, or beside it if it is one simple statement.
func braced(head string, body []string) []string {
	if len(body) == 1 && !strings.HasPrefix(body[0], "if ") && !strings.HasPrefix(body[0], "while ") {
		return []string{head + " " + body[0]}
	}
	return slices.Concat([]string{head + " {"}, indented(body), []string{"}"})
}

func ifOf(s *code.If, in code.Scope) []string {
	if len(s.Else) == 0 {
		return braced("if ("+spell(s.Cond)+")", statements(s.Then, in))
	}
	var lines []string
	for head := "if ("; ; head, s = "} else if (", s.ElseIf() {
		lines = slices.Concat(lines, []string{head + spell(s.Cond) + ") {"}, indented(statements(s.Then, in)))
		if s.ElseIf() == nil {
			break
		}
	}
	if len(s.Else) > 0 {
		lines = slices.Concat(lines, []string{"} else {"}, indented(statements(s.Else, in)))
	}
	return append(lines, "}")
}

func switchOf(s *code.Switch, in code.Scope) []string {
	lines := []string{"switch (in[pos]) {"}
	if s.MayEnd {
		lines[0] = "switch (pos < end ? in[pos] : -1) {"
	}
	add := func(head string, list []code.Stmt) {
		body := statements(list, in)
		if code.Completes(list) {
			body = append(body, "break;")
		}
		lines = slices.Concat(lines, []string{head}, indented(body))
	}
	for _, c := range s.Cases {
		add("case "+strings.Join(notation().SpellAll(c.Values()), ": case ")+":", c.Body)
	}
	if len(s.Default) > 0 {
		add("default:", s.Default)
	}
	return append(lines, "}")
}

func loopOf(s *code.Loop, in code.Scope) []string {
	head := "for (;;)"
	if s.Count != nil {
		head = "while (" + s.Count.Name + "-- > 0)"
	} else if s.Cond != nil {
		head = "while (" + spell(s.Cond) + ")"
	}
	body := statements(s.Body, in.InLoop(s))
	if in.IsNamed(code.Continue{Name: s.Name}) {
		body = append(body, s.Name.Text+"Again:;")
	}
	lines := braced(head, body)
	if in.IsNamed(code.Break{Name: s.Name}) {
		lines = append(lines, s.Name.Text+":;")
	}
	return lines
}
