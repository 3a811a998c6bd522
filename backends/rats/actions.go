package rats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// The operators on trees and symbols become Java. Symbols change as the parser
// goes; edits are expressions that the alternative's last action evaluates.
//
// NezModule.java lists the forms of all code that can affect a match, and has to
// change with them.

// addWithSpan appends e. It returns its start and end offsets as Java arguments, and its edits.
func (s *sequence) addWithSpan(e *nezir.Expr) (span string, edits []string) {
	start := s.offset("start")
	edits = s.add(e)
	return start + ", " + s.offset("end"), edits
}

// treeOperator appends the operand of e, if any, and returns the Java for its edit.
func (s *sequence) treeOperator(e *nezir.Expr) string {
	build := func(method string, args ...string) string {
		span, edits := s.addWithSpan(e.Sub[0])
		return "tree." + method + "(" + strings.Join(slices.Concat(args, []string{span}, edits), ", ") + ")"
	}
	switch e.Op {
	case nezir.OpTag:
		return "tree.tag(" + s.m.bytes(e.Tag) + ")"
	case nezir.OpReplace:
		return "tree.replace(" + s.m.bytes(e.Text) + ")"
	case nezir.OpNode:
		return build("node", s.m.bytes(e.Tag))
	case nezir.OpFold:
		return build("fold", s.m.bytes(e.Label), s.m.bytes(e.Tag))
	case nezir.OpResolve:
		return build("resolve")
	case nezir.OpGrow:
		start := s.offset("start")
		return "tree.grow(" + strings.Join(slices.Concat([]string{start}, s.add(e.Sub[0])), ", ") + ")"
	case nezir.OpLink:
		var label string
		if e.Label != "" {
			label = s.m.bytes(e.Label) + ", "
		}
		if !e.Sub[0].SureNode {
			return "tree.link(" + label + build("resolve") + ")"
		}
		s.link = e
		child := join(s.add(e.Sub[0]))
		s.link = nil
		return "tree.link(" + label + child + ")"
	}
	panic(emit.Unexpected(e))
}

// symbolOperator appends e, and returns the edits of its operand.
func (s *sequence) symbolOperator(e *nezir.Expr) (edits []string) {
	var table string
	if e.Table != nil {
		table = s.m.tables[e.Table.Index]
	}
	// In Rats!, difference(start, end) is the text between two offsets.
	switch e.Op {
	case nezir.OpExists:
		s.predicate("symbols.latest(" + table + ") != null")
		return nil
	case nezir.OpExistsText:
		s.predicate("symbols.contains(" + table + ", " + s.m.bytes(e.Text) + ")")
		return nil
	case nezir.OpBlock, nezir.OpLocal:
		return s.scope(e, table)
	case nezir.OpSymbol:
		span, edits := s.addWithSpan(e.Sub[0])
		s.action("symbols = symbols.push(" + table + ", difference(" + span + "))")
		return edits
	case nezir.OpIsa:
		span, edits := s.addWithSpan(e.Sub[0])
		s.predicate("symbols.contains(" + table + ", difference(" + span + "))")
		return edits
	case nezir.OpScan:
		return s.scan(e)
	}
	panic(emit.Unexpected(e))
}

// compareWithLatest appends an OpIs, and returns the edits of its operand.
func (s *sequence) compareWithLatest(e *nezir.Expr) []string {
	s.needsUndo = s.needsUndo || emit.MustRestore(e)
	span, edits := s.addWithSpan(e.Sub[0])
	s.predicate("difference(" + span + ").equals(symbols.latest(" + s.m.tables[e.Table.Index] + "))")
	return edits
}

// scan appends the operand of e, and a predicate that pushes its text as a count.
func (s *sequence) scan(e *nezir.Expr) []string {
	span, edits := s.addWithSpan(e.Sub[0])
	if e.N == 0 {
		s.m.uses["decimal"] = true
		s.predicate("scan(" + span + ")")
	} else {
		s.m.uses["masked"] = true
		s.predicate(fmt.Sprintf("scan(%#xL, %s)", e.N, span))
	}
	return edits
}

// scope appends a block, or a local for the table.
func (s *sequence) scope(e *nezir.Expr, table string) []string {
	if !s.m.uses["symbols"] {
		return s.add(e.Sub[0])
	}
	outer := s.outerVariable("outer")
	s.action("final " + s.m.class("Symbols") + " " + outer + " = symbols")
	if e.Op == nezir.OpLocal {
		s.m.uses["local"] = true
		s.action("symbols = symbols.hide(" + table + ")")
	}
	edits := s.add(e.Sub[0])
	s.action("symbols = " + outer)
	return edits
}

// join returns one Java expression for the edits.
func join(edits []string) string {
	switch len(edits) {
	case 0:
		return "null"
	case 1:
		return edits[0]
	}
	return "tree.join(" + strings.Join(edits, ", ") + ")"
}

// finish makes the edits the value of the alternative.
func (s *sequence) finish(edits []string) {
	if !s.p.hasValue {
		return
	}
	value := join(edits)
	if i := slices.IndexFunc(s.items, func(it item) bool { return it.isEdit && it.variable == value }); i >= 0 {
		s.items[i].variable = "yyValue"
	} else {
		s.action("yyValue = " + value)
	}
}
