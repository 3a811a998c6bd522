package vm

import "github.com/neztrans/neztrans/nezir"

// A guard is a lookahead test that must pass for an expression, which is not
// nullable, to match: its first set, and a prefix.
type guard struct {
	prefix  string // what every match starts with, up to a word
	decides bool   // past the guard it surely succeeds

	// If the expression starts with layout, its first byte says little. Then
	// the first byte that is not one of blanks must be one of beyond.
	blanks, beyond nezir.ByteSet
}

func (c *compiler) guardOf(e *nezir.Expr) guard {
	if e.Nullable {
		return guard{}
	}
	if e.IsSet() {
		return guard{decides: true}
	}
	switch e.Op {
	case nezir.OpLiteral:
		return guard{prefix: e.Text[:min(len(e.Text), wordSize)], decides: len(e.Text) <= wordSize}
	case nezir.OpCall:
		g, known := c.guards[e.Rule]
		if !known {
			g = c.guardOf(e.Rule.Body)
			c.guards[e.Rule] = g
		}
		return g
	case nezir.OpSeq:
		if body := layoutBody(e.Sub[0]); body != nil && !body.Single.IsEmpty() {
			return pastLayout(body, e.Sub[1:])
		}
		g := c.guardOf(e.Sub[0])
		for _, item := range e.Sub[1:] {
			g.decides = g.decides && item.Infallible
		}
		return g
	case nezir.OpChoice:
		return c.guardOfChoice(e.Sub)
	case nezir.OpPlus, nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpResolve, nezir.OpGrow, nezir.OpName, nezir.OpToken, nezir.OpSymbol, nezir.OpBlock, nezir.OpLocal:
		return c.guardOf(e.Sub[0])
	}
	return guard{}
}

// guardOfChoice returns a guard that decides if each alternative's first byte does, and
// that looks past layout if all the alternatives skip the same blanks.
func (c *compiler) guardOfChoice(alternatives []*nezir.Expr) guard {
	all := guard{decides: true}
	for i, alternative := range alternatives {
		g := c.guardOf(alternative)
		all.decides = all.decides && g.decides && len(g.prefix) <= 1
		if i == 0 || g.blanks == all.blanks {
			all.blanks, all.beyond = g.blanks, all.beyond.Union(g.beyond)
		} else {
			all.blanks = nezir.ByteSet{}
		}
		if !all.decides && all.blanks.IsEmpty() {
			return guard{}
		}
	}
	return all
}

// layoutBody returns the body of e if that is a loop, or a call of one, whose
// every iteration consumes.
func layoutBody(e *nezir.Expr) *nezir.Expr {
	if e.Op == nezir.OpCall {
		e = e.Rule.Body
	}
	if e.Op != nezir.OpStar || e.Sub[0].Nullable {
		return nil
	}
	return e.Sub[0]
}

// pastLayout returns the guard of a loop over body and the items after it,
// which are not all nullable.
func pastLayout(body *nezir.Expr, items []*nezir.Expr) guard {
	g := guard{blanks: body.Single, beyond: body.First}
	for _, item := range items {
		if g.beyond = g.beyond.Union(item.First); !item.Nullable {
			break
		}
	}
	return g
}
