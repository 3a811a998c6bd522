package descent

import (
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// expr writes code that matches e and falls through, or jumps to fail. The
// lookahead is known to be in next.
func (w *writer) expr(e *nezir.Expr, next lookahead, fail *handler) {
	before, level := w.now, w.level
	switch {
	case next.and(admits(e)).isEmpty():
		w.jump(w.exit(fail))
	case next.within(e.Skip):
	case e.IsSet() || next.within(e.Single):
		w.require(w.test(lookahead{bytes: e.Single}, next), fail)
		w.do("pos++")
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
		w.do("pos += " + strconv.Itoa(len(e.Text)))
	case nezir.OpCaseless:
		w.require(holds(w.syntax.Call("caseless", "pos", w.syntax.Text(strings.ToLower(e.Text)))), fail)
		w.do("pos += " + strconv.Itoa(len(e.Text)))
	case nezir.OpClass:
		w.charClass(e, next, fail)
	case nezir.OpCall:
		w.callRule(e, next, fail)
	case nezir.OpSeq:
		for _, item := range e.Sub {
			w.expr(item, next, fail)
			next = next.and(admits(item))
			if !item.First.IsEmpty() {
				next = anything
			}
		}
	case nezir.OpChoice:
		w.choice(e, next, fail)
	case nezir.OpOption:
		w.option(e.Sub[0], next)
	case nezir.OpStar:
		w.loop(e.Sub[0])
	case nezir.OpPlus:
		w.plus(e.Sub[0], next, fail)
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
		w.checkSymbol(e, "isLatest", next, fail)
	case nezir.OpIsa:
		w.checkSymbol(e, "isKnown", next, fail)
	case nezir.OpMatch:
		w.matchLatest(e, fail)
	case nezir.OpExists:
		w.require(holds(w.syntax.Call("exists", tableOf(e))), fail)
	case nezir.OpExistsText:
		w.require(holds(w.syntax.Call("existsText", tableOf(e), w.syntax.Text(e.Text))), fail)
	case nezir.OpBlock:
		w.scope(w.open(), e.Sub[0], next, fail)
	case nezir.OpLocal:
		p := w.open()
		w.call("declare", tableOf(e), "barrier", "0", "0")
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

func (w *writer) lookingAt(text string, next lookahead) cond {
	n := strconv.Itoa(len(text))
	first := w.test(lookahead{bytes: nezir.ByteRange{Lo: text[0], Hi: text[0]}.Set()}, next)
	if first == always && len(text) == 2 {
		return cond{"pos + 1 < end", "pos + 1 >= end"}.and(compare("in[pos + 1]", spell(text[1])))
	}
	room := cond{"end - pos >= " + n, "end - pos < " + n}
	return room.and(cond{w.syntax.Compare("==", text), w.syntax.Compare("!=", text)})
}

func (w *writer) callRule(e *nezir.Expr, next lookahead, fail *handler) {
	if w.analysis.Inlined(e) {
		w.expr(e.Rule.Body, next, fail)
		return
	}
	done := w.label()
	if w.analysis.guarded(e.Rule) {
		w.branch(w.test(lookahead{bytes: e.Rule.Body.Sub[0].First}, next).not(), "", done)
	}
	w.do("pos = " + w.syntax.Call(w.function(e.Rule, w.tree).Name, "pos"))
	if !e.Infallible {
		w.change(offset)
		w.changeAs(e)
		w.branch(compare("pos", "fail"), "", w.exit(fail))
	}
	w.place(done)
}

// choice goes straight to the first alternative that admits what comes next,
// and from one that fails to the next that does.
func (w *writer) choice(e *nezir.Expr, next lookahead, fail *handler) {
	p, done := w.open(), w.label()
	entries := make([]route, len(e.Sub)) // each with the lookahead set that leads to its alternative
	for i := range entries {
		entries[i].to = w.label()
	}
	routesFrom := func(first int, left lookahead) (routes []route) {
		for i := first; i < len(e.Sub) && !left.isEmpty(); i++ {
			if on := left.and(admits(e.Sub[i])); !on.isEmpty() {
				routes, left = append(routes, route{on, entries[i].to}), left.minus(on)
				entries[i].on = lookahead{entries[i].on.bytes.Union(on.bytes), entries[i].on.end || on.end}
			}
		}
		return routes
	}
	if !w.dispatch(routesFrom(0, next), next).isEmpty() {
		w.jump(w.exit(fail))
	}
	for i, alternative := range e.Sub {
		on := entries[i].on
		if on.isEmpty() {
			continue
		}
		w.place(entries[i].to)
		w.now = p.then
		mayFail := on.minus(certain(alternative))
		routes, failed := routesFrom(i+1, mayFail), fail
		if len(routes) > 0 {
			failed = w.catch(p)
		}
		w.expr(alternative, on, failed)
		w.jump(done)
		if len(routes) > 0 {
			w.placeHandler(failed)
			w.dispatch(routes, mayFail)
			w.jump(w.exit(fail))
		}
	}
	w.place(done)
}

func (w *writer) option(e *nezir.Expr, next lookahead) {
	done := w.label()
	w.branch(w.test(admits(e), next).not(), "", done)
	failed := w.catch(w.open())
	w.expr(e, next.and(admits(e)), failed)
	w.jump(done)
	w.placeHandler(failed)
	w.place(done)
}

// loop writes e*. An iteration that consumes nothing counts as one that fails.
func (w *writer) loop(e *nezir.Expr) {
	top, done := w.label(), w.label()
	w.place(top)
	first := lookahead{bytes: e.First.Minus(e.Single)}
	if e.Single.IsEmpty() {
		w.branch(w.test(first, anything).not(), "", done)
	} else {
		w.span(e.Single)
		if first.isEmpty() {
			return
		}
		w.branch(w.test(first, anything.minus(lookahead{bytes: e.Single})).not(), "", done)
	}
	failed := w.catch(w.open())
	w.expr(e, first, failed)
	if e.Nullable {
		w.branch(compare("pos", w.saved(failed.savepoint, offset)), "", w.exit(failed))
	}
	w.jump(top)
	w.placeHandler(failed)
	w.place(done)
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
	w.require(compare("pos", w.saved(p, offset)).not(), fail)
}

func (w *writer) not(e *nezir.Expr, next lookahead, fail *handler) {
	operand := e.Sub[0]
	for w.analysis.Inlined(operand) {
		operand = operand.Rule.Body
	}
	if w.analysis.isBigClass(operand) {
		w.require(w.testClass(operand, next).not(), fail)
		return
	}
	sure := certain(operand)
	w.require(w.test(sure, next).not(), fail)
	next = next.minus(sure)
	tried := next.and(admits(operand))
	if tried.isEmpty() {
		return
	}
	done := w.label()
	w.branch(w.test(admits(operand), next).not(), "", done)
	failed := w.catch(w.open())
	w.withoutTree(operand, tried, failed)
	w.rewind(failed.savepoint)
	w.jump(w.exit(fail))
	w.placeHandler(failed)
	w.place(done)
}

func (w *writer) withoutTree(e *nezir.Expr, next lookahead, fail *handler) {
	tree := w.tree
	w.tree = false
	w.expr(e, next, fail)
	w.tree = tree
}
