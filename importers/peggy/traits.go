package peggy

import (
	"slices"
	"unicode"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// traits tell what an expression is worth in a tree.
type traits struct {
	shaped  property // the author chose its value: an action, a label, @ or $ is beneath it
	layout  property // it can be white space
	fixed   property // apart from layout, it matches one text
	oneChar property // it matches one character
}

func newTraits(g *grammar) traits {
	shapedRules := findShapedRules(g)
	var t traits
	known := map[*expr]bool{}
	t.shaped = func(e *expr) bool {
		if _, ok := known[e]; !ok {
			known[e] = e.choosesValue() || shapedRules[e.rule] || !e.isLookahead() && t.shaped.some(e.items)
		}
		return known[e]
	}
	t.layout = newProperty(func(e *expr, holds property) bool {
		switch e.op {
		case opLiteral:
			return len(e.text) > 0 && !slices.ContainsFunc(e.text, func(r rune) bool { return !isBlank(r) })
		case opClass:
			return !e.class.negated && len(e.class.members) > 0 && !slices.ContainsFunc(e.class.members, func(m nez.Member) bool {
				return m.Property != `\p{Zs}` && m.Property != `\p{White_Space}` && (!isBlank(m.Lo) || !isBlank(m.Hi) || m.Hi-m.Lo > 10)
			})
		case opChoice: // blanks or a comment
			return holds.every(e.items) || holds.some(e.items) && !t.shaped(e)
		case opSequence:
			return holds.some(e.items) && !slices.ContainsFunc(e.items, func(it item) bool {
				optional := it.op == opRepeat && it.least == 0 && it.label == "" && !t.shaped(it.expr)
				return !holds(it.expr) && !it.isLookahead() && !optional
			})
		case opRepeat, opText:
			return holds(e.operand())
		default:
			return false
		}
	})
	t.fixed = newProperty(func(e *expr, holds property) bool {
		return e.op == opLiteral || e.isLookahead() || t.layout(e) || e.op == opSequence && !e.choosesValue() && holds.every(e.items)
	})
	t.oneChar = newProperty(func(e *expr, holds property) bool {
		switch e.op {
		case opLiteral:
			return len(e.text) == 1
		case opChoice: // or an escape
			return holds.some(e.items)
		case opSequence:
			sole := e.soleConsumer()
			return sole != nil && holds(sole)
		default:
			return e.op == opClass
		}
	})
	return t
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }

func (it item) isMarked() bool { return it.label != "" || it.plucked }

func (e *expr) choosesValue() bool {
	return e.op == opText || e.op == opSequence && (e.code != nil || slices.ContainsFunc(e.items, item.isMarked))
}

// findShapedRules returns the rules that choose a value, and all that call them
// outside lookaheads.
func findShapedRules(g *grammar) map[*rule]bool {
	callers := map[*rule][]*rule{}
	var todo []*rule
	for _, r := range g.rules {
		r.body.walk(func(e *expr) bool {
			if e.op == opCall {
				callers[e.rule] = append(callers[e.rule], r)
			} else if e.choosesValue() {
				todo = append(todo, r)
			}
			return !e.isLookahead()
		})
	}
	shaped := map[*rule]bool{}
	for i := 0; i < len(todo); i++ {
		if r := todo[i]; !shaped[r] {
			shaped[r], todo = true, append(todo, callers[r]...)
		}
	}
	return shaped
}
