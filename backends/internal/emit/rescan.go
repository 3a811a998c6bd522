package emit

import "github.com/neztrans/neztrans/nezir"

// A LoopRewrite makes new rules out of a loop that may rescan. See [nezir.Rescan].
type LoopRewrite struct {
	nezir.Rescan
	program *nezir.Program
	names   *Scope
	turn    *nezir.Rule
}

// RewriteRescans returns a program in which no loop may rescan: each is replaced by
// what rewrite returns, which must match as Turn* does. With none, it returns p.
func RewriteRescans(p *nezir.Program, rewrite func(LoopRewrite) *nezir.Expr) *nezir.Program {
	if len(p.Rescans()) == 0 {
		return p
	}
	p = p.Reshape(nezir.Bounds{})
	names := NewScope()
	for _, r := range p.Rules {
		names.Claim(r.Name)
	}
	for _, rescan := range p.Rescans() { // found again, to point into the copy
		l := LoopRewrite{Rescan: rescan, program: p, names: names}
		l.turn = l.Define("turn", l.Loop.Sub[0])
		turns := rewrite(l)
		if l.Loop.Op == nezir.OpPlus {
			turns = l.Call(l.Define("turns", l.Apply(nezir.OpSeq, l.Turn(), turns)))
		}
		*l.Loop = *turns
	}
	return p.Reshape(nezir.Bounds{}) // for the facts
}

// Define adds a rule, named after the one that holds the loop.
func (l LoopRewrite) Define(purpose string, body *nezir.Expr) *nezir.Rule {
	name := l.names.Claim(Identifier(l.Rule.Name) + "_" + purpose)
	r := &nezir.Rule{Name: name, Offset: l.Loop.Offset, Index: len(l.program.Rules), Body: body}
	l.program.Rules = append(l.program.Rules, r)
	return r
}

// Turn returns a new expression for one turn of the loop.
func (l LoopRewrite) Turn() *nezir.Expr { return l.Call(l.turn) }

// Call returns a call of a rule.
func (l LoopRewrite) Call(r *nezir.Rule) *nezir.Expr {
	return &nezir.Expr{Op: nezir.OpCall, Offset: l.Loop.Offset, Rule: r}
}

// Apply returns an operator with its operands.
func (l LoopRewrite) Apply(op nezir.Op, operands ...*nezir.Expr) *nezir.Expr {
	return &nezir.Expr{Op: op, Offset: l.Loop.Offset, Sub: operands}
}

// MemoizeRescans makes loops linear on a machine whose stack is on the heap. What is
// left of a loop after each opener becomes a call with a memo, which a later run hits:
//
//	Rest = (!opener e)* (&opener e Rest)?
func MemoizeRescans(p *nezir.Program) *nezir.Program {
	return RewriteRescans(p, func(l LoopRewrite) *nezir.Expr {
		opener := func(predicate nezir.Op) *nezir.Expr {
			return l.Apply(predicate, &nezir.Expr{Op: nezir.OpSet, Offset: l.Loop.Offset, Set: l.Openers})
		}
		rest := l.Define("rest", nil)
		rest.Memo = true
		rest.Body = l.Apply(nezir.OpSeq,
			l.Apply(nezir.OpStar, l.Apply(nezir.OpSeq, opener(nezir.OpNot), l.Turn())),
			l.Apply(nezir.OpOption, l.Apply(nezir.OpSeq, opener(nezir.OpAnd), l.Turn(), l.Call(rest))))
		return l.Call(rest)
	})
}
