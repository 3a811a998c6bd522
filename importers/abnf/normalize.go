package abnf

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

// Before conflicts are looked for, the grammar is put into a form that a PEG can
// run at all: no left recursion, and no loop whose body can match empty.

const maxRewritten = 600_000 // nodes that removing empty turns may make

type normalizer struct {
	rules     []*rule
	nullable  map[*rule]bool
	consuming map[*rule]bool // it can match more than the empty text
	nesting   map[*rule]bool // it leads to recursion
	variants  map[*rule]*rule
	made      int
}

// normalize returns a rule for each of the source's, in their order, and then variants.
func normalize(g *abnf.Grammar) ([]*rule, []abnf.Error) {
	z := &normalizer{variants: map[*rule]*rule{}}
	bySource := map[*abnf.Rule]*rule{}
	for _, source := range g.Rules {
		bySource[source] = &rule{source: source}
		z.rules = append(z.rules, bySource[source])
	}
	for _, r := range z.rules {
		r.body = convert(r.source.Body, bySource)
		r.removeLeftRecursion()
	}
	z.nullable, z.consuming = spread(z.rules, isNullable), spread(z.rules, consumes)

	var errs []abnf.Error
	leftRecursive := cyclic(z.rules, func(r *rule) []*rule { return z.leadingCalls(r.body) })
	for _, r := range z.rules {
		if leftRecursive[r] {
			errs = append(errs, abnf.Error{
				At: r.source.At, Code: "left-recursion", Message: r.source.Name + " is left-recursive, and not only directly",
				Notes: []string{"write it as a repetition, or let the rule itself be the first element of an alternative"},
			})
		}
	}
	if errs != nil {
		return nil, errs
	}

	bodies := map[*rule]*node{}
	for i := 0; i < len(z.rules); i++ { //nolint:intrange // the slice grows
		r := z.rules[i]
		if r.nonEmpty {
			bodies[r] = z.withoutEmpty(bySource[r.source].body).uncommented()
		} else {
			bodies[r] = z.withoutEmptyTurns(r.body)
		}
		if z.made > maxRewritten {
			return nil, []abnf.Error{{
				At: r.source.At, Code: "limit", Message: fmt.Sprintf("repetitions of what can be empty expand to more than %d expressions", maxRewritten),
				Notes: []string{"make the repeated parts match at least one character"},
			}}
		}
	}
	for _, r := range z.rules {
		r.body = bodies[r]
	}

	recursive := cyclic(z.rules, func(r *rule) []*rule { return callees(r.body) })
	z.nesting = spread(z.rules, func(n *node, set map[*rule]bool) bool {
		return slices.ContainsFunc(callees(n), func(r *rule) bool { return recursive[r] || set[r] })
	})
	for _, r := range z.rules {
		r.recursive = recursive[r]
		r.body.walk(z.factor)
	}
	return z.rules, nil
}

func convert(e *abnf.Expr, rules map[*abnf.Rule]*rule) *node {
	n := &node{op: e.Op, min: e.Min, max: e.Max, callee: rules[e.Rule], comment: e.Comment}
	switch {
	case e.Op == abnf.Repeat && e.Max == 0, e.Op == abnf.Literal && len(e.Values) == 0:
		return &node{op: abnf.Seq, comment: allComments(e)}
	case e.Op == abnf.Literal, e.Op == abnf.Range, e.Op == abnf.Unknown:
		n.leaf = e
	}
	for _, item := range e.Items {
		if converted := convert(item, rules); e.Op == abnf.Repeat {
			n.items = append(n.items, converted)
		} else {
			n.items = append(n.items, converted.parts(e.Op)...)
		}
	}
	return n
}

// allComments returns the comments of e and of its parts, in the source's order.
func allComments(e *abnf.Expr) (lines []string) {
	for _, item := range e.Items {
		lines = append(lines, allComments(item)...)
	}
	return append(lines, e.Comment...)
}

// removeLeftRecursion turns R = R step / base into R = base *step.
func (r *rule) removeLeftRecursion() {
	var bases, steps []*node
	for _, alternative := range r.body.parts(abnf.Choice) {
		items := []*node{alternative}
		if alternative.op == abnf.Seq {
			items = alternative.items
		}
		if len(items) == 0 || items[0].callee != r {
			bases = append(bases, alternative)
			continue
		}
		step := group(abnf.Seq, items[1:]...)
		if step.comment = slices.Concat(items[0].comment, step.comment); alternative != items[0] {
			step.comment = append(step.comment, alternative.comment...)
		}
		steps = append(steps, step)
	}
	if steps != nil && bases != nil {
		r.folds = true
		r.body = group(abnf.Seq, group(abnf.Choice, bases...), repeat(group(abnf.Choice, steps...), 0, abnf.Unbounded))
	}
}

func isNullable(n *node, rules map[*rule]bool) bool {
	switch n.op {
	case abnf.Seq:
		return !slices.ContainsFunc(n.items, func(item *node) bool { return !isNullable(item, rules) })
	case abnf.Choice:
		return slices.ContainsFunc(n.items, func(item *node) bool { return isNullable(item, rules) })
	case abnf.Repeat:
		return n.min == 0 || isNullable(n.items[0], rules)
	}
	return rules[n.callee]
}

func consumes(n *node, rules map[*rule]bool) bool {
	return n.leaf != nil || rules[n.callee] || slices.ContainsFunc(n.items, func(item *node) bool { return consumes(item, rules) })
}

func callees(n *node) (rules []*rule) {
	n.walk(func(n *node) {
		if n.callee != nil {
			rules = append(rules, n.callee)
		}
	})
	return rules
}

// leadingCalls returns the rules that n can call before it consumes anything.
func (z *normalizer) leadingCalls(n *node) (rules []*rule) {
	if n.callee != nil {
		return []*rule{n.callee}
	}
	for _, item := range n.items {
		rules = append(rules, z.leadingCalls(item)...)
		if n.op == abnf.Seq && !isNullable(item, z.nullable) {
			break
		}
	}
	return rules
}

// withoutEmptyTurns copies n so that every turn of a loop consumes something.
// In a PEG an empty turn ends the loop, though a longer one might have matched.
func (z *normalizer) withoutEmptyTurns(n *node) *node {
	if z.made++; z.made > maxRewritten {
		return group(abnf.Seq)
	}
	c := *n
	if n.op == abnf.Repeat && n.max == abnf.Unbounded && isNullable(n.items[0], z.nullable) {
		if !consumes(n, z.consuming) {
			return &node{op: abnf.Seq, comment: n.comment}
		}
		c.min, c.items = 0, []*node{z.withoutEmpty(n.items[0])}
		return &c
	}
	c.items = nil
	for _, item := range n.items {
		c.items = append(c.items, z.withoutEmptyTurns(item))
	}
	return &c
}

// withoutEmpty copies n, which must be able to consume, without its empty match.
func (z *normalizer) withoutEmpty(n *node) *node {
	if z.made > maxRewritten || !isNullable(n, z.nullable) {
		return z.withoutEmptyTurns(n)
	}
	var result *node
	switch n.op {
	case abnf.Call:
		if z.variants[n.callee] == nil {
			z.variants[n.callee] = &rule{source: n.callee.source, nonEmpty: true}
			z.rules = append(z.rules, z.variants[n.callee])
		}
		result = &node{op: abnf.Call, callee: z.variants[n.callee]}
	case abnf.Repeat:
		result = repeat(z.withoutEmpty(n.items[0]), 1, n.max)
	default:
		var alternatives []*node
		for i, item := range n.items {
			if !consumes(item, z.consuming) {
				continue
			}
			seq := []*node{z.withoutEmpty(item)}
			for j := i + 1; n.op == abnf.Seq && j < len(n.items) && z.made <= maxRewritten; j++ {
				seq = append(seq, z.withoutEmptyTurns(n.items[j]).uncommented())
			}
			alternatives = append(alternatives, group(abnf.Seq, seq...))
		}
		result = group(abnf.Choice, alternatives...)
	}
	result.comment = slices.Concat(result.comment, n.comment)
	return result
}

// factor turns a b / a c into a (b / c) where a leads to recursion. No automaton
// could find the end of a, which is where the two alternatives part.
func (z *normalizer) factor(n *node) {
	if n.op != abnf.Choice {
		return
	}
	for i := 0; i+1 < len(n.items); i++ {
		a, b := n.items[i].parts(abnf.Seq), n.items[i+1].parts(abnf.Seq)
		common := 0
		for common < min(len(a), len(b)) && same(a[common], b[common]) {
			common++
		}
		if !slices.ContainsFunc(callees(group(abnf.Seq, a[:common]...)), func(r *rule) bool { return z.nesting[r] }) {
			continue
		}
		for j, item := range b[:common] {
			item.walk(func(dropped *node) { a[j].comment = slices.Concat(a[j].comment, dropped.comment) })
		}
		tails := append(group(abnf.Seq, a[common:]...).parts(abnf.Choice), group(abnf.Seq, b[common:]...))
		n.items = slices.Replace(n.items, i, i+2, group(abnf.Seq, append(a[:common:common], group(abnf.Choice, tails...))...))
		i--
	}
}

func same(a, b *node) bool {
	if a.leaf != nil && b.leaf != nil {
		return a.leaf.Text == b.leaf.Text
	}
	return a.op == b.op && a.min == b.min && a.max == b.max && a.callee == b.callee && slices.EqualFunc(a.items, b.items, same)
}
