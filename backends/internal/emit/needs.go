package emit

import "github.com/neztrans/neztrans/nezir"

// Needs says which parts of a runtime a program uses.
type Needs struct {
	ops        map[nezir.Op]bool
	Symbols    bool // any table, counts included
	Search     bool // a table that wants an index
	Memo       bool
	SymbolMemo bool // a memo on a rule that reads or writes symbols
}

// NeedsOf surveys p.
func NeedsOf(p *nezir.Program) Needs {
	n := Needs{ops: map[nezir.Op]bool{}, Symbols: len(p.Tables) > 0}
	for _, t := range p.Tables {
		n.Search = n.Search || t.Searched
	}
	for _, r := range p.Rules {
		n.Memo = n.Memo || r.Memo
		n.SymbolMemo = n.SymbolMemo || r.Memo && TouchesSymbols(r.Body)
		r.Body.Walk(func(e *nezir.Expr) { n.ops[e.Op] = true })
	}
	return n
}

// Uses reports whether the program holds any of the operators.
func (n Needs) Uses(ops ...nezir.Op) bool {
	for _, op := range ops {
		if n.ops[op] {
			return true
		}
	}
	return false
}

// TouchesSymbols reports whether e depends on earlier symbols or leaves new ones.
func TouchesSymbols(e *nezir.Expr) bool { return e.Reads|e.Writes != 0 }

// MustRestore serves hosts in which a failing expression leaves the symbols as
// it found them. Given that its parts keep to that, it reports whether e can
// still fail after a change, and so has to save the symbols and put them back.
func MustRestore(e *nezir.Expr) bool {
	switch e.Op {
	case nezir.OpSeq:
		written := false
		for _, item := range e.Sub {
			if written && !item.Infallible {
				return true
			}
			written = written || item.Writes != 0
		}
	case nezir.OpNot, nezir.OpIs, nezir.OpIsa, nezir.OpScan, nezir.OpRepeat:
		return e.Sub[0].Writes != 0
	case nezir.OpLocal:
		return !e.Sub[0].Infallible
	}
	return false
}
