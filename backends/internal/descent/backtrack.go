package descent

import (
	"strconv"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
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

// A savepoint is a place in the code whose state backtracking may restore. It
// saves only what turns out to be needed.
type savepoint struct {
	saves  *code.Hole
	locals [3]*code.Local
	level  int
	then   version
}

func (w *writer) open() *savepoint {
	w.level++
	p := &savepoint{saves: &code.Hole{}, level: w.level, then: w.now}
	w.add(p.saves)
	return p
}

// saved returns the local that holds what the offset, or the height of the
// edits or symbols, was at p.
func (w *writer) saved(p *savepoint, what int) *code.Local {
	if p.locals[what] == nil {
		p.locals[what] = &code.Local{Name: [...]string{"at", "edits", "symbols"}[what] + strconv.Itoa(p.level)}
		p.saves.Body = append(p.saves.Body, code.Let{Local: p.locals[what], Value: [...]code.Var{code.Pos, code.Edits, code.Symbols}[what]})
	}
	return p.locals[what]
}

// restore puts back one of the three, if it has changed since p.
func (w *writer) restore(p *savepoint, what int) {
	switch {
	case w.now[what] == p.then[what]:
	case what == offset:
		w.moveTo(w.saved(p, what))
	case what == edits:
		w.add(code.Set{Var: code.Edits, Value: w.saved(p, what)})
	case what == symbols:
		w.do(code.Unwind, w.saved(p, what))
	}
	w.now[what] = p.then[what]
}

// rewind puts back whatever has changed since p.
func (w *writer) rewind(p *savepoint) {
	for _, what := range []int{symbols, edits, offset} {
		w.restore(p, what)
	}
}

// A handler is a block that failures leave, to return to a savepoint.
type handler struct {
	*savepoint
	name     *code.Name
	failures []failure
}

// A failure is a place that leaves a handler's block.
type failure struct {
	restores *code.Hole
	state    version
}

func newHandler(p *savepoint) *handler {
	return &handler{savepoint: p, name: &code.Name{Text: "failed"}}
}

func (w *writer) fail(h *handler) {
	f := failure{&code.Hole{}, w.now}
	h.failures = append(h.failures, f)
	w.add(f.restores)
	w.leave(h.name)
}

// require fails unless c holds.
func (w *writer) require(c code.Expr, h *handler) { w.when(code.Negate(c), func() { w.fail(h) }) }

// attempt writes body, which jumps away if it matches. If it fails, the code after
// it finds the state of p. Each failure restores that itself if they take no more
// than maxCopies statements in all, since the block can then often go.
func (w *writer) attempt(p *savepoint, maxCopies int, body func(*handler)) {
	h := newHandler(p)
	w.block(h.name, func() { body(h) })
	worst, copies := p.then, 0
	for _, f := range h.failures {
		w.now = f.state
		f.restores.Body = w.nested(func() { w.rewind(p) })
		copies += len(f.restores.Body)
		for what, value := range f.state {
			if value != p.then[what] {
				worst[what] = value
			}
		}
	}
	w.now = worst
	shared := w.nested(func() { w.rewind(p) })
	if copies > max(maxCopies, len(shared)) {
		for _, f := range h.failures {
			f.restores.Body = nil
		}
		w.body = append(w.body, shared...)
	}
}

// fewCopies is the maxCopies of an attempt after which matching goes on in the same way.
const fewCopies = 4
