package vm

import (
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

func (c *compiler) choice(body, otherwise int32) int32 {
	return c.emit(instr{Op: opChoice, Next: body, Alt: otherwise})
}

func (c *compiler) test(set nezir.ByteSet, next, alt int32) int32 {
	if set.IsEmpty() {
		return alt
	}
	return c.emit(instr{Op: opTest, X: c.set(set), Next: next, Alt: alt})
}

func (c *compiler) alternatives(list []*nezir.Expr, k continuation) int32 {
	last := list[len(list)-1]
	rest := before(last, c.expr(last, k), k)
	if c.purpose == forSpeed && !last.Nullable {
		rest.pc = c.test(last.First, rest.pc, 0)
	}
	for i := len(list) - 2; i >= 0; i-- {
		lookahead := rest.lookahead.Union(before(list[i], 0, k).lookahead)
		rest = continuation{c.attempt(list[i], k, rest), lookahead}
	}
	return rest.pc
}

// attempt emits e followed by k or, if e fails, otherwise from the same place.
func (c *compiler) attempt(e *nezir.Expr, k, otherwise continuation) int32 {
	return c.attemptOn(e.First, e, k, otherwise)
}

// attemptOn is attempt where, if e consumes, the next byte is known to be in first.
func (c *compiler) attemptOn(first nezir.ByteSet, e *nezir.Expr, k, otherwise continuation) int32 {
	if c.purpose != forSpeed || e.Nullable {
		return c.choice(c.expr(e, then(c.op(opCommit, k.pc))), otherwise.pc)
	}
	// No choice point is needed if what would be tried next fails anyway, or if
	// e cannot fail once it is past its guard.
	if !first.Overlaps(otherwise.lookahead) {
		return c.test(first, c.expr(e, k), otherwise.pc)
	}
	g := c.guardOf(e)
	if g.decides {
		return c.guarded(first, g, c.expr(e, then(k.pc)), otherwise.pc)
	}
	return c.guarded(first, g, c.choice(c.expr(e, then(c.op(opCommit, k.pc))), otherwise.pc), otherwise.pc)
}

func (c *compiler) guarded(first nezir.ByteSet, g guard, next, alt int32) int32 {
	if !g.blanks.IsEmpty() && len(c.jumps) < maxSwitches {
		c.jumps = append(c.jumps, branch(g.beyond, next, alt))
		return c.emit(instr{Op: opPeekSwitch, X: c.set(g.blanks), Y: int32(len(c.jumps) - 1)})
	}
	if len(g.prefix) > 1 {
		next = c.word(opPeek, g.prefix, next, alt)
	}
	return c.test(first, next, alt)
}

// placeholder reserves an instruction for a loop to jump back to, and patch
// points it at the loop's start. The optimiser removes it.
func (c *compiler) placeholder() int32 { return c.emit(instr{Op: opTest, X: c.set(anyByte)}) }

func (c *compiler) patch(placeholder, pc int32) {
	c.code[placeholder].Next, c.code[placeholder].Alt = pc, pc
}

// loop emits e* and returns it as a continuation.
func (c *compiler) loop(e *nezir.Expr, k continuation) continuation {
	again := continuation{c.placeholder(), e.First.Union(k.lookahead)}
	var start int32
	switch {
	case e.Nullable:
		start = c.choice(c.expr(e, then(c.emit(instr{Op: opProgress, Next: again.pc, Alt: k.pc}))), k.pc)
	case c.purpose != forSpeed:
		start = c.attempt(e, again, k)
	case e.IsSet():
		start = c.span(e.Single, k.pc)
	default:
		start = c.span(e.Single, c.attemptOn(e.First.Minus(e.Single), e, again, k))
	}
	c.patch(again.pc, start)
	return again
}

func (c *compiler) span(set nezir.ByteSet, next int32) int32 {
	switch set.Len() {
	case 0:
		return next
	case 255:
		return c.emit(instr{Op: opUntil, B: set.Complement().Ranges()[0].Lo, Next: next})
	}
	return c.emit(instr{Op: opSpan, X: c.set(set), Next: next})
}

func (c *compiler) plus(e *nezir.Expr, k continuation) int32 {
	if !hasPlus(e) {
		return c.expr(e, c.loop(e, k))
	}
	// Two copies of e would double the code at each level, so the first iteration
	// enters the loop's body under a choice point that just backtracks again.
	again := c.placeholder()
	body := c.expr(e, then(c.op(opCommit, again)))
	c.patch(again, c.choice(body, k.pc))
	return c.choice(body, 0)
}

func hasPlus(e *nezir.Expr) bool {
	return emit.Contains(e, func(e *nezir.Expr) bool { return e.Op == nezir.OpPlus })
}

func (c *compiler) and(e *nezir.Expr, next int32) int32 {
	if c.purpose == forSpeed && e.IsSet() {
		return c.test(e.Single, next, 0)
	}
	return c.marked(e, instr{Op: opRewind}, then(next))
}

func (c *compiler) not(e *nezir.Expr, next int32) int32 {
	general := func() int32 { return c.choice(c.expr(e, then(c.emit(instr{Op: opFailTwice}))), next) }
	if c.purpose != forSpeed || e.Nullable {
		return general()
	}
	g := c.guardOf(e)
	if g.decides {
		return c.guarded(e.First, g, 0, next)
	}
	return c.guarded(e.First, g, general(), next)
}

func (c *compiler) repeat(e *nezir.Expr, next int32) int32 {
	done := c.op(opCommit, next) // pops the counter
	countDown := c.emit(instr{Op: opCountDown, Alt: done})
	var body int32
	if e.Sub[0].Nullable {
		body = c.op(opMark, c.expr(e.Sub[0], then(c.emit(instr{Op: opProgress, Next: countDown, Alt: done}))))
	} else {
		body = c.expr(e.Sub[0], then(countDown))
	}
	c.code[countDown].Next = body
	return c.emit(instr{Op: opCount, X: int32(e.Table.Index), Next: countDown})
}

func (c *compiler) callOrInline(e *nezir.Expr, k continuation) int32 {
	if c.inlining != nil && c.inlining.Inlined(e) {
		return c.expr(e.Rule.Body, k)
	}
	if c.dropping && e.Edits != 0 {
		return c.op(opMark, c.call(e.Rule, c.op(opDrop, k.pc)))
	}
	call := c.call(e.Rule, k.pc)
	if c.purpose != forSpeed {
		return call
	}
	// Layout rules mostly match nothing, or only blanks, and need no call for that.
	if body := layoutBody(e); body != nil {
		return c.span(body.Single, c.test(body.First.Minus(body.Single), call, k.pc))
	}
	return call
}
