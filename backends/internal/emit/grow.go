package emit

import "github.com/neztrans/neztrans/nezir"

// WalkSteps visits each expression of p that yields folds for an OpGrow, down to
// the folds themselves. An expression is lifted if Reshape has moved it into
// another rule than that of its OpGrow.
func WalkSteps(p *nezir.Program, visit func(e *nezir.Expr, lifted bool)) {
	var walk func(e *nezir.Expr, lifted bool)
	walk = func(e *nezir.Expr, lifted bool) {
		if e.Edits&nezir.EditFold == 0 {
			return
		}
		visit(e, lifted)
		switch e.Op {
		case nezir.OpFold:
		case nezir.OpCall:
			walk(e.Rule.Body, true)
		default:
			for _, sub := range e.Sub {
				walk(sub, lifted)
			}
		}
	}
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpGrow {
				walk(e.Sub[0], false)
			}
		})
	}
}
