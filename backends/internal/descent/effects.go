package descent

import (
	"math/bits"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/nezir"
)

// edit writes the operand of a tree operator, if it has one. Where edits are
// wanted, finish then writes the edit, given the savepoint before the operand.
func (w *writer) edit(e *nezir.Expr, next lookahead, fail *handler, finish func(*nezir.Expr, *savepoint)) {
	p := w.open()
	for _, operand := range e.Sub {
		w.expr(operand, next, fail)
	}
	if w.tree {
		finish(e, p)
	}
}

func (w *writer) buildNode(e *nezir.Expr, p *savepoint) {
	tag := code.Tag(w.tags[e.Tag])
	switch inside := e.Sub[0]; {
	case inside.Edits == 0:
		w.do(code.Leaf, w.saved(p, offset), code.Pos, tag)
	case inside.Edits == nezir.EditLink && !w.analysis.mayGroup(inside):
		w.do(code.Branch, w.saved(p, edits), w.saved(p, offset), code.Pos, tag)
	default:
		w.do(code.Build, w.saved(p, edits), w.saved(p, offset), code.Pos, tag)
	}
}

func (w *writer) buildFold(e *nezir.Expr, p *savepoint) {
	switch eager := w.analysis.eager[e]; {
	case eager && w.analysis.steps[e]:
		w.do(code.FoldFrom, w.saved(p, edits), w.saved(w.growing, offset), code.Pos, code.Tag(w.tags[e.Tag]), code.Label(w.labels[e.Label]))
	case eager:
		w.do(code.Fold, w.saved(p, edits), code.Pos, code.Tag(w.tags[e.Tag]), code.Label(w.labels[e.Label]))
	default:
		w.buildNode(e, p)
		w.do(code.FoldLater, code.Label(w.labels[e.Label]))
	}
}

// grow writes a left-recursive rule. Unless its folds were eager, it finishes them.
func (w *writer) grow(e *nezir.Expr, next lookahead, fail *handler) {
	outer, p := w.growing, w.open()
	w.growing = p
	w.expr(e.Sub[0], next, fail)
	w.growing = outer
	if w.tree && !w.analysis.leavesOneNode(e.Sub[0]) {
		w.do(code.Grow, w.saved(p, edits), w.saved(p, offset))
	}
}

func (w *writer) resolve(e *nezir.Expr, p *savepoint) {
	if !w.analysis.leavesOneNode(e.Sub[0]) {
		w.do(code.Resolve, w.saved(p, edits), w.saved(p, offset), code.Pos)
	}
}

func (w *writer) buildLink(e *nezir.Expr, p *savepoint) {
	w.resolve(e, p)
	w.do(code.Attach, code.Label(w.labels[e.Label]))
}

func (w *writer) setTag(e *nezir.Expr, _ *savepoint) { w.do(code.Retag, code.Tag(w.tags[e.Tag])) }

func (w *writer) setText(e *nezir.Expr, _ *savepoint) {
	w.do(code.Replace, code.Replacement{Number: w.texts[e.Text], Text: e.Text})
}

func tableOf(e *nezir.Expr) code.Table { return code.Table(e.Table.Index) }

func (w *writer) declare(e *nezir.Expr, next lookahead, fail *handler) {
	p, kind := w.open(), code.PlainSymbol
	if e.Table.Searched {
		kind = code.IndexedSymbol
	}
	w.expr(e.Sub[0], next, fail)
	w.do(code.Declare, tableOf(e), kind, w.saved(p, offset), code.Pos)
}

// checkSymbol tests the text of e's operand with a function of the runtime.
func (w *writer) checkSymbol(e *nezir.Expr, routine code.Routine, next lookahead, fail *handler) {
	w.check(e, next, fail, func(start code.Expr) code.Expr { return call(routine, tableOf(e), start, code.Pos) })
}

func (w *writer) matchLatest(e *nezir.Expr, fail *handler) {
	w.open() // for a local of its own
	after := w.let("after", call(code.SkipLatest, tableOf(e), code.Pos))
	w.require(matched(after), fail)
	w.moveTo(after)
}

// scope writes body, and then drops the symbols declared since p, even if it fails.
func (w *writer) scope(p *savepoint, body *nezir.Expr, next lookahead, fail *handler) {
	done := &code.Name{Text: "done"}
	w.block(done, func() {
		w.attempt(p, 0, func(failed *handler) {
			w.expr(body, next, failed)
			w.restore(p, symbols)
			w.leave(done)
		})
		w.fail(fail)
	})
}

func (w *writer) scan(e *nezir.Expr, next lookahead, fail *handler) {
	var count code.Expr
	w.check(e, next, fail, func(start code.Expr) code.Expr {
		value := call(code.DecimalCount, start, code.Pos)
		if e.N != 0 {
			value = call(code.MaskedCount, start, code.Pos, code.Mask(e.N), code.Int(bits.TrailingZeros64(e.N)))
		}
		count = w.let("count", value)
		return matched(count)
	})
	w.do(code.Declare, tableOf(e), code.CountSymbol, count, count)
}

// check runs the operand of e and tests the text that it matched.
func (w *writer) check(e *nezir.Expr, next lookahead, fail *handler, test func(start code.Expr) code.Expr) {
	p := w.open()
	w.expr(e.Sub[0], next, fail)
	w.require(test(w.saved(p, offset)), fail)
}

func (w *writer) repeat(e *nezir.Expr, fail *handler) {
	w.open() // for a local of its own
	operand, count := e.Sub[0], w.let("count", call(code.LatestCount, tableOf(e)))
	if operand.Single.IsFull() {
		w.require(code.Apply(code.Apply(code.End, code.Subtract, code.Pos), code.GreaterEqual, count), fail)
		w.add(code.Advance{By: count})
		return
	}
	w.changeAs(e) // by earlier iterations
	name := &code.Name{Text: "loop"}
	w.add(&code.Loop{Name: name, Count: count, Body: w.nested(func() {
		p := w.open()
		w.expr(operand, anything, fail)
		if operand.Nullable {
			w.when(code.Negate(w.movedSince(p)), func() {
				w.restore(p, symbols)
				w.restore(p, edits)
				w.leave(name)
			})
		}
	})})
}
