package descent

import (
	"fmt"
	"math/bits"
	"strconv"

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
	if e.Sub[0].Edits == 0 {
		w.call("leaf", w.saved(p, offset), "pos", w.tags[e.Tag])
	} else {
		w.call("build", w.saved(p, edits), w.saved(p, offset), "pos", w.tags[e.Tag])
	}
}

func (w *writer) buildFold(e *nezir.Expr, p *savepoint) {
	switch eager := w.analysis.eager[e]; {
	case eager && w.analysis.steps[e]:
		w.call("foldFrom", w.saved(p, edits), w.saved(w.growing, offset), "pos", w.tags[e.Tag], w.labels[e.Label])
	case eager:
		w.call("fold", w.saved(p, edits), "pos", w.tags[e.Tag], w.labels[e.Label])
	default:
		w.buildNode(e, p)
		w.call("foldLater", w.labels[e.Label])
	}
}

// grow writes a left-recursive rule. Unless its folds were eager, it finishes them.
func (w *writer) grow(e *nezir.Expr, next lookahead, fail *handler) {
	outer, p := w.growing, w.open()
	w.growing = p
	w.expr(e.Sub[0], next, fail)
	w.growing = outer
	if w.tree && !w.analysis.leavesOneNode(e.Sub[0]) {
		w.call("grow", w.saved(p, edits), w.saved(p, offset))
	}
}

func (w *writer) resolve(e *nezir.Expr, p *savepoint) {
	if !w.analysis.leavesOneNode(e.Sub[0]) {
		w.call("resolve", w.saved(p, edits), w.saved(p, offset), "pos")
	}
}

func (w *writer) buildLink(e *nezir.Expr, p *savepoint) {
	w.resolve(e, p)
	w.call("attach", w.labels[e.Label])
}

func (w *writer) setTag(e *nezir.Expr, _ *savepoint) { w.call("retag", w.tags[e.Tag]) }

func (w *writer) setText(e *nezir.Expr, _ *savepoint) {
	w.call("replace", strconv.Itoa(w.texts[e.Text]))
}

func tableOf(e *nezir.Expr) string { return strconv.Itoa(e.Table.Index) }

func (w *writer) declare(e *nezir.Expr, next lookahead, fail *handler) {
	p, kind := w.open(), "plainSymbol"
	if e.Table.Searched {
		kind = "indexedSymbol"
	}
	w.expr(e.Sub[0], next, fail)
	w.call("declare", tableOf(e), kind, w.saved(p, offset), "pos")
}

// checkSymbol tests the text of e's operand with a function of the runtime.
func (w *writer) checkSymbol(e *nezir.Expr, function string, next lookahead, fail *handler) {
	w.check(e, next, fail, func(start string) cond { return holds(w.syntax.Call(function, tableOf(e), start, "pos")) })
}

func (w *writer) matchLatest(e *nezir.Expr, fail *handler) {
	w.open() // for a local of its own
	after := w.assign("after", w.syntax.Call("skipLatest", tableOf(e), "pos"))
	w.require(compare(after, "fail").not(), fail)
	w.do("pos = " + after)
}

// scope writes body, and then drops the symbols declared since p.
func (w *writer) scope(p *savepoint, body *nezir.Expr, next lookahead, fail *handler) {
	failed, done := w.catch(p), w.label()
	w.expr(body, next, failed)
	w.restore(p, symbols)
	w.jump(done)
	w.placeHandler(failed)
	w.jump(w.exit(fail))
	w.place(done)
}

func (w *writer) scan(e *nezir.Expr, next lookahead, fail *handler) {
	var count string
	w.check(e, next, fail, func(start string) cond {
		value := w.syntax.Call("decimalCount", start, "pos")
		if e.N != 0 {
			value = w.syntax.Call("maskedCount", start, "pos", fmt.Sprintf("%#x", e.N), strconv.Itoa(bits.TrailingZeros64(e.N)))
		}
		count = w.assign("count", value)
		return compare(count, "fail").not()
	})
	w.call("declare", tableOf(e), "countSymbol", count, count)
}

// check runs the operand of e and tests the text that it matched.
func (w *writer) check(e *nezir.Expr, next lookahead, fail *handler, test func(start string) cond) {
	p := w.open()
	w.expr(e.Sub[0], next, fail)
	w.require(test(w.saved(p, offset)), fail)
}

func (w *writer) repeat(e *nezir.Expr, fail *handler) {
	w.open() // for a local of its own
	operand, remaining := e.Sub[0], w.assign("remaining", w.syntax.Call("latestCount", tableOf(e)))
	if operand.Single.IsFull() {
		w.require(cond{"end - pos >= " + remaining, "end - pos < " + remaining}, fail)
		w.do("pos += " + remaining)
		return
	}
	top, done := w.label(), w.label()
	w.changeAs(e) // by earlier iterations
	w.place(top)
	w.branch(compare(remaining, "0"), "", done)
	w.do(remaining + "--")
	p := w.open()
	w.expr(operand, anything, fail)
	if operand.Nullable {
		w.branch(compare("pos", w.saved(p, offset)).not(), "", top)
		w.rewind(p)
	} else {
		w.jump(top)
	}
	w.place(done)
}
