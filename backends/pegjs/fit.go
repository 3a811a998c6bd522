package pegjs

import (
	"slices"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

// These keep a grammar within what the tools compile quickly.
const (
	maxWidth   = 64  // parts of a sequence or choice; the parser's size is quadratic in them
	maxNesting = 3   // parentheses; reading them takes exponential time
	maxSteps   = 200 // of one check through a rule, which follows every path of calls
)

// limitNesting moves what lies too deep in parentheses into rules of its own.
func limitNesting(rules []*rule, scope *emit.Scope) []*rule {
	var all []*rule
	var origin string
	var fit func(e *expr, depth int)
	fit = func(e *expr, depth int) {
		for i, sub := range e.sub {
			switch {
			case !e.encloses(sub):
				fit(sub, depth)
			case depth < maxNesting:
				fit(sub, depth+1)
			default:
				part := &rule{name: scope.Claim(origin), body: sub}
				e.sub[i], all = call(part), append(all, part)
				fit(sub, 0)
			}
		}
	}
	for _, r := range rules {
		origin, all = r.name, append(all, r)
		fit(r.body, 0)
	}
	return all
}

// A survey is what the tools' checks make of an expression, as they look for
// endless loops and left recursion.
type survey struct {
	consumes bool // they take it that a match consumes something
	steps    int  // how long they need to tell
}

// A checker foresees those checks. Where they would refuse a sound grammar or
// take too long, it puts in a _Progress, which satisfies them at once.
type checker struct {
	done    map[*rule]survey
	open    map[*rule]bool
	circled map[*rule]bool // they would call it left-recursive
}

func passChecks(rules []*rule) {
	c := checker{map[*rule]survey{}, map[*rule]bool{}, map[*rule]bool{}}
	for _, r := range rules {
		c.rule(r)
	}
	for _, r := range rules {
		r.body.walk(func(e *expr) {
			if e.kind == kindSuffix && e.text != "?" && !c.expr(e.sub[0]).consumes {
				e.sub[0] = progressing(e.sub[0])
			}
		})
	}
}

func (c checker) rule(r *rule) survey {
	s, done := c.done[r]
	switch {
	case done:
		return s
	case c.open[r]:
		c.circled[r] = true
		return survey{true, 1}
	}
	c.open[r] = true
	s = c.expr(r.body)
	if s.steps > maxSteps || c.circled[r] {
		r.body, s = progressing(r.body), survey{true, 1}
	}
	c.done[r] = s
	return s
}

func (c checker) expr(e *expr) survey {
	switch e.kind {
	case kindTerminal:
		return survey{consumes: e.text != emptyLiteral}
	case kindHelper:
		return survey{e.text == "_Progress" || e.text == "_Undo", 1}
	case kindCall:
		s := c.rule(e.rule)
		return survey{s.consumes, s.steps + 1}
	}
	total := survey{consumes: e.kind == kindChoice}
	for _, sub := range e.sub {
		s := c.expr(sub)
		total.steps += s.steps
		if e.kind == kindChoice {
			total.consumes = total.consumes && s.consumes
		} else if s.consumes {
			total.consumes = true
			break
		}
	}
	if e.kind == kindPrefix && e.text != "$" || e.kind == kindSuffix && e.text != "+" {
		total.consumes = false
	}
	return total
}

// progressing puts a _Progress before e, and keeps its value.
func progressing(e *expr) *expr {
	first := []*expr{helper("_Progress")}
	switch e.kind {
	case kindAction:
		return wrap(kindAction, e.text, sequence(slices.Concat(first, e.sub[0].items())...))
	case kindSequence: // with no action, its value is not used
		return sequence(slices.Concat(first, e.sub)...)
	}
	return passing(e, first...)
}

func (e *expr) items() []*expr {
	if e.kind == kindSequence {
		return e.sub
	}
	return []*expr{e}
}
