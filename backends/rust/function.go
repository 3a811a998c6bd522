package rust

import (
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

var variables = [...]code.Source{
	code.Pos: "pos", code.End: "end", code.Fail: "FAIL", code.Unknown: "UNKNOWN",
	code.Edits: "self.edits.len()", code.Symbols: "self.symbols.stack.len()", code.Work: "self.memo.work",
}

// asciiTests are the methods that clippy wants in place of their ranges.
var asciiTests = map[[2]byte]string{{'0', '9'}: "is_ascii_digit", {'a', 'z'}: "is_ascii_lowercase", {'A', 'Z'}: "is_ascii_uppercase"}

func notation() code.Notation { return code.Notation{And: "&&", Or: "||", Not: "!", Lower: lower} }

func spell(e code.Expr) string { return notation().Spell(e) }

func lower(e code.Expr) code.Expr {
	switch e := e.(type) {
	case code.Var:
		return variables[e]
	case code.Byte:
		return code.Source(byteLiteral(byte(e)))
	case code.Text:
		return code.Source(byteString(string(e)))
	case code.SymbolKind:
		return code.Source("SymbolKind::" + emit.Pascal(strings.TrimSuffix(string(e), "Symbol")))
	case code.Tag:
		return optional(e.ID)
	case code.Label:
		return optional(e.ID)
	case code.Chars:
		return code.Source(e.ID)
	case code.ByteAt:
		return code.Sourcef("input[%s]", spell(e.Offset()))
	case code.InRange:
		if method := asciiTests[[2]byte{e.Lo, e.Hi}]; method != "" {
			return code.Sourcef("%s.%s()", spell(e.At), method)
		}
		return code.Sourcef("matches!(%s, %s)", spell(e.At), pattern(nezir.ByteRange{Lo: e.Lo, Hi: e.Hi}.Set()))
	case code.InSet:
		return e.BitTest("CLASSES[%d][input[pos] as usize]")
	case code.LookingAt:
		return code.Sourcef("input[pos..].starts_with(%s)", byteString(string(e)))
	case *code.Call:
		return code.Sourcef("self.%s(%s)", snake(string(e.Routine)), strings.Join(notation().SpellAll(e.Args), ", "))
	case code.RuleCall:
		if e.Deep {
			return code.Sourcef("self.%s(pos)?", e.Name)
		}
		return code.Sourcef("self.%s(pos)", e.Name)
	}
	return code.LowerAsInC(e)
}

func optional(id string) code.Source {
	if id == "" {
		return "None"
	}
	return code.Sourcef("Some(%s)", id)
}

func pattern(set nezir.ByteSet) string {
	var parts []string
	for _, r := range set.Ranges() {
		part := byteLiteral(r.Lo)
		if r.Hi > r.Lo {
			part += "..=" + byteLiteral(r.Hi)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " | ")
}

// nested spells a value as a result of the type Nested.
func nested(value string) string {
	if call, isNested := strings.CutSuffix(value, "?"); isNested {
		return call
	}
	return "Ok(" + value + ")"
}

// A scope is what encloses a statement.
type scope struct {
	deep bool // the function returns a Nested
	last bool // nothing follows, so the value of the statement is that of the function
	// loop is where a jump with no label goes. Inside a labelled block, each jump needs one.
	loop     *code.Name
	labelled map[*code.Name]bool
}

// function spells a rule's method. It declares only the variables that the body uses, since
// rustc warns of any other.
func function(f *descent.Func) string {
	parameter, result := "pos", "usize"
	var readsPos, readsEnd bool
	code.WalkExprs(f.Body, func(e code.Expr) {
		switch e.(type) {
		case code.RuleCall, code.ByteAt, code.InRange, code.InSet, code.LookingAt:
			readsPos = true
		}
		readsPos = readsPos || e == code.Pos
		if test, ok := e.(code.Binary); ok { // a switch names End too, and does without it
			readsEnd = readsEnd || test.X == code.End || test.Y == code.End
		}
	})
	if !readsPos && !f.Deep {
		parameter = "_pos"
	}
	code.Walk(f.Body, func(s code.Stmt) {
		set, isSet := s.(code.Set)
		if _, advances := s.(code.Advance); advances || isSet && set.Var == code.Pos {
			parameter = "mut pos"
		}
		readsEnd = readsEnd || set.Value == code.End || s == code.Return{Value: code.End}
	})
	if f.Deep {
		result = "Nested"
	}
	var head string
	switch {
	case f.Input && readsEnd:
		head = "let (input, end) = (self.input, self.input.len());\n"
	case f.Input:
		head = "let input = self.input;\n"
	case readsEnd:
		head = "let end = self.input.len();\n"
	}
	body := statements(f.Body, scope{deep: f.Deep, last: true, labelled: map[*code.Name]bool{}})
	return emit.Comment("//", f.Comment...) + fmt.Sprintf("fn %s(&mut self, %s: usize) -> %s %s\n", f.Name, parameter, result, braces(head+body))
}

// braces indents whole lines, and puts them in a block.
func braces(lines string) string {
	if lines == "" {
		return "{}"
	}
	var b strings.Builder
	for line := range strings.Lines(lines) {
		if line != "\n" {
			b.WriteString("    ")
		}
		b.WriteString(line)
	}
	return "{\n" + b.String() + "}"
}

func statements(list []code.Stmt, in scope) string {
	var b strings.Builder
	last := in.last
	for i, s := range list {
		in.last = last && i == len(list)-1
		b.WriteString(statement(s, in) + "\n")
	}
	return b.String()
}

func statement(s code.Stmt, in scope) string {
	switch s := s.(type) {
	case code.Let:
		return "let " + s.Local.Name + " = " + spell(s.Value) + ";"
	case code.Set:
		if s.Var == code.Edits {
			return "self.edits.truncate(" + spell(s.Value) + ");"
		}
		return "pos = " + spell(s.Value) + ";"
	case code.Advance:
		return "pos += " + spell(s.By) + ";"
	case code.Do:
		return spell(s.Call) + ";"
	case code.Enter:
		return "self.enter(pos)?;"
	case code.Return:
		value := spell(s.Value)
		if in.deep {
			value = nested(value)
		}
		if in.last {
			return value
		}
		return "return " + value + ";"
	case *code.If:
		text := "if " + spell(s.Cond) + " " + braces(statements(s.Then, in))
		if next := s.ElseIf(); next != nil {
			return text + " else " + statement(next, in)
		} else if len(s.Else) > 0 {
			return text + " else " + braces(statements(s.Else, in))
		}
		return text
	case *code.Switch:
		return match(s, in)
	case *code.Block:
		in.loop, in.last = nil, false
		return label(s.Name) + ": " + braces(statements(s.Body, in))
	case *code.Loop:
		return loop(s, in)
	case code.Break:
		return in.jump("break", s.Name)
	case code.Continue:
		return in.jump("continue", s.Name)
	}
	panic(code.Unexpected(s))
}

// label spells the name of a block or a loop. Of the plan's names, only "loop" is a keyword.
func label(name *code.Name) string { return "'" + strings.Replace(name.Text, "loop", "repeat", 1) }

func (in scope) jump(keyword string, to *code.Name) string {
	if to == in.loop {
		return keyword + ";"
	}
	in.labelled[to] = true
	return keyword + " " + label(to) + ";"
}

func match(s *code.Switch, in scope) string {
	subject, arm := "input[pos]", "%s => %s\n"
	if s.MayEnd {
		subject, arm = "input.get(pos)", "Some(%s) => %s\n"
	}
	var arms strings.Builder
	for _, c := range s.Cases {
		fmt.Fprintf(&arms, arm, pattern(c.Bytes), armBody(c.Body, in))
	}
	return "match " + subject + " " + braces(arms.String()+"_ => "+armBody(s.Default, in)+"\n")
}

func armBody(list []code.Stmt, in scope) string {
	text := statements(list, in)
	if strings.Count(text, "\n") == 1 {
		return strings.TrimRight(text, ";\n") + ","
	}
	return braces(text)
}

func loop(s *code.Loop, in scope) string {
	head := "loop "
	if s.Count != nil {
		head = "for _ in 0.." + s.Count.Name + " "
	} else if s.Cond != nil {
		head = "while " + spell(s.Cond) + " "
	}
	in.loop, in.last = s.Name, false
	body := statements(s.Body, in)
	if in.labelled[s.Name] {
		head = label(s.Name) + ": " + head
	}
	return head + braces(body)
}
