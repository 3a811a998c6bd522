package emit

import (
	"errors"
	"fmt"

	"github.com/neztrans/neztrans/nezir"
)

// Prepare is the first step of every Emit. It refuses a program that Lower did
// not make, or that holds an operator which the target does not emit. It returns
// the program as it is with Options.Extended, which the built-in backends rely on.
func Prepare(p *nezir.Program, target string) (*nezir.Program, error) {
	if p == nil || p.Grammar == nil || len(p.Starts) == 0 {
		return nil, errors.New(target + ": the program is empty; make one with Grammar.Lower")
	}
	var refusal error
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if refusal == nil && !emitted(e.Op) {
				refusal = p.Grammar.ErrorAt(e.Offset, "unsupported", fmt.Sprintf("the target %s cannot emit the operator %v", target, e.Op))
			}
		})
	}
	if refusal != nil || p.Options.Extended {
		return p, refusal
	}
	o := p.Options
	o.Extended = true
	return p.Grammar.Lower(o)
}

// emitted reports whether the built-in backends emit op.
func emitted(op nezir.Op) bool {
	//exhaustive:enforce
	switch op {
	case nezir.OpEmpty, nezir.OpFail, nezir.OpLiteral, nezir.OpSet, nezir.OpCall, nezir.OpSeq, nezir.OpChoice,
		nezir.OpOption, nezir.OpStar, nezir.OpPlus, nezir.OpAnd, nezir.OpNot, nezir.OpDrop,
		nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace,
		nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpBlock, nezir.OpLocal, nezir.OpScan, nezir.OpRepeat,
		nezir.OpClass, nezir.OpCaseless, nezir.OpResolve, nezir.OpGrow:
		return true
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpName, nezir.OpToken, nezir.OpWatch:
	}
	return false
}

// Unexpected is what an emitter panics with when it meets an operator that
// Prepare should have refused: a bug, which must not become a wrong parser.
func Unexpected(e *nezir.Expr) string {
	return fmt.Sprintf("neztrans: internal error: unexpected operator %v", e.Op)
}
