package descent

import (
	"strconv"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A writer writes one function.
type writer struct {
	*planner
	body        []code.Stmt // the list being written
	level       int         // how many savepoints are open, which keeps their locals apart
	routeDepth  int         // see maxRouteDepth
	now         version
	lastVersion int
	growing     *savepoint // the start of the innermost OpGrow
	tree        bool       // edits are wanted here
}

func (pl *planner) write(f *Func) {
	w := &writer{planner: pl, tree: f.tree}
	r, entry := f.rule, w.open()
	remember := func(result code.Expr) code.Expr { return result }
	if r.Memo {
		remember = w.recall(r, entry)
	}
	if f.Deep {
		w.add(code.Enter{})
	}
	failed := newHandler(entry)
	w.block(failed.name, func() {
		w.expr(r.Body, anything, failed)
		w.add(code.Return{Value: remember(code.Pos)})
	})
	w.add(code.Return{Value: remember(code.Fail)})
	f.setBody(code.Simplify(w.body))
}

// recall writes the look-up in the memo. It returns what makes the call that stores a result.
func (w *writer) recall(r *nezir.Rule, entry *savepoint) func(result code.Expr) code.Expr {
	w.memos++
	id, state := code.Int(w.memos), code.Expr(code.Int(0))
	if emit.TouchesSymbols(r.Body) {
		state = w.let("context", call(code.SymbolState))
	}
	known := w.let("known", call(code.Recall, id, code.Pos, state))
	w.when(code.Apply(known, code.NotEqual, code.Unknown), func() { w.add(code.Return{Value: known}) })
	work := w.let("work", code.Work)
	return func(result code.Expr) code.Expr {
		count := code.Expr(code.Int(0))
		if w.tree && result != code.Fail {
			count = code.Apply(code.Edits, code.Subtract, w.saved(entry, edits))
		}
		return call(code.Remember, id, w.saved(entry, offset), state, work, count, result)
	}
}

func call(routine code.Routine, args ...code.Expr) *code.Call {
	return &code.Call{Routine: routine, Args: args}
}

func (w *writer) add(s code.Stmt)         { w.body = append(w.body, s) }
func (w *writer) advance(n int)           { w.add(code.Advance{By: code.Int(n)}) }
func (w *writer) moveTo(offset code.Expr) { w.add(code.Set{Var: code.Pos, Value: offset}) }
func (w *writer) leave(name *code.Name)   { w.add(code.Break{Name: name}) }

func (w *writer) do(routine code.Routine, args ...code.Expr) {
	w.add(code.Do{Call: call(routine, args...)})
}

// let declares a local of the innermost savepoint.
func (w *writer) let(name string, value code.Expr) *code.Local {
	local := &code.Local{Name: name + strconv.Itoa(w.level)}
	w.add(code.Let{Local: local, Value: value})
	return local
}

// nested returns the statements that write adds, as a list of their own.
func (w *writer) nested(write func()) []code.Stmt {
	outer := w.body
	w.body = nil
	write()
	inner := w.body
	w.body = outer
	return inner
}

func (w *writer) block(name *code.Name, write func()) {
	w.add(&code.Block{Name: name, Body: w.nested(write)})
}

// when writes statements that run if c holds.
func (w *writer) when(c code.Expr, write func()) {
	if c != never {
		w.add(&code.If{Cond: c, Then: w.nested(write)})
	}
}
