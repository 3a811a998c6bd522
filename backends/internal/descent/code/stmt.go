package code

import (
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// A Stmt is a statement.
type Stmt interface{ isStmt() }

// Let declares a local, for the statements after it in its list.
type Let struct {
	Local *Local
	Value Expr
}

// Set assigns to Pos or Edits.
type Set struct {
	Var   Var
	Value Expr
}

// Advance adds to Pos.
type Advance struct{ By Expr }

// Do runs a call.
type Do struct{ Call *Call }

// Enter starts a call that counts towards the nesting limit.
type Enter struct{}

// If runs one of two lists.
type If struct {
	Cond       Expr
	Then, Else []Stmt
}

// A Switch runs the case that has the byte at Pos, or else Default.
type Switch struct {
	MayEnd  bool // Pos may be at the end of the input, which leads to Default
	Cases   []Case
	Default []Stmt
}

// A Case is a branch of a Switch.
type Case struct {
	Bytes nezir.ByteSet
	Body  []Stmt
}

// A Name identifies a Block or a Loop. Text is unique in its function.
type Name struct{ Text string }

// A Block runs its body once. A Break leaves it early.
type Block struct {
	Name *Name
	Body []Stmt
}

// A Loop runs its body while Cond holds or, if that is nil, until a Break.
type Loop struct {
	Name *Name
	Cond Expr
	// Count, if not nil, is how often the body runs at most. The loop then has no Cond,
	// and may change the local.
	Count *Local
	Body  []Stmt
}

// Break leaves a Block or a Loop, which need not be the innermost.
type Break struct{ Name *Name }

// Continue starts the next turn of a Loop, which need not be the innermost.
type Continue struct{ Name *Name }

// Return ends the function.
type Return struct{ Value Expr }

// A Hole stands for statements that are written later. Simplify removes it.
type Hole struct{ Body []Stmt }

func (Let) isStmt()      {}
func (Set) isStmt()      {}
func (Advance) isStmt()  {}
func (Do) isStmt()       {}
func (Enter) isStmt()    {}
func (*If) isStmt()      {}
func (*Switch) isStmt()  {}
func (*Block) isStmt()   {}
func (*Loop) isStmt()    {}
func (Break) isStmt()    {}
func (Continue) isStmt() {}
func (Return) isStmt()   {}
func (*Hole) isStmt()    {}

// ElseIf returns the If that is all of s.Else, or nil.
func (s *If) ElseIf() *If {
	if len(s.Else) != 1 {
		return nil
	}
	next, _ := s.Else[0].(*If)
	return next
}

// lists returns the lists of statements directly inside s.
func lists(s Stmt) []*[]Stmt {
	switch s := s.(type) {
	case *If:
		return []*[]Stmt{&s.Then, &s.Else}
	case *Switch:
		var all []*[]Stmt
		for i := range s.Cases {
			all = append(all, &s.Cases[i].Body)
		}
		return append(all, &s.Default)
	case *Block:
		return []*[]Stmt{&s.Body}
	case *Loop:
		return []*[]Stmt{&s.Body}
	case *Hole:
		return []*[]Stmt{&s.Body}
	}
	return nil
}

// Walk visits each statement of a list, and all inside it.
func Walk(list []Stmt, visit func(Stmt)) {
	for _, s := range list {
		visit(s)
		for _, inner := range lists(s) {
			Walk(*inner, visit)
		}
	}
}

// WalkExprs visits each expression that the statements evaluate, and all inside it.
func WalkExprs(list []Stmt, visit func(Expr)) {
	Walk(list, func(s Stmt) {
		for _, e := range operands(s) {
			WalkExpr(e, visit)
		}
	})
}

func operands(s Stmt) []Expr {
	switch s := s.(type) {
	case Let:
		return []Expr{s.Value}
	case Set:
		return []Expr{s.Value}
	case Advance:
		return []Expr{Pos, s.By}
	case Do:
		return []Expr{s.Call}
	case Return:
		return []Expr{s.Value}
	case *If:
		return []Expr{s.Cond}
	case *Switch:
		if s.MayEnd {
			return []Expr{ByteAt(0), End}
		}
		return []Expr{ByteAt(0)}
	case *Loop:
		if s.Count != nil {
			return []Expr{s.Count}
		} else if s.Cond != nil {
			return []Expr{s.Cond}
		}
	}
	return nil
}

// Holds reports whether a jump stands anywhere in a list.
func Holds(list []Stmt, jump Stmt) bool {
	return slices.ContainsFunc(list, func(s Stmt) bool {
		return s == jump || slices.ContainsFunc(lists(s), func(inner *[]Stmt) bool { return Holds(*inner, jump) })
	})
}

// Completes reports whether control can reach the end of a list that has no dead code.
func Completes(list []Stmt) bool {
	if len(list) == 0 {
		return true
	}
	switch s := list[len(list)-1].(type) {
	case Break, Continue, Return:
		return false
	case *If, *Switch:
		return slices.ContainsFunc(lists(s), func(branch *[]Stmt) bool { return Completes(*branch) })
	case *Block:
		return Completes(s.Body) || Holds(s.Body, Break{s.Name})
	case *Loop:
		return s.Cond != nil || s.Count != nil || Holds(s.Body, Break{s.Name})
	}
	return true
}
