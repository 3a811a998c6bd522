package js

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
)

func identifier(kind, name string) string {
	switch kind {
	case "Op":
		return "Op." + strings.ToLower(name[:1]) + name[1:]
	case "Parse", "Match":
		return strings.ToLower(kind) + "_" + name
	}
	return strings.ToUpper(kind) + "_" + name
}

var (
	variables = [...]code.Source{
		code.Pos: "pos", code.End: "end", code.Fail: "FAIL", code.Unknown: "UNKNOWN",
		code.Edits: "top", code.Symbols: "height", code.Work: "work",
	}
	symbolKinds = map[code.SymbolKind]code.Source{
		code.Barrier: "BARRIER", code.PlainSymbol: "PLAIN_SYMBOL", code.IndexedSymbol: "INDEXED_SYMBOL", code.CountSymbol: "COUNT_SYMBOL",
	}
)

// A printer spells functions, and notes in uses the constants and the parts of the runtime that they name.
type printer struct{ uses map[string]bool }

func (p printer) notation() code.Notation {
	return code.Notation{And: "&&", Or: "||", Not: "!", Equal: "===", NotEqual: "!==", Lower: p.lower}
}

func (p printer) spell(e code.Expr) string { return p.notation().Spell(e) }

func (p printer) named(id string) code.Source {
	p.uses[id] = true
	return code.Source(id)
}

// longestUnrolled is the length up to which a literal is compared in place.
const longestUnrolled = 2

func (p printer) lower(e code.Expr) code.Expr {
	switch e := e.(type) {
	case code.Var:
		return variables[e]
	case code.Byte:
		if e > ' ' && e <= '~' {
			return code.Sourcef("0x%02x /* %c */", byte(e), byte(e))
		}
		return code.Sourcef("0x%02x", byte(e))
	case code.Mask:
		return code.Sourcef("%#xn", uint64(e))
	case code.Text:
		return code.Source(ecma.QuoteBytes(string(e)))
	case code.SymbolKind:
		return p.named(string(symbolKinds[e]))
	case code.Tag:
		return p.named(cmp.Or(e.ID, "0"))
	case code.Label:
		return p.named(cmp.Or(e.ID, "0"))
	case code.Chars:
		return code.Source(e.ID)
	case code.ByteAt:
		return code.Sourcef("bytes[%s]", p.spell(e.Offset()))
	case code.InSet:
		p.uses[classesID(e.Number/8)] = true
		return e.BitTest("CLASSES_%d[bytes[pos]]")
	case code.LookingAt:
		if len(e) > longestUnrolled {
			return code.Both(e.Fits(), code.Sourcef("%s(bytes, pos, %s)", p.named("lookingAt"), ecma.QuoteBytes(string(e))))
		}
		test := e.Fits()
		for i := range len(e) {
			test = code.Both(test, code.Apply(code.ByteAt(i), code.Equal, code.Byte(e[i])))
		}
		return test
	case *code.Call:
		args := e.Args
		if e.Routine == code.MaskedCount {
			args = args[:len(args)-1] // the runtime finds the shift in the mask
		}
		return code.Sourcef("%s(%s)", e.Routine, strings.Join(p.notation().SpellAll(args), ", "))
	case code.RuleCall:
		if e.Deep {
			return code.Source(e.Name + "(pos, depth - 1)")
		}
		return code.Source(e.Name + "(pos)")
	}
	return code.LowerAsInC(e)
}

func classesID(table int) string { return fmt.Sprint("CLASSES_", table) }

func (p printer) function(f *descent.Func) string {
	kind, parameters := "Rule", "pos"
	if f.Deep {
		kind, parameters = "DeepRule", "pos, depth"
	}
	var head string
	if f.Input {
		head += "const bytes = input;\n"
	}
	if f.End {
		head += "const end = input.length;\n"
	}
	if len(f.Locals) > 0 {
		head += "let " + strings.Join(f.Locals, ", ") + ";\n"
	}
	body := head + p.statements(f.Body, code.NewScope())
	return fmt.Sprintf("%s/** @type {%s} */\nfunction %s(%s) %s\n", comment(f.Comment), kind, f.Name, parameters, braced(body))
}

func indented(lines string) string {
	var b strings.Builder
	for line := range strings.Lines(lines) {
		b.WriteString("  " + line)
	}
	return b.String()
}

func braced(lines string) string { return "{\n" + indented(lines) + "}" }

func (p printer) statements(list []code.Stmt, in code.Scope) string {
	var b strings.Builder
	for _, s := range list {
		b.WriteString(p.statement(s, in) + "\n")
	}
	return b.String()
}

// body spells what follows the head of an if or a loop.
func (p printer) body(list []code.Stmt, in code.Scope) string {
	text := p.statements(list, in)
	if strings.Count(text, "\n") == 1 && !strings.HasPrefix(text, "if ") {
		return strings.TrimSuffix(text, "\n")
	}
	return braced(text)
}

func (p printer) statement(s code.Stmt, in code.Scope) string {
	switch s := s.(type) {
	case code.Enter:
		return "if (depth === 0) throw tooDeep(pos);"
	case *code.If:
		if len(s.Else) == 0 {
			return "if (" + p.spell(s.Cond) + ") " + p.body(s.Then, in)
		}
		return p.ifElse(s, in)
	case *code.Switch:
		return p.switchOf(s, in.InSwitch())
	case *code.Block:
		return s.Name.Text + ": " + braced(p.statements(s.Body, in.InBlock(s)))
	case *code.Loop:
		return p.loopOf(s, in)
	case code.Break:
		return strings.TrimSpace("break "+in.LabelFor(s)) + ";"
	case code.Continue:
		return strings.TrimSpace("continue "+in.LabelFor(s)) + ";"
	}
	return p.notation().SpellAsInC(s) + ";"
}

func (p printer) ifElse(s *code.If, in code.Scope) string {
	text := "if (" + p.spell(s.Cond) + ") " + braced(p.statements(s.Then, in))
	if next := s.ElseIf(); next != nil {
		return text + " else " + p.ifElse(next, in)
	} else if len(s.Else) > 0 {
		return text + " else " + braced(p.statements(s.Else, in))
	}
	return text
}

func (p printer) switchOf(s *code.Switch, in code.Scope) string {
	subject, cases := "bytes[pos]", ""
	if s.MayEnd {
		subject = "pos < end ? bytes[pos] : FAIL"
	}
	for _, c := range s.Cases {
		var labels []string
		for _, b := range emit.Members(c.Bytes) {
			labels = append(labels, fmt.Sprintf("case 0x%02x:", b))
		}
		body := p.statements(c.Body, in)
		if code.Completes(c.Body) {
			body += "break;\n"
		}
		cases += emit.Filler{Space: " ", Break: "\n", Width: 100}.Fill(labels, 0) + " " + emit.Comment("//", c.Bytes.String()) + indented(body)
	}
	if len(s.Default) > 0 {
		cases += "default:\n" + indented(p.statements(s.Default, in))
	}
	return "switch (" + subject + ") " + braced(cases)
}

func (p printer) loopOf(s *code.Loop, in code.Scope) string {
	head := "for (;;) "
	if s.Count != nil {
		head = fmt.Sprintf("for (; %[1]s > 0; %[1]s--) ", s.Count.Name)
	} else if s.Cond != nil {
		head = "while (" + p.spell(s.Cond) + ") "
	}
	body := p.body(s.Body, in.InLoop(s))
	if in.IsNamed(code.Break{Name: s.Name}) || in.IsNamed(code.Continue{Name: s.Name}) {
		head = s.Name.Text + ": " + head
	}
	return head + body
}
