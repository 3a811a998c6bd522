package emit

import "github.com/neztrans/neztrans/nezir"

// A Call is a candidate for inlining.
type Call struct {
	*nezir.Expr
	Size   int  // of the called rule, with the calls that it inlines
	Uses   int  // how many calls and starts name that rule
	AtHead bool // the call is the first thing that its own rule runs
}

// An InlinePolicy says which calls a target replaces by the rule's body.
type InlinePolicy struct {
	// Inline is asked once about each call, callees first. It is not asked about
	// a rule with a memo, nor about a call that closes a cycle.
	Inline func(Call) bool
	// MergesSets says that the target tests any expression that only matches a
	// byte of a set in one step, whatever calls it holds.
	MergesSets bool
}

// Inlining is the outcome of a policy. Sizes count expressions: a long literal
// counts as several, and e+ as e twice.
type Inlining struct {
	policy  InlinePolicy
	uses    []int
	sizes   []int // by rule: 0 before it is measured, and -1 meanwhile
	inlined map[*nezir.Expr]bool
}

// maxSize is where sizes saturate.
const maxSize = 1 << 20

// Inline applies a policy to every rule of p.
func Inline(p *nezir.Program, policy InlinePolicy) *Inlining {
	n := &Inlining{policy, make([]int, len(p.Rules)), make([]int, len(p.Rules)), map[*nezir.Expr]bool{}}
	for _, s := range p.Starts {
		n.uses[s.Rule.Index]++
	}
	for _, r := range p.Rules {
		EachCallee(r.Body, func(callee *nezir.Rule) { n.uses[callee.Index]++ })
	}
	for _, s := range p.Starts {
		n.RuleSize(s.Rule)
	}
	for _, r := range p.Rules {
		n.RuleSize(r)
	}
	return n
}

// Inlined reports whether a call is replaced by its rule's body.
func (n *Inlining) Inlined(call *nezir.Expr) bool { return n.inlined[call] }

// Uses returns how many calls and starts name r.
func (n *Inlining) Uses(r *nezir.Rule) int { return n.uses[r.Index] }

// RuleSize returns the size of r's body.
func (n *Inlining) RuleSize(r *nezir.Rule) int {
	if n.sizes[r.Index] == 0 {
		n.sizes[r.Index] = -1
		n.decide(r.Body, true)
		n.sizes[r.Index] = n.Size(r.Body)
	}
	return n.sizes[r.Index]
}

func (n *Inlining) isMerged(e *nezir.Expr) bool { return n.policy.MergesSets && e.IsSet() }

func (n *Inlining) decide(e *nezir.Expr, atHead bool) {
	if n.isMerged(e) {
		return
	}
	if e.Op == nezir.OpCall {
		size := n.RuleSize(e.Rule)
		n.inlined[e] = size > 0 && !e.Rule.Memo && n.policy.Inline(Call{e, size, n.Uses(e.Rule), atHead})
	}
	for i, sub := range e.Sub {
		n.decide(sub, atHead && i == 0 && e.Op != nezir.OpChoice)
	}
}

// Size returns the size of e, with its inlined calls written out.
func (n *Inlining) Size(e *nezir.Expr) int {
	const bytesPerExpr = 8
	switch {
	case n.isMerged(e):
		return 1
	case n.inlined[e]:
		return n.sizes[e.Rule.Index]
	}
	size := 1 + len(e.Text)/bytesPerExpr
	for _, sub := range e.Sub {
		size += n.Size(sub)
	}
	if e.Op == nezir.OpPlus {
		size *= 2
	}
	return min(size, maxSize)
}

// EachCallee visits the rule of each call in e.
func EachCallee(e *nezir.Expr, visit func(*nezir.Rule)) {
	e.Walk(func(e *nezir.Expr) {
		if e.Op == nezir.OpCall {
			visit(e.Rule)
		}
	})
}
