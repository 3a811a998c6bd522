package nezir

import (
	"slices"
	"strings"
)

// simplify folds the empty and the failing expression into their parent e. It
// goes by form alone, so that it is right before the analyses have run.
func simplify(e *Expr) *Expr {
	if len(e.Sub) == 0 {
		return e
	}
	switch e.Op {
	case OpSeq:
		if slices.ContainsFunc(e.Sub, func(item *Expr) bool { return item.Op == OpFail }) {
			return &Expr{Op: OpFail, Offset: e.Offset}
		}
		return seq(e.Sub...)
	case OpChoice:
		if i := slices.IndexFunc(e.Sub, func(a *Expr) bool { return a.Op == OpEmpty }); i >= 0 {
			return simplify(unary(OpOption, choice(e.Sub[:i]...)))
		}
		return choice(e.Sub...)
	case OpWatch:
		return e
	}
	switch operand := e.Sub[0]; {
	case operand.Op == OpFail && (e.Op == OpOption || e.Op == OpStar || e.Op == OpNot):
		return &Expr{Op: OpEmpty, Offset: e.Offset}
	case operand.Op == OpFail && e.Op != OpRepeat:
		return operand
	case operand.Op == OpEmpty && e.Op == OpNot:
		return &Expr{Op: OpFail, Offset: e.Offset}
	case operand.Op == OpEmpty && slices.Contains([]Op{OpOption, OpStar, OpAnd, OpDrop, OpBlock, OpLocal, OpRepeat}, e.Op),
		e.Op == OpOption && (operand.Op == OpOption || operand.Op == OpStar):
		return operand
	}
	return e
}

// mergeTerminals joins neighbouring terminals, and removes scopes and
// alternatives that can have no effect.
func (p *Program) mergeTerminals() {
	// A rewritten expression has no facts, so what needs them goes first.
	for _, r := range p.Rules {
		r.Body = removeIdle(r.Body)
	}
	p.rewriteRules(func(e *Expr) *Expr {
		switch e = simplify(e); e.Op {
		case OpSeq:
			return seq(mergeLiterals(mergeNegations(e.Sub))...)
		case OpChoice:
			return choice(mergeSets(e.Sub)...)
		}
		return e
	})
}

func removeIdle(e *Expr) *Expr {
	if e.Op == OpLocal && !e.Sub[0].Reads.Has(e.Table) {
		e.Op, e.Table = OpBlock, nil
	}
	switch {
	case e.Op == OpBlock && e.Sub[0].Writes == 0, e.Op == OpOption && e.Sub[0].Infallible:
		return removeIdle(e.Sub[0])
	case e.Op == OpChoice:
		if i := slices.IndexFunc(e.Sub, func(a *Expr) bool { return a.Infallible }); i >= 0 {
			e.Sub = e.Sub[:i+1]
		}
	}
	for i, sub := range e.Sub {
		e.Sub[i] = removeIdle(sub)
	}
	return e
}

// mergeNegations turns ![a] [a-z] into [b-z].
func mergeNegations(items []*Expr) []*Expr {
	var merged []*Expr
	for _, item := range items {
		set, isSet := asSet(item)
		for isSet && len(merged) > 0 && merged[len(merged)-1].Op == OpNot {
			not := merged[len(merged)-1]
			excluded, ok := asSet(not.Sub[0])
			if !ok || set.Minus(excluded).IsEmpty() {
				break
			}
			set = set.Minus(excluded)
			item, merged = byteSet(set, not.Offset), merged[:len(merged)-1]
		}
		merged = append(merged, item)
	}
	return merged
}

func mergeLiterals(items []*Expr) []*Expr {
	var merged []*Expr
	for i := 0; i < len(items); {
		item := items[i]
		var text strings.Builder
		for ; i < len(items) && items[i].Op == OpLiteral; i++ {
			text.WriteString(items[i].Text)
		}
		if item.Op == OpLiteral {
			item.Text = text.String()
		} else {
			i++
		}
		merged = append(merged, item)
	}
	return merged
}

func mergeSets(alternatives []*Expr) []*Expr {
	var merged []*Expr
	for _, a := range alternatives {
		if set, ok := asSet(a); ok && len(merged) > 0 {
			last := merged[len(merged)-1]
			if before, ok := asSet(last); ok {
				merged[len(merged)-1] = byteSet(before.Union(set), last.Offset)
				continue
			}
		}
		merged = append(merged, a)
	}
	return merged
}
