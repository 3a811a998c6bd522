package python

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// quoted spells a str. Go's escapes are also Python's.
func quoted(text string) string { return strconv.Quote(strings.ToValidUTF8(text, "\uFFFD")) }

func quotedBytes(text string) string {
	return `b"` + emit.Escaper{Signs: `"`, Numeric: `\x%02x`}.Text(text) + `"`
}

var capital = regexp.MustCompile(`[A-Z]`)

// snake turns skipChar into skip_char.
func snake[S ~string](name S) string {
	return strings.ToLower(capital.ReplaceAllString(string(name), "_$0"))
}

func (m *method) spell(e code.Expr) string {
	return code.Notation{And: "and", Or: "or", Not: "not ", Lower: m.lower}.Spell(m.withNotIn(e))
}

// withNotIn spells the tests of sets in a condition, whose opposite has an operator of its own.
func (m *method) withNotIn(e code.Expr) code.Expr {
	switch e := e.(type) {
	case code.Binary:
		return code.Apply(m.withNotIn(e.X), e.Op, m.withNotIn(e.Y))
	case code.Not:
		if test, ok := e.X.(code.InSet); ok {
			return code.InSet{Set: test.Set.Complement()}
		}
	}
	return e
}

var variables = [...]code.Source{
	code.Pos: "pos", code.Fail: "-1", code.Unknown: "-2", code.Symbols: "len(self.symbols.stack)", code.Work: "self.memo.work",
}

func (m *method) lower(e code.Expr) code.Expr {
	switch e := e.(type) {
	case code.Var:
		switch e {
		case code.End:
			return code.Source(m.field("end"))
		case code.Edits:
			return code.Sourcef("len(%s)", m.field("edits"))
		}
		return variables[e]
	case code.Byte:
		m.remarks = append(m.remarks, e.Quoted())
		return code.Sourcef("0x%02X", byte(e))
	case code.Text:
		return code.Source(quotedBytes(string(e)))
	case code.SymbolKind:
		return code.Source("_" + strings.ToUpper(snake(e)))
	case code.Tag:
		return code.Source(quoted(e.Text))
	case code.Label:
		return code.Source(quoted(e.Text))
	case code.Replacement:
		return code.Text(e.Text)
	case code.Chars:
		return code.Source(e.ID)
	case code.ByteAt:
		return code.Sourcef("%s[%s]", m.field("data"), m.spell(e.Offset()))
	case code.InRange:
		return code.Sourcef("%s <= %s <= %s", m.spell(code.Byte(e.Lo)), m.spell(e.At), m.spell(code.Byte(e.Hi)))
	case code.InSet:
		return code.Source(membership(m.spell(code.ByteAt(0)), e.Set))
	case code.LookingAt:
		return code.Sourcef("%s.startswith(%s, pos)", m.field("data"), quotedBytes(string(e)))
	case *code.Call:
		return code.Source(m.call(e))
	case code.RuleCall:
		if e.Deep {
			return code.Sourcef("self.%s(pos, depth - 1)", e.Name)
		}
		return code.Sourcef("self.%s(pos)", e.Name)
	case *code.Scan:
		if e.Infallible {
			return code.Source(m.scan(e) + ".end()")
		}
		return code.Sourcef("found.end() if (found := %s) else -1", m.scan(e))
	}
	return code.LowerAsInC(e)
}

func membership(value string, set nezir.ByteSet) string {
	if set.Len() > 128 {
		return value + " not in " + quotedBytes(string(emit.Members(set.Complement())))
	}
	return value + " in " + quotedBytes(string(emit.Members(set)))
}

// scan returns the call of a pattern, which gives a match or None.
func (m *method) scan(s *code.Scan) string {
	name := m.rule
	if s.Items[0].Op == nezir.OpCall && len(s.Items) == 1 {
		name = emit.Identifier(s.Items[0].Rule.Name)
	}
	return fmt.Sprintf("%s(%s, pos)", m.unit.pattern(name, s), m.field("data"))
}

func (m *method) call(c *code.Call) string {
	var list []string
	for _, arg := range c.Args {
		list = append(list, m.spell(arg))
	}
	name, args := snake(c.Routine), strings.Join(list, ", ")
	switch c.Routine {
	case code.Caseless, code.SkipChar:
		return fmt.Sprintf("_%s(%s, %s)", name, m.field("data"), args)
	case code.Leaf:
		return fmt.Sprintf("%s.append(_leaf(%s, %s))", m.field("edits"), m.field("data"), args)
	case code.Build, code.Branch, code.Fold, code.FoldFrom, code.Resolve:
		return fmt.Sprintf("_%s(%s, %s, %s)", name, m.field("edits"), m.field("data"), args)
	case code.Grow:
		return fmt.Sprintf("_grow(%s, %s)", m.field("edits"), args)
	case code.FoldLater:
		return fmt.Sprintf("%[1]s[-1] = (%[1]s[-1], %[2]s)", m.field("edits"), args)
	case code.Attach:
		return fmt.Sprintf("%s[-1].label = %s", m.field("edits"), args)
	case code.Retag, code.Replace:
		return fmt.Sprintf("%s.append(%s)", m.field("edits"), args)
	case code.Recall, code.Remember:
		return fmt.Sprintf("self.memo.%s(%s)", name, args)
	case code.Declare, code.Unwind, code.Exists, code.ExistsText, code.IsLatest, code.IsKnown, code.SkipLatest,
		code.LatestCount, code.DecimalCount, code.MaskedCount, code.SymbolState:
		return fmt.Sprintf("self.symbols.%s(%s)", name, args)
	}
	panic(code.Unexpected(c))
}
