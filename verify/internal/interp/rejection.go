package interp

import (
	"slices"

	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// A trace is the farthest offset that a run has reached outside predicates and
// tokens, and what it expected there.
type trace struct {
	offset int
	items  []string
}

// note records that the run has come to the offset of s and, unless it is "",
// that item was expected there.
func (m *matcher) note(s state, item string) {
	if s.quiet || s.pos < m.farthest.offset {
		return
	}
	if s.pos > m.farthest.offset {
		m.farthest = trace{offset: s.pos}
	}
	if item != "" && s.name != nil && s.namedAt == s.pos {
		item = s.name.Expected()
	}
	if item != "" && !slices.Contains(m.farthest.items, item) {
		m.farthest.items = append(m.farthest.items, item)
	}
}

// inside returns the state in which the parts of e run.
func inside(e *nezir.Expr, s state) state {
	switch e.Op {
	case nezir.OpAnd, nezir.OpNot, nezir.OpToken, nezir.OpIs, nezir.OpIsa, nezir.OpScan:
		s.quiet = true
	case nezir.OpName:
		if s.name == nil || s.namedAt != s.pos {
			s.name, s.namedAt = e, s.pos
		}
	}
	return s
}

// expectedOf returns what e expected, given that it failed in the state s.
func expectedOf(e *nezir.Expr, s state) string {
	switch e.Op {
	case nezir.OpIs, nezir.OpMatch:
		if text, exists := s.symbols.latest(e.Table); exists {
			return rejection.Symbol([]byte(text))
		}
	case nezir.OpIsa:
		return rejection.Escape("a known "+e.Table.Name, "")
	case nezir.OpScan:
		return "a count"
	}
	return e.Expected()
}

func (m *matcher) failure(layout []string) *tree.Failure {
	f := &tree.Failure{Kind: tree.Syntax, Offset: m.farthest.offset}
	f.Line, f.Column = source.Position(m.input, f.Offset)
	f.Expected, f.Found, f.Message = rejection.Describe(m.input, f.Offset, m.farthest.items, layout)
	return f
}
