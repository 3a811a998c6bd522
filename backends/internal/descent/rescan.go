package descent

import (
	"strconv"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A loop that may rescan is made linear without recursion, which would put a long run
// at the mercy of the stack. It is cut into stretches that end at fixed boundaries in
// the input, every 32 bytes, every 32 times that, and so on, as in a skip list:
//
//	Stretch1 = e+ up to the next boundary of level 1
//	Stretch2 = Stretch1+ up to the next of level 2
//	e* = (Stretch1 (Stretch2 (Stretch3 Stretch4*)?)?)?
//
// Each has a memo. Wherever two runs start, their stretches soon start at the same places.
const stretchBits, stretchLevels = 5, 4

// A stretch is an OpPlus whose N is the logarithm of the distance between its boundaries.
func isStretch(e *nezir.Expr) bool { return e.Op == nezir.OpPlus && e.N > 0 }

func cutRescans(p *nezir.Program) *nezir.Program {
	return emit.RewriteRescans(p, func(l emit.LoopRewrite) *nezir.Expr {
		var from func(level int, turn *nezir.Expr) *nezir.Expr
		from = func(level int, turn *nezir.Expr) *nezir.Expr {
			r := l.Define("stretch"+strconv.Itoa(level), l.Apply(nezir.OpPlus, turn))
			r.Memo, r.Body.N = true, uint64(level*stretchBits)
			if level == stretchLevels {
				return l.Apply(nezir.OpStar, l.Call(r))
			}
			return l.Apply(nezir.OpOption, l.Apply(nezir.OpSeq, l.Call(r), from(level+1, l.Call(r))))
		}
		return from(1, l.Turn())
	})
}

func (w *writer) stretch(e *nezir.Expr, fail *handler) {
	start, name := w.open(), &code.Name{Text: "loop"}
	blockOf := func(offset code.Expr) code.Expr { return code.Apply(offset, code.ShiftRight, code.Int(e.N)) }
	w.changeAs(e) // by earlier iterations
	w.add(&code.Loop{
		Name: name,
		Cond: code.Apply(blockOf(code.Pos), code.Equal, blockOf(w.saved(start, offset))),
		Body: w.nested(func() {
			w.attempt(w.open(), fewCopies, func(failed *handler) {
				w.expr(e.Sub[0], anything, failed)
				w.add(code.Continue{Name: name})
			})
			w.leave(name)
		}),
	})
	w.require(w.movedSince(start), fail)
}
