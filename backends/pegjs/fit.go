package pegjs

import (
	"slices"
	"strings"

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
	moved := map[string]*rule{} // by spelling
	var fit func(e *expr, depth int)
	fit = func(e *expr, depth int) {
		for i, sub := range e.sub {
			switch {
			case !e.encloses(sub):
				fit(sub, depth)
			case depth < maxNesting:
				fit(sub, depth+1)
			default:
				spelling := sub.line()
				if moved[spelling] == nil {
					part := &rule{name: scope.Claim(origin + "_" + purposeIn(e)), body: sub}
					moved[spelling], all = part, append(all, part)
					fit(sub, 0)
				}
				e.sub[i] = call(moved[spelling])
			}
		}
	}
	for _, r := range rules {
		origin, all = r.name, append(all, r)
		fit(r.body, 0)
	}
	return all
}

// purposeIn returns a word for what the operand of e does, as emit.Purpose would.
func purposeIn(e *expr) string {
	switch e.text {
	case "*", "+":
		return "item"
	case "?":
		return "option"
	case "&":
		return "ahead"
	case "!":
		return "excluded"
	}
	if e.kind == kindLabeled {
		return strings.TrimSuffix(e.text, "_")
	}
	return "part"
}

// An analysis is the result of the tools' checks for infinite loops and left
// recursion on an expression.
type analysis struct {
	consumes bool // they conclude that every match consumes input
	steps    int  // how many steps that takes them
}

// A checker simulates those checks. Where they would refuse a sound grammar or
// take too long, it puts in a _Progress, which satisfies them at once.
type checker struct {
	done          map[*rule]analysis
	open          map[*rule]bool
	leftRecursive map[*rule]bool // the tools would report left recursion
}

func satisfyChecks(rules []*rule) {
	c := checker{map[*rule]analysis{}, map[*rule]bool{}, map[*rule]bool{}}
	for _, r := range rules {
		c.rule(r)
	}
	for _, r := range rules {
		r.body.walk(func(e *expr) {
			if e.kind == kindSuffix && e.text != "?" && !c.expr(e.sub[0]).consumes {
				e.sub[0] = withProgress(e.sub[0])
			}
		})
	}
}

func (c checker) rule(r *rule) analysis {
	s, done := c.done[r]
	switch {
	case done:
		return s
	case c.open[r]:
		c.leftRecursive[r] = true
		return analysis{true, 1}
	}
	c.open[r] = true
	s = c.expr(r.body)
	if s.steps > maxSteps || c.leftRecursive[r] {
		r.body, s = withProgress(r.body), analysis{true, 1}
	}
	c.done[r] = s
	return s
}

func (c checker) expr(e *expr) analysis {
	switch e.kind {
	case kindTerminal:
		return analysis{consumes: e.text != emptyLiteral}
	case kindHelper:
		return analysis{slices.Contains([]string{"_Progress", "_Undo", "_Fail", "_NonAscii"}, e.text), 1}
	case kindCall:
		s := c.rule(e.rule)
		return analysis{s.consumes, s.steps + 1}
	}
	total := analysis{consumes: e.kind == kindChoice}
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

// withProgress puts a _Progress before e, and keeps its value.
func withProgress(e *expr) *expr {
	first := []*expr{helper("_Progress")}
	switch e.kind {
	case kindAction:
		return wrap(kindAction, e.text, sequence(slices.Concat(first, e.sub[0].items())...))
	case kindSequence: // with no action, its value is not used
		return sequence(slices.Concat(first, e.sub)...)
	}
	return withValueOf(e, first...)
}

func (e *expr) items() []*expr {
	if e.kind == kindSequence {
		return e.sub
	}
	return []*expr{e}
}
