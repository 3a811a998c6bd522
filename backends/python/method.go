package python

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/descent/code"
)

// What Python can compile in one function.
const maxLoops, maxIndent = 20, 99

// A method is a function of the plan, being printed.
//
// Python has no labels. A block is a loop that runs once. A jump out of several loops sets
// a flag, which is tested after each of them.
type method struct {
	unit       *unit
	name, rule string
	text       strings.Builder
	indent     int
	loops      []*code.Name    // those around the statement, the innermost last
	fields     map[string]bool // of the parser, which the method keeps in locals
	remarks    []string        // the characters that the next line spells as numbers
}

func (u *unit) method(f *descent.Func) string {
	_, rule, _ := strings.Cut(f.Name, "_")
	m := &method{unit: u, name: f.Name, rule: rule, indent: 1, fields: map[string]bool{}}
	m.suite(copyTails(f.Body))
	parameters := "pos: int"
	if f.Deep {
		parameters += ", depth: int"
	}
	head := comment("    #", f.Comment) + fmt.Sprintf("    def %s(self, %s) -> int:\n", f.Name, parameters)
	for _, field := range []string{"data", "end", "edits"} {
		if m.fields[field] {
			head += fmt.Sprintf("        %[1]s = self.%[1]s\n", field)
		}
	}
	return head + m.text.String()
}

func (m *method) field(name string) string {
	m.fields[name] = true
	return name
}

func (m *method) line(text string) {
	if remarks := slices.DeleteFunc(m.remarks, func(r string) bool { return r[0] != '\'' }); len(remarks) > 0 {
		text += "  # " + strings.Join(remarks, " ")
	}
	m.text.WriteString(strings.Repeat("    ", m.indent) + text + "\n")
	m.remarks = nil
	m.unit.tooDeep = m.unit.tooDeep || m.indent > maxIndent || len(m.loops) > maxLoops
}

func (m *method) indented(lines ...string) {
	m.indent++
	for _, text := range lines {
		m.line(text)
	}
	m.indent--
}

// suite prints an indented list.
func (m *method) suite(list []code.Stmt) {
	if len(list) == 0 {
		m.indented("pass")
	}
	m.indent++
	for len(list) > 0 {
		if m.scanOrLeave(list) {
			list = list[2:]
		} else {
			m.statement(list[0])
			list = list[1:]
		}
	}
	m.indent--
}

// scanOrLeave prints a scan and the jump after its failure, if the list starts with those.
func (m *method) scanOrLeave(list []code.Stmt) bool {
	set, _ := list[0].(code.Set)
	scan, isScan := set.Value.(*code.Scan)
	if !isScan || len(list) < 2 {
		return false
	}
	test, isIf := list[1].(*code.If)
	if !isIf || test.Cond != code.Apply(code.Pos, code.Equal, code.Fail) || len(test.Else) > 0 || code.Completes(test.Then) {
		return false
	}
	m.line("found = " + m.scan(scan))
	m.line("if found is None:")
	m.suite(test.Then)
	m.line("pos = found.end()")
	return true
}

func (m *method) statement(s code.Stmt) {
	switch s := s.(type) {
	case code.Let:
		m.line(s.Local.Name + " = " + m.spell(s.Value))
	case code.Set:
		if s.Var == code.Edits {
			m.line(fmt.Sprintf("del %s[%s:]", m.field("edits"), m.spell(s.Value)))
		} else {
			m.line("pos = " + m.spell(s.Value))
		}
	case code.Advance:
		m.line("pos += " + m.spell(s.By))
	case code.Do:
		m.line(m.spell(s.Call))
	case code.Enter:
		m.line("if depth == 0:")
		m.indented("return self.deeper(self." + m.name + ", pos)")
	case code.Return:
		m.line("return " + m.spell(s.Value))
	case *code.If:
		m.line("if " + m.spell(s.Cond) + ":")
		m.suite(s.Then)
		m.otherwise(s.Else)
	case *code.Switch:
		m.dispatch(s)
	case *code.Block:
		m.loop(s.Name, "while True:  # once", s.Body, code.Completes(s.Body))
	case *code.Loop:
		head := "while True:"
		if s.Count != nil {
			head = "for _ in range(" + s.Count.Name + "):"
		} else if s.Cond != nil {
			head = "while " + m.spell(s.Cond) + ":"
		}
		body := s.Body
		if n := len(body) - 1; n >= 0 && body[n] == (code.Continue{Name: s.Name}) {
			body = body[:n]
		}
		m.loop(s.Name, head, body, false)
	case code.Break, code.Continue:
		if keyword, target, flag := jumpOf(s); target == m.loops[len(m.loops)-1] {
			m.line(keyword)
		} else {
			m.line(flag + " = True")
			m.line("break")
		}
	default:
		panic(code.Unexpected(s))
	}
}

func (m *method) otherwise(list []code.Stmt) {
	if next := (&code.If{Else: list}).ElseIf(); next != nil {
		m.line("elif " + m.spell(next.Cond) + ":")
		m.suite(next.Then)
		m.otherwise(next.Else)
	} else if len(list) > 0 {
		m.line("else:")
		m.suite(list)
	}
}

func (m *method) dispatch(s *code.Switch) {
	ahead := m.spell(code.ByteAt(0))
	if s.MayEnd {
		ahead += " if pos < " + m.spell(code.End) + " else -1"
	}
	m.line("byte = " + ahead)
	keyword := "if"
	for _, c := range s.Cases {
		switch values := c.Values(); {
		case len(values) == 1:
			m.line(keyword + " byte == " + m.spell(values[0]) + ":")
		case s.MayEnd:
			m.line(keyword + " byte != -1 and " + membership("byte", c.Bytes) + ":")
		default:
			m.line(keyword + " " + membership("byte", c.Bytes) + ":")
		}
		m.suite(c.Body)
		keyword = "elif"
	}
	m.otherwise(s.Default)
}

// jumpOf returns the parts of a Break or Continue.
func jumpOf(s code.Stmt) (keyword string, target *code.Name, flag string) {
	if s, ok := s.(code.Continue); ok {
		return "continue", s.Name, "continue_" + s.Name.Text
	}
	target = s.(code.Break).Name
	return "break", target, "break_" + target.Text
}

// loop prints a loop, and passes on the jumps that go beyond it.
func (m *method) loop(name *code.Name, head string, body []code.Stmt, endsInBreak bool) {
	remarks := m.remarks
	m.remarks = nil
	var further []string   // the flags of jumps beyond the next loop out
	var ending []code.Stmt // the jumps of that loop
	for i, outer := range m.loops {
		for _, jump := range []code.Stmt{code.Break{Name: outer}, code.Continue{Name: outer}} {
			switch _, _, flag := jumpOf(jump); {
			case !code.Holds(body, jump):
			case i < len(m.loops)-1:
				further = append(further, flag)
			default:
				ending = append(ending, jump)
				m.line(flag + " = False")
			}
		}
	}
	m.loops, m.remarks = append(m.loops, name), remarks
	m.line(head)
	m.suite(body)
	if endsInBreak {
		m.indented("break")
	}
	m.loops = m.loops[:len(m.loops)-1]
	if len(further) > 0 {
		m.line("if " + strings.Join(further, " or ") + ":")
		m.indented("break")
	}
	for _, jump := range ending {
		keyword, _, flag := jumpOf(jump)
		m.line("if " + flag + ":")
		m.indented(keyword)
	}
}
