package golang

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/descent/code"
)

func identifier(kind, name string) string {
	switch kind {
	case "Op":
		return "explain" + name
	case "Parse", "Match", "Chars":
		return strings.ToLower(kind) + "_" + name
	}
	return kind + strings.ToUpper(name[:1]) + name[1:]
}

var variables = [...]code.Source{
	code.Pos: "pos", code.End: "end", code.Fail: "fail", code.Unknown: "unknown",
	code.Edits: "p.top", code.Symbols: "p.height", code.Work: "p.work",
}

func notation() code.Notation { return code.Notation{And: "&&", Or: "||", Not: "!", Lower: lower} }

func spell(e code.Expr) string { return notation().Spell(e) }

func lower(e code.Expr) code.Expr {
	switch e := e.(type) {
	case code.Var:
		return variables[e]
	case code.Text:
		return code.Sourcef("%q", e)
	case code.Tag:
		return code.Source(cmp.Or(e.ID, "NoTag"))
	case code.Label:
		return code.Source(cmp.Or(e.ID, "NoLabel"))
	case code.Chars:
		return code.Source(e.ID + "[:]")
	case code.ByteAt:
		return code.Sourcef("in[%s]", spell(e.Offset()))
	case code.InSet:
		return e.BitTest("classes[%d][in[pos]]")
	case code.LookingAt:
		return code.Both(e.Fits(), code.Apply(code.Sourcef("string(in[pos:pos+%d])", len(e)), code.Equal, code.Text(e)))
	case *code.Call:
		if e.Routine.IsStride() {
			return stride(e)
		}
		return code.Sourcef("p.%s(%s)", e.Routine, strings.Join(notation().SpellAll(e.Args), ", "))
	case code.RuleCall:
		return code.Source(callRule(e, "pos", "depth-1"))
	}
	return code.LowerAsInC(e)
}

// stride spells the call of a stride. It takes the input, and each byte repeated
// across a word, which keeps it small enough for the compiler to inline.
func stride(call *code.Call) code.Source {
	args := notation().SpellAll(call.Args)
	for i := 1; i < len(args); i++ {
		args[i] = "laneOnes*" + args[i]
	}
	return code.Sourcef("%s(in, %s)", call.Routine, strings.Join(args, ", "))
}

func callRule(call code.RuleCall, pos, depth string) string {
	if call.Deep {
		pos += ", " + depth
	}
	return "p." + call.Name + "(" + pos + ")"
}

func function(b *strings.Builder, f *descent.Func) {
	comment(b, f.Comment)
	parameters := "pos uint"
	if f.Deep {
		parameters += ", depth int"
	}
	fmt.Fprintf(b, "func (p *parser) %s(%s) uint {\n", f.Name, parameters)
	switch {
	case f.Input && f.End:
		b.WriteString("in := p.in\nend := uint(len(in))\n")
	case f.Input:
		b.WriteString("in := p.in\n")
	case f.End:
		b.WriteString("end := uint(len(p.in))\n")
	}
	if len(f.Locals) > 0 {
		fmt.Fprintf(b, "var %s uint\n", strings.Join(f.Locals, ", "))
	}
	b.WriteString(statements(f.Body, code.NewScope()) + "}\n\n")
}

func statements(list []code.Stmt, in code.Scope) string {
	var b strings.Builder
	for _, s := range list {
		b.WriteString(statement(s, in) + "\n")
	}
	return b.String()
}

func statement(s code.Stmt, in code.Scope) string {
	switch s := s.(type) {
	case code.Enter:
		return "p.enter(pos, depth)"
	case *code.If:
		text := "if " + spell(s.Cond) + " {\n" + statements(s.Then, in) + "}"
		if next := s.ElseIf(); next != nil {
			return text + " else " + statement(next, in)
		} else if len(s.Else) > 0 {
			return text + " else {\n" + statements(s.Else, in) + "}"
		}
		return text
	case *code.Switch:
		return switchOf(s, in.InSwitch())
	case *code.Block:
		return statements(s.Body, in.InBlock(s)) + s.Name.Text + ":"
	case *code.Loop:
		return loopOf(s, in)
	case code.Break:
		if in.IsBlock(s.Name) {
			return "goto " + s.Name.Text
		}
		return strings.TrimSpace("break " + in.LabelFor(s))
	case code.Continue:
		return strings.TrimSpace("continue " + in.LabelFor(s))
	}
	return notation().SpellAsInC(s)
}

func switchOf(s *code.Switch, in code.Scope) string {
	text := "switch in[pos] {\n"
	if s.MayEnd {
		text = "switch peek(in, pos, end) {\n"
	}
	for _, c := range s.Cases {
		text += "case " + strings.Join(notation().SpellAll(c.Values()), ", ") + ":\n" + caseBody(c.Body, in)
	}
	if len(s.Default) > 0 {
		text += "default:\n" + caseBody(s.Default, in)
	}
	return text + "}"
}

// caseBody gives a label at the end of a case the statement that Go wants after it.
func caseBody(list []code.Stmt, in code.Scope) string {
	text := statements(list, in)
	if strings.HasSuffix(text, ":\n") {
		text += "break\n"
	}
	return text
}

func loopOf(s *code.Loop, in code.Scope) string {
	head := "for"
	if s.Count != nil {
		head += " range " + s.Count.Name
	} else if s.Cond != nil {
		head += " " + spell(s.Cond)
	}
	body := statements(s.Body, in.InLoop(s))
	if in.IsNamed(code.Break{Name: s.Name}) || in.IsNamed(code.Continue{Name: s.Name}) {
		head = s.Name.Text + ":\n" + head
	}
	return head + " {\n" + body + "}"
}
