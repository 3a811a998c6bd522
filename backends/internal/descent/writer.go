package descent

import (
	"slices"
	"strconv"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// The three things that backtracking puts back.
const (
	offset = iota
	edits
	symbols
)

// A version numbers the value of each of the three, as in value numbering: where
// two places in the code have the same number, the value is the same.
type version [3]int

// A writer writes one function.
type writer struct {
	*planner
	body        []Stmt
	locals      []string
	last        Label
	level       int // how many savepoints are open, which keeps their locals apart
	now         version
	lastVersion int
	growing     *savepoint // the start of the innermost OpGrow
	tree        bool       // edits are wanted here
}

func (pl *planner) write(f *Func) {
	w := &writer{planner: pl, tree: f.tree}
	r, entry := f.rule, w.open()
	result := "pos"
	if r.Memo {
		result = w.recall(r, entry)
	}
	if w.analysis.deep(r) {
		w.add(Stmt{Kind: Enter})
	}
	leave := func(value string) {
		if w.analysis.deep(r) {
			w.add(Stmt{Kind: Leave})
		}
		w.add(Stmt{Kind: Return, Code: value})
	}
	failed, done := w.catch(entry), w.label()
	w.expr(r.Body, anything, failed)
	w.place(done)
	leave(result)
	w.place(failed.dirty)
	w.place(failed.clean)
	if r.Memo {
		w.do("pos = fail")
		w.jump(done)
	} else {
		leave("fail")
	}
	f.Body = w.body
	f.simplify(w.locals)
}

// recall writes the look-up in the memo, and returns the call that fills it.
func (w *writer) recall(r *nezir.Rule, entry *savepoint) string {
	w.memos++
	id, state, count := strconv.Itoa(w.memos), "0", "0"
	if emit.TouchesSymbols(r.Body) {
		state = w.assign("context", w.syntax.Call("symbolState"))
	}
	known, fresh := w.assign("known", w.syntax.Call("recall", id, "pos", state)), w.label()
	w.branch(compare(known, "unknown"), "", fresh)
	w.add(Stmt{Kind: Return, Code: known})
	w.place(fresh)
	if w.tree {
		count = w.syntax.Field("top") + " - " + w.saved(entry, edits)
	}
	return w.syntax.Call("remember", id, w.saved(entry, offset), state, w.assign("work", w.syntax.Field("work")), count, "pos")
}

func (w *writer) add(s Stmt)     { w.body = append(w.body, s) }
func (w *writer) do(code string) { w.add(Stmt{Kind: Do, Code: code}) }
func (w *writer) place(l Label)  { w.add(Stmt{Kind: Place, To: l}) }
func (w *writer) jump(l Label)   { w.add(Stmt{Kind: Goto, To: l}) }

func (w *writer) call(name string, args ...string) { w.do(w.syntax.Call(name, args...)) }

func (w *writer) label() Label {
	w.last++
	return w.last
}

// branch runs code, if there is any, and jumps, when c holds.
func (w *writer) branch(c cond, code string, to Label) {
	switch c {
	case never:
	case always:
		if code != "" {
			w.do(code)
		}
		w.jump(to)
	default:
		w.add(Stmt{Kind: If, Cond: c.yes, opposite: c.no, Code: code, To: to})
	}
}

func (w *writer) assignment(local, value string) Stmt {
	if !slices.Contains(w.locals, local) {
		w.locals = append(w.locals, local)
	}
	return Stmt{Kind: Do, Code: local + " = " + value, sets: local}
}

// assign sets a local of the innermost savepoint, and returns its name.
func (w *writer) assign(name, value string) string {
	local := name + strconv.Itoa(w.level)
	w.add(w.assignment(local, value))
	return local
}

// A savepoint is a place in the code whose state backtracking may
// restore. It reserves empty statements from slot on, and saved fills in those
// that turn out to be needed.
type savepoint struct {
	slot, level int
	then        version
}

func (w *writer) open() *savepoint {
	w.level++
	w.body = append(w.body, make([]Stmt, len(w.now))...)
	return &savepoint{len(w.body) - len(w.now), w.level, w.now}
}

// saved returns the local that holds what the offset, or the height of the
// edits or symbols, was at p.
func (w *writer) saved(p *savepoint, what int) string {
	local := [...]string{"at", "edits", "symbols"}[what] + strconv.Itoa(p.level)
	value := [...]string{"pos", w.syntax.Field("top"), w.syntax.Field("height")}[what]
	w.body[p.slot+what] = w.assignment(local, value)
	return local
}

func (w *writer) restore(p *savepoint, what int) {
	switch local := w.saved(p, what); what {
	case offset:
		w.do("pos = " + local)
	case edits:
		w.do(w.syntax.Field("top") + " = " + local)
	case symbols:
		w.call("unwind", local)
	}
	w.now[what] = p.then[what]
}

// rewind puts back whatever has changed since p.
func (w *writer) rewind(p *savepoint) {
	for what := range w.now {
		if w.now[what] != p.then[what] {
			w.restore(p, what)
		}
	}
}

func (w *writer) change(what int) {
	w.lastVersion++
	w.now[what] = w.lastVersion
}

// changeAs notes the changes that e may make.
func (w *writer) changeAs(e *nezir.Expr) {
	for what, changes := range [...]bool{!e.First.IsEmpty(), w.tree && e.Edits != 0, e.Writes != 0} {
		if changes {
			w.change(what)
		}
	}
}

// A handler is where failures go that return to a savepoint: to clean if they have
// changed nothing, else to dirty.
type handler struct {
	*savepoint
	clean, dirty Label
	changed      [3]bool
}

func (w *writer) catch(p *savepoint) *handler {
	return &handler{savepoint: p, clean: w.label(), dirty: w.label()}
}

// exit returns the label to which a failure at this place jumps.
func (w *writer) exit(h *handler) Label {
	if w.now == h.then {
		return h.clean
	}
	for what := range w.now {
		h.changed[what] = h.changed[what] || w.now[what] != h.then[what]
	}
	return h.dirty
}

// placeHandler writes the labels of h and the code that restores its savepoint.
func (w *writer) placeHandler(h *handler) {
	w.place(h.dirty)
	for what, changed := range h.changed {
		if changed {
			w.restore(h.savepoint, what)
		}
	}
	w.place(h.clean)
	w.now = h.then
}

// require fails unless c holds.
func (w *writer) require(c cond, fail *handler) {
	if c != always {
		w.branch(c.not(), "", w.exit(fail))
	}
}
