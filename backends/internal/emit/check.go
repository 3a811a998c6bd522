package emit

import (
	"errors"
	"fmt"

	"github.com/neztrans/neztrans/nezir"
)

// A Form is a way to lower a grammar. Both keep classes and caseless literals whole.
type Form uint8

// The forms.
const (
	ForSpeed         Form = iota // terminals are merged, and names for errors are gone
	WithExpectations             // see nezir.Options.Expectations
)

// Prepare is the first step of every Emit. It refuses a program that Lower did
// not make, or that holds an operator which the target does not emit. It returns
// the program in the form that the target wants.
func Prepare(p *nezir.Program, target string, form Form) (*nezir.Program, error) {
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
	o := p.Options
	if refusal != nil || o.Extended && o.Expectations == (form == WithExpectations) {
		return p, refusal
	}
	o.Extended, o.Expectations = true, form == WithExpectations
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
		nezir.OpClass, nezir.OpCaseless, nezir.OpResolve, nezir.OpGrow, nezir.OpName, nezir.OpToken:
		return true
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch:
	}
	return false
}

// Unexpected is what an emitter panics with when it meets an operator that
// Prepare should have refused: a bug, which must not become a wrong parser.
func Unexpected(e *nezir.Expr) string {
	return fmt.Sprintf("neztrans: internal error: unexpected operator %v", e.Op)
}
