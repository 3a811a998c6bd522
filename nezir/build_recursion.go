package nezir

import "slices"

// loopLeftRecursion turns direct left recursion into a loop. The steps of a rule
// R are its alternatives that start with R, and its bases are the others:
//
//	R = R x / b              becomes   b x*
//	R = { $l(R) x } / b      becomes   <grow <resolve b> {$l x }*>
//
// Any other left recursion stays, for the analysis to find.
func loopLeftRecursion(r *Rule) (found problems) {
	var bases, steps []*Expr
	folds := 0
	places := map[*Expr]int{}
	for i, a := range partsOf(OpChoice, r.Body) {
		step := stepOf(r, a)
		if step == nil {
			bases, places[a] = append(bases, a), i+1
			continue
		}
		steps, places[step] = append(steps, step), i+1
		if a.Op == OpNode {
			folds++
		}
		if last := lastCall(step); last != nil && last.Rule == r {
			found.add(last.Offset, Warning, "right-recursion",
				"this step also ends in "+r.Name+", which takes all that it can, so the operator groups to the right",
				"to group to the left, end the step in the next tighter rule; to keep the grouping, start it with that rule")
		}
	}
	switch {
	case len(steps) == 0:
		return nil
	case len(bases) == 0:
		found.add(steps[0].Offset, Error, "left-recursion", "every alternative of "+r.Name+" starts with "+r.Name+", so it can never match",
			"add one that does not, as in Sum = Sum '+' Term / Term")
	case folds > 0 && folds < len(steps):
		found.add(steps[0].Offset, Error, "left-recursion", "some steps of "+r.Name+" build a node, and others do not",
			"write every step as { $label("+r.Name+") ... }, or every step as "+r.Name+" ...")
	}
	// Choices of one alternative stay, so that coverage counts each base and step.
	base := &Expr{Op: OpChoice, Offset: r.Body.Offset, Sub: bases}
	loop := unary(OpStar, &Expr{Op: OpChoice, Offset: steps[0].Offset, Sub: steps})
	r.LeftRecursive, r.places = clone(r.Body), places
	if folds == 0 {
		r.Body = &Expr{Op: OpSeq, Offset: base.Offset, Sub: []*Expr{base, loop}}
	} else {
		r.Body = unary(OpGrow, &Expr{Op: OpSeq, Offset: base.Offset, Sub: []*Expr{unary(OpResolve, base), loop}})
	}
	return found
}

// partsOf returns the parts of a choice or sequence, whatever their parentheses.
func partsOf(op Op, e *Expr) (parts []*Expr) {
	var collect func(e *Expr)
	collect = func(e *Expr) {
		if e.Op != op {
			parts = append(parts, e)
			return
		}
		for _, sub := range e.Sub {
			collect(sub)
		}
	}
	collect(e)
	return parts
}

// stepOf returns what an alternative of r adds to the match so far, or nil if the
// alternative is a base.
func stepOf(r *Rule, alternative *Expr) *Expr {
	rest := func(items []*Expr) *Expr {
		if len(items) == 1 {
			return &Expr{Op: OpEmpty, Offset: alternative.Offset}
		}
		return &Expr{Op: OpSeq, Offset: alternative.Offset, Sub: items[1:]}
	}
	callsR := func(e *Expr) bool { return e.Op == OpCall && e.Rule == r }
	if alternative.Op != OpNode {
		if items := partsOf(OpSeq, alternative); callsR(items[0]) {
			return rest(items)
		}
		return nil
	}
	if items := partsOf(OpSeq, alternative.Sub[0]); items[0].Op == OpLink && callsR(items[0].Sub[0]) {
		return &Expr{Op: OpFold, Offset: alternative.Offset, Label: items[0].Label, Sub: []*Expr{rest(items)}}
	}
	return nil
}

// lastCall returns the call with which e ends, or nil.
func lastCall(e *Expr) *Expr {
	switch e.Op {
	case OpCall:
		return e
	case OpSeq, OpNode, OpFold, OpLink, OpDrop, OpName:
		for _, sub := range slices.Backward(e.Sub) {
			if sub.Op != OpTag && sub.Op != OpReplace {
				return lastCall(sub)
			}
		}
	}
	return nil
}
