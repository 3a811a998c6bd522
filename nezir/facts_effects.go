package nezir

// analyseEffects sets the facts about edits and symbols.
func analyseEffects(rules []*Rule) {
	for _, r := range rules {
		// SureNode starts true and can only be lost; the others only grow.
		r.Body.setEffects(&Facts{SureNode: true})
	}
	newCallGraph(rules).settle(func(r *Rule) bool {
		before := r.Body.Facts
		rewrite(r.Body, func(e *Expr) *Expr {
			f := effectsOf(e)
			e.setEffects(&f)
			return e
		})
		return r.Body.Facts != before
	})
}

func (e *Expr) setEffects(f *Facts) {
	e.Edits, e.ManyEdits, e.SureNode, e.Reads, e.Writes = f.Edits, f.ManyEdits, f.SureNode, f.Reads, f.Writes
	e.shadows = f.shadows
}

// effectsOf works out the effects of e from those of its parts.
func effectsOf(e *Expr) Facts {
	f := Facts{SureNode: e.Op == OpChoice}
	for _, sub := range e.Sub {
		if e.Op == OpChoice {
			f.SureNode = f.SureNode && sub.SureNode
		} else {
			f.SureNode = f.SureNode || sub.SureNode
			f.ManyEdits = f.ManyEdits || f.Edits != 0 && sub.Edits != 0
		}
		f.ManyEdits = f.ManyEdits || sub.ManyEdits
		f.Edits, f.Reads, f.Writes = f.Edits|sub.Edits, f.Reads|sub.Reads&^f.shadows, f.Writes|sub.Writes
		switch e.Op {
		case OpSeq, OpDrop, OpNode, OpFold, OpLink, OpResolve, OpGrow:
			f.shadows |= sub.shadows
		}
	}
	yields := func(edit Edits) { f.Edits, f.ManyEdits, f.SureNode = edit, false, edit&EditsOfTrees != 0 }
	//exhaustive:enforce
	switch e.Op {
	case OpEmpty, OpFail, OpLiteral, OpSet, OpClass, OpSeq, OpChoice, OpAnd, OpOn, OpIf, OpWatch, OpCaseless, OpName, OpToken:
		// These have just the effects of their parts.
	case OpCall:
		if e.Rule.Body != nil {
			f = e.Rule.Body.Facts
			f.shadows = 0 // or it would have to shrink while the others grow
		}
	case OpOption:
		f.SureNode = false
	case OpStar, OpPlus, OpTimes, OpBounds, OpRepeat:
		f.ManyEdits = f.Edits != 0
		f.SureNode = f.SureNode && (e.Op == OpPlus || e.N > 0)
		if e.Op == OpRepeat {
			f.Reads |= e.Table.bit()
		}
	case OpNot:
		yields(0)
		f.Writes = 0
	case OpDrop:
		yields(0)
	case OpNode, OpResolve, OpGrow:
		yields(EditNode)
	case OpFold:
		yields(EditFold)
	case OpLink:
		yields(EditLink)
	case OpTag:
		yields(EditTag)
	case OpReplace:
		yields(EditReplace)
	case OpSymbol, OpScan:
		f.Writes |= e.Table.bit()
		if !e.Table.Searched && e.Table.Index < sharedTableBit {
			f.shadows = e.Table.bit()
		}
	case OpIs, OpIsa, OpMatch, OpExists, OpExistsText:
		f.Reads |= e.Table.bit()
	case OpBlock:
		f.Writes = 0
	case OpLocal:
		f.Reads, f.Writes = f.Reads.without(e.Table), 0
	}
	return f
}
