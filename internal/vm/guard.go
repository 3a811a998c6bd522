package vm

import "github.com/neztrans/neztrans/nezir"

// A guard is a quick look ahead that an expression, which is not nullable,
// must pass to have a chance: its first bytes, and a prefix.
type guard struct {
	prefix  string // what every match starts with, up to a word
	decides bool   // past the guard it surely succeeds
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
		return guard{e.Text[:min(len(e.Text), wordSize)], len(e.Text) <= wordSize}
	case nezir.OpCall:
		g, known := c.guards[e.Rule]
		if !known {
			g = c.guardOf(e.Rule.Body)
			c.guards[e.Rule] = g
		}
		return g
	case nezir.OpSeq:
		g := c.guardOf(e.Sub[0])
		for _, item := range e.Sub[1:] {
			g.decides = g.decides && item.Infallible
		}
		return g
	case nezir.OpChoice:
		for _, alternative := range e.Sub {
			if g := c.guardOf(alternative); !g.decides || len(g.prefix) > 1 {
				return guard{}
			}
		}
		return guard{decides: true}
	case nezir.OpPlus, nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpSymbol, nezir.OpBlock, nezir.OpLocal:
		return c.guardOf(e.Sub[0])
	}
	return guard{}
}
