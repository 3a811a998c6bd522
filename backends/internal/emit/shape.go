package emit

import "github.com/neztrans/neztrans/nezir"

// Most trees have a shape that is known from the grammar. A host can then build
// them with its own idioms, and needs no list of edits.

// A Yield says what an expression hands to the constructor around it.
type Yield uint8

// The yields.
const (
	YieldsNothing  Yield = iota
	YieldsTag            // exactly one tag
	YieldsChild          // exactly one link
	YieldsChildren       // any number of links, and nothing else
	YieldsEdits          // anything else
)

// YieldOf returns what e yields.
func YieldOf(e *nezir.Expr) Yield {
	one := !e.ManyEdits && surelyEdits(e, maxYieldDepth)
	switch {
	case e.Edits == 0:
		return YieldsNothing
	case e.Edits == nezir.EditTag && one:
		return YieldsTag
	case e.Edits == nezir.EditLink && one:
		return YieldsChild
	case e.Edits == nezir.EditLink:
		return YieldsChildren
	}
	return YieldsEdits
}

// maxYieldDepth bounds the calls that YieldOf follows, which may form a cycle.
const maxYieldDepth = 2

// surelyEdits reports whether e, if it matches, yields an edit.
func surelyEdits(e *nezir.Expr, calls int) bool {
	if e.Edits == 0 {
		return false
	}
	switch e.Op {
	case nezir.OpOption, nezir.OpStar, nezir.OpRepeat:
		return false
	case nezir.OpCall:
		return calls > 0 && surelyEdits(e.Rule.Body, calls-1)
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace, nezir.OpResolve, nezir.OpGrow:
		return true
	}
	all, some := true, false
	for _, sub := range e.Sub {
		edits := surelyEdits(sub, calls)
		all, some = all && edits, some || edits
	}
	return all || some && e.Op != nezir.OpChoice
}
