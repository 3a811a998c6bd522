package interp

import "github.com/neztrans/neztrans/nezir"

// call matches a rule. One that is left-recursive is run as it was written, by
// growing its match, and not as the loop that the grammar holds for it.
func (m *matcher) call(r *nezir.Rule, s state) outcome {
	if r.LeftRecursive == nil {
		return m.match(r.Body, s)
	}
	var soFar outcome
	var steps []*nezir.Expr
	for _, a := range alternatives(r.LeftRecursive) {
		if head(r, a) != nil {
			steps = append(steps, a)
		} else if !soFar.ok {
			soFar = m.match(a, s)
		}
	}
	if soFar.ok && steps[0].Op == nezir.OpNode {
		soFar = soFar.withEdits(edit{kind: nezir.EditNode, node: resolve(soFar.edits, s.pos, soFar.end)})
	}
	for soFar.ok {
		var next outcome
		for i := 0; i < len(steps) && !next.ok; i++ {
			s.head, s.soFar = head(r, steps[i]), &soFar
			next = m.match(steps[i], s)
		}
		if !next.ok || next.end == soFar.end {
			break
		}
		soFar = next
	}
	return soFar
}

func alternatives(e *nezir.Expr) (all []*nezir.Expr) {
	if e.Op != nezir.OpChoice {
		return []*nezir.Expr{e}
	}
	for _, sub := range e.Sub {
		all = append(all, alternatives(sub)...)
	}
	return all
}

// head returns the call of r with which an alternative starts, or nil.
func head(r *nezir.Rule, e *nezir.Expr) *nezir.Expr {
	for e.Op == nezir.OpSeq || e.Op == nezir.OpNode || e.Op == nezir.OpLink {
		e = e.Sub[0]
	}
	if e.Op == nezir.OpCall && e.Rule == r {
		return e
	}
	return nil
}
