package pegjs

import (
	"fmt"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// withSavedSymbols saves the state of the symbols, matches p, which is a part of e, and
// ends with the given helper. If p fails, it puts the symbols back.
func (t *translator) withSavedSymbols(p fragment, e *nezir.Expr, end string) *expr {
	return choice(t.valued(p.between([]*expr{helper("_Save")}, helper(end)), e), helper("_Undo"))
}

// undoable returns p, an iteration of a loop, saving the symbols if it can fail after a write.
func (t *translator) undoable(p fragment, loop *nezir.Expr) *expr {
	if loop.Sub[0].Writes != 0 {
		return t.withSavedSymbols(p, loop, "_Keep")
	}
	return t.valued(p, loop)
}

// here gives the current offset a label.
func here(label string) []*expr { return []*expr{wrap(kindLabeled, label, helper("_Here"))} }

// symbols translates the operators on symbols and counts.
func (t *translator) symbols(e *nezir.Expr, at usage) fragment {
	test := func(function string, args ...string) *expr {
		args = append([]string{t.tables[e.Table.Index]}, args...)
		return predicate(t.invoke(function, args...))
	}
	// checked runs the operand, and then tests its text.
	checked := func(function string, args ...string) fragment {
		from := t.label("from")
		return t.fragment(e.Sub[0], at).between(here(from), test(function, append([]string{from}, args...)...))
	}
	inner := usage{inNode: at.inNode}
	var p fragment
	switch e.Op {
	case nezir.OpMatch:
		p = plain(test("matchLatest"))
	case nezir.OpExists:
		p = plain(test("hasAny"))
	case nezir.OpExistsText:
		p = plain(test("hasSymbol", quoteBytes(e.Text)))
	case nezir.OpSymbol:
		p = checked("addSymbol")
	case nezir.OpIs:
		if !t.comparing[e] {
			return t.comparison(e, at)
		}
		p = checked("isLatest")
	case nezir.OpIsa:
		p = checked("isKnown")
	case nezir.OpScan:
		if e.N == 0 {
			p = checked("scanDecimal")
		} else {
			p = checked("scanBits", fmt.Sprintf("0b%bn", e.N))
		}
	case nezir.OpRepeat:
		iteration := t.items(e.Sub[0], inner).between([]*expr{helper("_BeginIteration")}, helper("_EndIteration"))
		loop := wrap(kindSuffix, "*", t.undoable(iteration, e))
		p = t.named(loop, e, at).between([]*expr{test("beginLoop")}, helper("_EndLoop"))
	case nezir.OpBlock:
		return t.named(t.withSavedSymbols(t.items(e.Sub[0], inner), e, "_Restore"), e, at)
	case nezir.OpLocal:
		return t.named(t.withSavedSymbols(t.items(e.Sub[0], inner).between([]*expr{test("hideSymbols")}), e, "_Restore"), e, at)
	default:
		panic(emit.Unexpected(e))
	}
	if emit.MustRestore(e) {
		return t.named(t.withSavedSymbols(p, e, "_Keep"), e, at)
	}
	return p
}

// comparison translates <is> as a token that expects nothing, and an alternative
// that notes the latest symbol at its start.
func (t *translator) comparison(e *nezir.Expr, at usage) fragment {
	r := t.shared(e.String(), func() string { return t.scope.Claim("Same" + emit.Pascal(emit.Identifier(e.Table.Name))) }, func(r *rule) {
		t.comparing[e] = true
		t.define(r, &nezir.Expr{Op: nezir.OpToken, Sub: []*nezir.Expr{e}})
	})
	miss := sequence(predicate(t.invoke("failExpectingLatest", t.tables[e.Table.Index])), terminal("."))
	return t.called(choice(call(r), miss), e, at)
}
