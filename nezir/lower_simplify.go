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
		// What comes before the failure stays: a rejection may point at it.
		if i := slices.IndexFunc(e.Sub, func(item *Expr) bool { return item.Op == OpFail }); i >= 0 {
			return seq(e.Sub[:i+1]...)
		}
		return seq(e.Sub...)
	case OpChoice:
		if i := slices.IndexFunc(e.Sub, func(a *Expr) bool { return a.Op == OpEmpty }); i >= 0 {
			return simplify(unary(OpOption, choice(e.Sub[:i]...)))
		}
		return choice(e.Sub...)
	case OpWatch, OpName, OpToken, OpIs:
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
		e = simplify(e)
		switch {
		case e.Op == OpSeq && p.Options.Expectations:
			return seq(mergeNegations(e.Sub, true)...)
		case e.Op == OpSeq && e.Sub[len(e.Sub)-1].Op == OpFail:
			return e.Sub[len(e.Sub)-1]
		case e.Op == OpSeq:
			return seq(mergeLiterals(mergeNegations(e.Sub, false))...)
		case e.Op == OpChoice && !p.Options.Expectations:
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

// mergeNegations turns ![a] [a-z] into [b-z]. To keep expectations, it does so
// only for ![a] . and its like: a rejection lists "any byte" only at the end of
// the input, so it cannot tell the difference.
func mergeNegations(items []*Expr, keepExpectations bool) []*Expr {
	var merged []*Expr
	for _, item := range items {
		set, isSet := asSet(item)
		isSet = isSet && (!keepExpectations || item.Spelling == spellsAnyByte)
		for isSet && len(merged) > 0 && merged[len(merged)-1].Op == OpNot {
			not := merged[len(merged)-1]
			excluded, ok := anyOf(not.Sub[0])
			if !ok || set.Minus(excluded).Len() < 2 {
				break
			}
			set = set.Minus(excluded)
			item, merged = spelledSet(set, item.Spelling, not.Offset), merged[:len(merged)-1]
		}
		merged = append(merged, item)
	}
	return merged
}

// anyOf is asSet for a choice of such terminals too.
func anyOf(e *Expr) (all ByteSet, ok bool) {
	for _, a := range partsOf(OpChoice, e) {
		set, ok := asSet(a)
		if !ok {
			return all, false
		}
		all = all.Union(set)
	}
	return all, true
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
