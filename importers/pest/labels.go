package pest

import "slices"

// placeLabels turns the tags of grammar-extras into labels of calls. pest puts a tag on
// the last pair that has been finished, which Nez must know before it links that pair.
func (g *grammar) placeLabels() {
	for _, r := range g.rules {
		for e := range r.body.walk(false) { // a tag in a predicate does nothing
			if e.op != opTag {
				continue
			}
			tagged := e.items[0]
			if tagged.op == opOption || tagged.op == opStar { // each turn is tagged
				tagged = tagged.items[0]
			}
			if !g.label(r, tagged, e.text) {
				g.Error(e.at, "tag", "the tag #"+e.text+" cannot be imported: it is not certain which pair it marks",
					"put it on a call that always makes a pair, as in (#"+e.text+" = name)+, outside atomic rules")
			}
		}
	}
}

// label labels the last pair of every match of e, in r, and reports whether it could.
func (g *grammar) label(r *rule, e *expr, label string) bool {
	switch e.op {
	case opCall:
		if e.label == "" { // or else an outer tag has replaced this one
			e.label = label
		}
		e.rule.labelled = true
		return e.rule.alwaysPairs() || e.rule.modifier != silent && !e.rule.asksQuiet && !r.runsQuiet()
	case opSeq:
		for _, item := range slices.Backward(e.items) {
			if g.yieldsPairs(r, item) {
				return g.label(r, item, label)
			}
			if g.skipsPairs(r) {
				break
			}
		}
	case opChoice, opTag, opPush, opBlock:
		return !slices.ContainsFunc(e.items, func(item *expr) bool { return !g.label(r, item, label) })
	}
	return false
}
