package descent

import (
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// expr writes code that matches e and falls through, or leaves the block of fail. The
// lookahead is known to be in next.
func (w *writer) expr(e *nezir.Expr, next lookahead, fail *handler) {
	before, level := w.now, w.level
	switch {
	case next.and(admits(e)).isEmpty():
		w.fail(fail)
	case next.within(e.Skip):
	case e.IsSet() || next.within(e.Single):
		w.require(w.test(lookahead{bytes: e.Single}, next), fail)
		w.advance(1)
	case w.scanned([]*nezir.Expr{e}, fail) > 0:
	default:
		w.operator(e, next, fail)
	}
	w.now, w.level = before, level
	w.changeAs(e)
}

func (w *writer) operator(e *nezir.Expr, next lookahead, fail *handler) {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
	case nezir.OpLiteral:
		w.require(w.lookingAt(e.Text, next), fail)
		w.advance(len(e.Text))
	case nezir.OpCaseless:
		w.require(call(code.Caseless, code.Pos, code.Text(strings.ToLower(e.Text))), fail)
		w.advance(len(e.Text))
	case nezir.OpClass:
		w.charClass(e, next, fail)
	case nezir.OpCall:
		w.callRule(e, next, fail)
	case nezir.OpSeq:
		w.sequence(e.Sub, next, fail)
	case nezir.OpChoice:
		w.choice(e, next, fail)
	case nezir.OpOption:
		w.option(e.Sub[0], next)
	case nezir.OpStar:
		w.loop(e.Sub[0])
	case nezir.OpPlus:
		if isStretch(e) {
			w.stretch(e, fail)
		} else {
			w.plus(e.Sub[0], next, fail)
		}
	case nezir.OpAnd:
		p := w.open()
		w.expr(e.Sub[0], next, fail)
		w.restore(p, offset)
	case nezir.OpNot:
		w.not(e, next, fail)
	case nezir.OpDrop:
		w.withoutTree(e.Sub[0], next, fail)

	case nezir.OpNode:
		w.edit(e, next, fail, w.buildNode)
	case nezir.OpFold:
		w.edit(e, next, fail, w.buildFold)
	case nezir.OpLink:
		w.edit(e, next, fail, w.buildLink)
	case nezir.OpResolve:
		w.edit(e, next, fail, w.resolve)
	case nezir.OpGrow:
		w.grow(e, next, fail)
	case nezir.OpTag:
		w.edit(e, next, fail, w.setTag)
	case nezir.OpReplace:
		w.edit(e, next, fail, w.setText)

	case nezir.OpSymbol:
		w.declare(e, next, fail)
	case nezir.OpIs:
		w.checkSymbol(e, code.IsLatest, next, fail)
	case nezir.OpIsa:
		w.checkSymbol(e, code.IsKnown, next, fail)
	case nezir.OpMatch:
		w.matchLatest(e, fail)
	case nezir.OpExists:
		w.require(call(code.Exists, tableOf(e)), fail)
	case nezir.OpExistsText:
		w.require(call(code.ExistsText, tableOf(e), code.Text(e.Text)), fail)
	case nezir.OpBlock:
		w.scope(w.open(), e.Sub[0], next, fail)
	case nezir.OpLocal:
		p := w.open()
		w.do(code.Declare, tableOf(e), code.Barrier, code.Int(0), code.Int(0))
		w.change(symbols)
		w.scope(p, e.Sub[0], next, fail)
	case nezir.OpScan:
		w.scan(e, next, fail)
	case nezir.OpRepeat:
		w.repeat(e, fail)

	case nezir.OpFail, nezir.OpSet, // expr writes these from their lookahead sets
		nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpName, nezir.OpToken, nezir.OpWatch: // emit.Prepare refuses these
		fallthrough
	default:
		panic(emit.Unexpected(e))
	}
}

func (w *writer) sequence(items []*nezir.Expr, next lookahead, fail *handler) {
	for len(items) > 0 {
		if n := w.scanned(items, fail); n > 0 {
			items, next = items[n:], anything
			continue
		}
		item := items[0]
		w.expr(item, next, fail)
		if items, next = items[1:], next.and(admits(item)); !item.First.IsEmpty() {
			next = anything
		}
	}
}

// minShortcut is how many bytes a rule must take singly, as one for letters does,
// for a caller to test for them in place.
const minShortcut = 26

func (w *writer) callRule(e *nezir.Expr, next lookahead, fail *handler) {
	if w.analysis.Inlined(e) {
		w.expr(e.Rule.Body, next, fail)
		return
	}
	needed := always
	if w.analysis.guarded(e.Rule) {
		needed = w.test(lookahead{bytes: e.Rule.Body.Sub[0].First}, next)
	}
	run := func() { w.moveTo(w.function(e.Rule, w.tree).Call()) }
	if e.Single.Intersect(next.bytes).Len() >= minShortcut {
		w.add(&code.If{Cond: w.test(lookahead{bytes: e.Single}, next), Then: w.nested(func() { w.advance(1) }), Else: w.nested(run)})
	} else {
		w.when(needed, run)
	}
	if !e.Infallible {
		w.change(offset)
		w.changeAs(e)
		w.require(matched(code.Pos), fail)
	}
}

// matched returns the condition that a result is not a failure.
func matched(result code.Expr) code.Expr { return code.Apply(result, code.NotEqual, code.Fail) }

func (w *writer) option(e *nezir.Expr, next lookahead) {
	w.when(w.test(admits(e), next), func() {
		p, done := w.open(), &code.Name{Text: "done"}
		w.block(done, func() {
			w.attempt(p, fewCopies, func(failed *handler) {
				w.expr(e, next.and(admits(e)), failed)
				w.leave(done)
			})
		})
	})
}

// loop writes e*. An iteration that consumes nothing counts as one that fails.
func (w *writer) loop(e *nezir.Expr) {
	first := lookahead{bytes: e.First.Minus(e.Single)}
	if first.isEmpty() {
		w.span(e.Single)
		return
	}
	name := &code.Name{Text: "loop"}
	w.add(&code.Loop{Name: name, Body: w.nested(func() {
		w.span(e.Single)
		w.when(code.Negate(w.test(first, anything.minus(lookahead{bytes: e.Single}))), func() { w.leave(name) })
		p := w.open()
		w.charRun(e, name)
		w.attempt(p, fewCopies, func(failed *handler) {
			w.expr(e, first, failed)
			if e.Nullable {
				w.require(w.movedSince(p), failed)
			}
			w.add(code.Continue{Name: name})
		})
		w.leave(name)
	})})
}

func (w *writer) movedSince(p *savepoint) code.Expr {
	return code.Apply(code.Pos, code.NotEqual, w.saved(p, offset))
}

// plus writes e once only: e is not nullable, so the loop has matched if it moved.
func (w *writer) plus(e *nezir.Expr, next lookahead, fail *handler) {
	if e.IsSet() {
		w.expr(e, next, fail)
		w.span(e.Single)
		return
	}
	p := w.open()
	w.loop(e)
	w.require(w.movedSince(p), fail)
}

func (w *writer) not(e *nezir.Expr, next lookahead, fail *handler) {
	operand := e.Sub[0]
	for w.analysis.Inlined(operand) {
		operand = operand.Rule.Body
	}
	if w.analysis.isBigClass(operand) {
		w.require(code.Negate(w.testClass(operand, next)), fail)
		return
	}
	sure := certain(operand)
	w.require(code.Negate(w.test(sure, next)), fail)
	next = next.minus(sure)
	tried := next.and(admits(operand))
	if tried.isEmpty() {
		return
	}
	w.when(w.test(admits(operand), next), func() {
		p := w.open()
		w.attempt(p, 0, func(failed *handler) {
			w.withoutTree(operand, tried, failed)
			w.restore(p, symbols) // the callers of this rule know of no change to them
			w.fail(fail)
		})
	})
}

func (w *writer) withoutTree(e *nezir.Expr, next lookahead, fail *handler) {
	tree := w.tree
	w.tree = false
	w.expr(e, next, fail)
	w.tree = tree
}
