package descent

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// shareWordEnds returns a copy of p in which each word end is a call of a rule
// that all equal ones share. A word end is !class, for a big class, with the
// layout after it. It takes much code, and a template repeats it after every
// keyword. The new rules get their facts from the next Reshape.
func shareWordEnds(p *nezir.Program) *nezir.Program {
	tables := emit.CharTablesOf(p)
	if !slices.ContainsFunc(tables.All, isBig) {
		return p
	}
	p = p.Reshape(nezir.Bounds{})
	tables = emit.CharTablesOf(p)
	shared := map[string]*nezir.Rule{}
	var visit func(e *nezir.Expr)
	visit = func(e *nezir.Expr) {
		for i := 0; i < len(e.Sub); i++ {
			class := refusedClass(e.Sub[i])
			if e.Op != nezir.OpSeq || class == nil || !isBig(tables.Of(class)) {
				visit(e.Sub[i])
				continue
			}
			table, end := tables.Of(class), i+1
			key := fmt.Sprint(table.Index, class.Set, e.Sub[i])
			for ; end < len(e.Sub) && isLayout(e.Sub[end]); end++ {
				key += fmt.Sprint(" ", e.Sub[end].Rule.Index)
			}
			if shared[key] == nil {
				body := e.Sub[i]
				if end > i+1 {
					body = &nezir.Expr{Op: nezir.OpSeq, Offset: body.Offset, Sub: slices.Clone(e.Sub[i:end])}
				}
				shared[key] = &nezir.Rule{Name: fmt.Sprint("WordEnd", len(shared)+1), Offset: body.Offset, Index: len(p.Rules), Body: body}
				p.Rules = append(p.Rules, shared[key])
			}
			e.Sub = slices.Replace(e.Sub, i, end, &nezir.Expr{Op: nezir.OpCall, Offset: e.Sub[i].Offset, Rule: shared[key]})
		}
	}
	for _, r := range p.Rules {
		visit(r.Body)
	}
	return p
}

// refusedClass returns the class of an e that is !class, through any calls, or nil.
func refusedClass(e *nezir.Expr) *nezir.Expr {
	if e.Op != nezir.OpNot {
		return nil
	}
	e = e.Sub[0]
	for e.Op == nezir.OpCall {
		e = e.Rule.Body
	}
	if e.Op != nezir.OpClass {
		return nil
	}
	return e
}

func isLayout(e *nezir.Expr) bool { return e.Op == nezir.OpCall && e.Infallible && e.Edits == 0 }
