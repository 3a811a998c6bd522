package pest

import (
	"iter"
	"slices"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// A grammar is a pest grammar, and what has been found out about it.
type grammar struct {
	*nez.Source
	extras         bool // pest's feature grammar-extras is on
	tokens         int  // read so far
	unrolled       int  // the size of the rules that rewriteLists has unrolled
	header, footer []string
	rules          []*rule // in the source's order, and then the built-in ones in use
	byName         map[string]*rule
	trivia         []*rule // WHITESPACE and COMMENT, as far as they are defined
}

// A modifier is the sign before a rule's brace.
type modifier string

const (
	silent    modifier = "_"
	atomic    modifier = "@"
	compound  modifier = "$"
	nonAtomic modifier = "!"
)

type rule struct {
	name          string
	modifier      modifier
	body          *expr
	at            nez.Place
	doc, trailing []string
	spaced        bool // a blank line comes before it
	builtin       bool

	callees, callers []*rule // by name; skipping is not counted
	modes
	nullable bool // it may match without consuming
	consumes bool // it may consume
	effect   stackEffect
	labelled bool // some call gives its pair a label
}

func (r *rule) isTrivia() bool { return r.name == "WHITESPACE" || r.name == "COMMENT" }

type op uint8

const (
	opLiteral  op = iota // text
	opCaseless           // text
	opClass              // members
	opAny
	opStart // SOI
	opEnd   // the test that EOI makes
	opCall  // text, and once resolved, rule
	opSeq
	opChoice
	opOption
	opStar
	opPlus
	opCount // from least to most times
	opAnd
	opNot
	opTag // text
	opPush
	opPeek
	opPop
	opDrop
	opBlock     // a part of a sequence that pops what it pushes
	opSkipUntil // only in a node: the optimiser's form of (!"text" ~ ANY)*
)

type expr struct {
	op            op
	at            nez.Place
	items         []*expr // the operands
	text          string
	members       []nez.Member
	least, most   int // most may be nez.Unbounded
	rule          *rule
	label         string   // of the pair that a call makes
	before, after []string // comments
}

func (e *expr) commented() bool { return len(e.before)+len(e.after) > 0 }

func (e *expr) isPredicate() bool { return e.op == opAnd || e.op == opNot }

// walk yields e and all that is in it, leaving out predicates unless they are asked for.
func (e *expr) walk(predicates bool) iter.Seq[*expr] {
	return func(yield func(*expr) bool) { e.visit(predicates, yield) }
}

func (e *expr) visit(predicates bool, yield func(*expr) bool) bool {
	if e.isPredicate() && !predicates {
		return true
	}
	return yield(e) && !slices.ContainsFunc(e.items, func(item *expr) bool { return !item.visit(predicates, yield) })
}

// has reports whether e or something in it passes the test.
func (e *expr) has(predicates bool, test func(*expr) bool) bool {
	return !e.visit(predicates, func(e *expr) bool { return !test(e) })
}

// hasGaps reports whether pest may skip between the parts of e.
func (e *expr) hasGaps() bool {
	return e.op == opSeq || e.op == opStar || e.op == opPlus || e.op == opCount && e.most != 1
}

// join makes a sequence or a choice, with the items of nested ones as its own.
func join(op op, items ...*expr) *expr {
	if len(items) == 1 {
		return items[0]
	}
	e := &expr{op: op, at: items[0].at}
	for _, item := range items {
		if item.op != op {
			e.items = append(e.items, item)
			continue
		}
		first, last := item.items[0], item.items[len(item.items)-1]
		first.before, last.after = slices.Concat(item.before, first.before), slices.Concat(last.after, item.after)
		e.items = append(e.items, item.items...)
	}
	return e
}

func (g *grammar) ruleNames() []string {
	var names []string
	for _, r := range g.rules {
		if !r.builtin {
			names = append(names, r.name)
		}
	}
	return names
}

// reach returns the given rules and all that next leads to from them.
func reach(from []*rule, next func(*rule) []*rule) map[*rule]bool {
	reached := map[*rule]bool{}
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		if r := pending[0]; !reached[r] {
			reached[r] = true
			pending = append(pending, next(r)...)
		}
	}
	return reached
}

func callees(r *rule) []*rule { return r.callees }

func callers(r *rule) []*rule { return r.callers }

// filter returns the rules that pass a test.
func filter(rules []*rule, test func(*rule) bool) []*rule {
	return slices.DeleteFunc(slices.Clone(rules), func(r *rule) bool { return !test(r) })
}

// settle finds a fixed point. It updates every rule, and again the dependents of
// each whose update reports a change.
func (g *grammar) settle(dependents func(*rule) []*rule, update func(*rule) bool) {
	pending, waiting := slices.Clone(g.rules), map[*rule]bool{}
	for _, r := range pending {
		waiting[r] = true
	}
	for ; len(pending) > 0; pending = pending[1:] {
		r := pending[0]
		waiting[r] = false
		if !update(r) {
			continue
		}
		for _, d := range dependents(r) {
			if !waiting[d] {
				waiting[d], pending = true, append(pending, d)
			}
		}
	}
}

// raise sets a flag if it is to be set, and reports whether that changed it.
func raise(flag *bool, to bool) bool {
	changed := to && !*flag
	*flag = *flag || to
	return changed
}
