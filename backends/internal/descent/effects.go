package descent

import (
	"fmt"
	"math/bits"
	"strconv"

	"github.com/neztrans/neztrans/nezir"
)

// edit writes a tree operator.
func (w *writer) edit(e *nezir.Expr, next look, fail *handler) {
	p := w.open()
	for _, operand := range e.Sub {
		w.expr(operand, next, fail)
	}
	if !w.tree {
		return
	}
	tag, label := w.tags[e.Tag], w.labels[e.Label]
	switch {
	case e.Op == nezir.OpTag:
		w.call("retag", tag)
	case e.Op == nezir.OpReplace:
		w.call("replace", strconv.Itoa(w.texts[e.Text]))
	case e.Op == nezir.OpLink:
		if !w.shapes.isClosed(e.Sub[0]) {
			w.call("resolve", w.saved(p, edits), w.saved(p, offset), "pos")
		}
		w.call("attach", label)
	case w.shapes.eager[e]:
		w.call("fold", w.saved(p, edits), "pos", tag, label)
	default:
		if e.Sub[0].Edits == 0 {
			w.call("leaf", w.saved(p, offset), "pos", tag)
		} else {
			w.call("build", w.saved(p, edits), w.saved(p, offset), "pos", tag)
		}
		if e.Op == nezir.OpFold {
			w.call("foldLater", label)
		}
	}
}

// symbol writes an operator on symbols or counts.
func (w *writer) symbol(e *nezir.Expr, next look, fail *handler) {
	var table string
	if e.Table != nil {
		table = strconv.Itoa(e.Table.Index)
	}
	p := w.open()
	switch e.Op {
	case nezir.OpSymbol:
		w.expr(e.Sub[0], next, fail)
		kind := "plainSymbol"
		if e.Table.Searched {
			kind = "indexedSymbol"
		}
		w.call("declare", table, kind, w.saved(p, offset), "pos")
	case nezir.OpIs:
		w.check(e, next, fail, func(start string) cond { return holds(w.syntax.Call("isLatest", table, start, "pos")) })
	case nezir.OpIsa:
		w.check(e, next, fail, func(start string) cond { return holds(w.syntax.Call("isKnown", table, start, "pos")) })
	case nezir.OpScan:
		var count string
		w.check(e, next, fail, func(start string) cond {
			value := w.syntax.Call("decimalCount", start, "pos")
			if e.N != 0 {
				value = w.syntax.Call("maskedCount", start, "pos", fmt.Sprintf("%#x", e.N), strconv.Itoa(bits.TrailingZeros64(e.N)))
			}
			count = w.assign("count", value)
			return compare(count, "fail").not()
		})
		w.call("declare", table, "countSymbol", count, count)
	case nezir.OpMatch:
		after := w.assign("after", w.syntax.Call("skipLatest", table, "pos"))
		w.require(compare(after, "fail").not(), refusal(e), fail)
		w.do("pos = " + after)
	case nezir.OpExists:
		w.require(holds(w.syntax.Call("exists", table)), refusal(e), fail)
	case nezir.OpExistsText:
		w.require(holds(w.syntax.Call("existsText", table, w.syntax.Text(e.Text))), refusal(e), fail)
	case nezir.OpBlock, nezir.OpLocal:
		if e.Op == nezir.OpLocal {
			w.call("declare", table, "barrier", "0", "0")
			w.change(symbols)
		}
		failed, done := w.catch(p), w.label()
		w.expr(e.Sub[0], next, failed)
		w.restore(p, symbols)
		w.jump(done)
		w.land(failed)
		w.jump(w.exit(fail))
		w.place(done)
	case nezir.OpRepeat:
		w.repeat(e, w.assign("turns", w.syntax.Call("latestCount", table)), fail)
	}
}

// check runs the operand of e and tests the text that it matched. An error
// points at the start of that text.
func (w *writer) check(e *nezir.Expr, next look, fail *handler, test func(start string) cond) {
	failed, done := w.catch(w.open()), w.label()
	resume := w.quietly(func() { w.expr(e.Sub[0], next, failed) })
	w.branch(test(w.saved(failed.point, offset)).not(), "", w.exit(failed))
	resume()
	w.jump(done)
	w.land(failed)
	resume()
	w.require(never, refusal(e), fail)
	w.place(done)
}

func (w *writer) repeat(e *nezir.Expr, turns string, fail *handler) {
	operand := e.Sub[0]
	if operand.Single.IsFull() {
		enough := w.label()
		w.branch(cond{"end - pos >= " + turns, "end - pos < " + turns}, "", enough)
		w.do("pos = end")
		w.change(offset)
		w.require(never, w.expected(operand), fail)
		w.place(enough)
		w.do("pos += " + turns)
		return
	}
	top, done := w.label(), w.label()
	w.changeAs(e) // by earlier turns
	w.place(top)
	w.branch(compare(turns, "0"), "", done)
	w.do(turns + "--")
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
