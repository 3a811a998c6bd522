package descent

import (
	"strconv"

	"github.com/neztrans/neztrans/nezir"
)

// expr writes code that matches e and runs on, or goes to fail. What comes
// next in the input is known to be in next.
func (w *writer) expr(e *nezir.Expr, next look, fail *handler) {
	before, level := w.now, w.level
	switch {
	case next.and(admits(e)).isEmpty():
		w.require(never, w.expected(e), fail)
	case next.within(e.Skip):
	case e.IsSet() || next.within(e.Single):
		w.require(w.test(look{bytes: e.Single}, next), w.expected(e), fail)
		w.do("pos++")
	default:
		w.operator(e, next, fail)
	}
	w.now, w.level = before, level
	w.changeAs(e)
}

func (w *writer) operator(e *nezir.Expr, next look, fail *handler) {
	switch e.Op {
	case nezir.OpEmpty:
	case nezir.OpLiteral:
		w.require(w.lookingAt(e.Text, next), w.expected(e), fail)
		w.do("pos += " + strconv.Itoa(len(e.Text)))
	case nezir.OpCall:
		w.callRule(e, next, fail)
	case nezir.OpSeq:
		for _, item := range e.Sub {
			w.expr(item, next, fail)
			if next = next.and(admits(item)); !item.First.IsEmpty() {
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
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace:
		w.edit(e, next, fail)
	default:
		w.symbol(e, next, fail)
	}
}

func (w *writer) lookingAt(text string, next look) cond {
	n := strconv.Itoa(len(text))
	first := w.test(look{bytes: nezir.ByteRange{Lo: text[0], Hi: text[0]}.Set()}, next)
	if first == always && len(text) == 2 {
		return cond{"pos + 1 < end", "pos + 1 >= end"}.and(compare("in[pos + 1]", spell(text[1])))
	}
	room := cond{"end - pos >= " + n, "end - pos < " + n}
	return room.and(cond{w.syntax.Compare("==", text), w.syntax.Compare("!=", text)})
}

func (w *writer) callRule(e *nezir.Expr, next look, fail *handler) {
	if w.shapes.inlined(e.Rule) {
		w.expr(e.Rule.Body, next, fail)
		return
	}
	done := w.label()
	if w.shapes.guarded(e.Rule) {
		w.branch(w.test(look{bytes: e.Rule.Body.Sub[0].First}, next).not(), "", done)
	}
	w.calls++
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
func (w *writer) choice(e *nezir.Expr, next look, fail *handler) {
	p, done := w.open(), w.label()
	entries := make([]route, len(e.Sub)) // with all that leads to each alternative
	for i := range entries {
		entries[i].to = w.label()
	}
	routesFrom := func(first int, left look) (routes []route) {
		for i := first; i < len(e.Sub) && !left.isEmpty(); i++ {
			if on := left.and(admits(e.Sub[i])); !on.isEmpty() {
				routes, left = append(routes, route{on, entries[i].to}), left.minus(on)
				entries[i].on = look{entries[i].on.bytes.Union(on.bytes), entries[i].on.end || on.end}
			}
		}
		return routes
	}
	if !w.dispatch(routesFrom(0, next), next).isEmpty() {
		w.require(never, w.expected(e), fail)
	}
	for i, alternative := range e.Sub {
		on := entries[i].on
		if on.isEmpty() {
			continue
		}
		w.place(entries[i].to)
		w.now = p.then
		doubtful := on.minus(certain(alternative))
		routes, failed := routesFrom(i+1, doubtful), fail
		if len(routes) > 0 {
			failed = w.catch(p)
		}
		w.expr(alternative, on, failed)
		if w.jump(done); len(routes) > 0 {
			w.land(failed)
			w.dispatch(routes, doubtful)
			w.jump(w.exit(fail))
		}
	}
	w.place(done)
}

// guard jumps to skip, noting that e was missed, unless what comes next is in want.
func (w *writer) guard(e *nezir.Expr, want, next look, skip Label) {
	if c := w.test(want, next); c != always {
		w.branch(c.not(), w.miss(w.expected(e)), skip)
	}
}

func (w *writer) option(e *nezir.Expr, next look) {
	done := w.label()
	w.guard(e, admits(e), next, done)
	failed := w.catch(w.open())
	w.expr(e, next.and(admits(e)), failed)
	w.jump(done)
	w.land(failed)
	w.place(done)
}

// loop writes e*. A turn that consumes nothing counts as one that fails.
func (w *writer) loop(e *nezir.Expr) {
	top, done := w.label(), w.label()
	w.place(top)
	turn := look{bytes: e.First.Minus(e.Single)}
	if e.Single.IsEmpty() {
		w.guard(e, turn, anything, done)
	} else {
		if w.span(e.Single); turn.isEmpty() {
			return
		}
		w.branch(w.test(turn, anything.minus(look{bytes: e.Single})).not(), "", done)
	}
	failed := w.catch(w.open())
	if w.expr(e, turn, failed); e.Nullable {
		w.branch(compare("pos", w.saved(failed.point, offset)), "", w.exit(failed))
	}
	w.jump(top)
	w.land(failed)
	w.place(done)
}

// plus writes e once only: e is not nullable, so a loop has had a turn if it moved.
func (w *writer) plus(e *nezir.Expr, next look, fail *handler) {
	if e.IsSet() {
		w.expr(e, next, fail)
		w.span(e.Single)
		return
	}
	p := w.open()
	w.loop(e)
	w.require(compare("pos", w.saved(p, offset)).not(), w.expected(e), fail)
}

func (w *writer) not(e *nezir.Expr, next look, fail *handler) {
	operand := e.Sub[0]
	sure := certain(operand)
	w.require(w.test(sure, next).not(), refusal(e), fail)
	next = next.minus(sure)
	tried := next.and(admits(operand))
	if tried.isEmpty() {
		return
	}
	done := w.label()
	w.branch(w.test(admits(operand), next).not(), "", done)
	failed := w.catch(w.open())
	resume := w.quietly(func() { w.withoutTree(operand, tried, failed) })
	w.rewind(failed.point)
	resume()
	w.require(never, refusal(e), fail)
	w.land(failed)
	resume()
	w.place(done)
}

// quietly writes code whose misses do not count. Every way out of that code has
// to pass what resume writes.
func (w *writer) quietly(write func()) (resume func()) {
	room, calls, noting := len(w.body), w.calls, w.noting
	w.body = append(w.body, Stmt{}, Stmt{})
	w.noting = false
	write()
	if w.noting = noting; !noting || w.calls == calls {
		return func() {}
	}
	local, field := "far"+strconv.Itoa(w.level), w.syntax.Field("far")
	w.body[room], w.body[room+1] = w.assignment(local, field), Stmt{Kind: Do, Code: field + " = fail"}
	return func() { w.do(field + " = " + local) }
}

func (w *writer) withoutTree(e *nezir.Expr, next look, fail *handler) {
	tree := w.tree
	w.tree = false
	w.expr(e, next, fail)
	w.tree = tree
}
