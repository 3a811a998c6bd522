// Package abnf reads ABNF (RFC 5234 and 7405, and the lists of RFC 9110), and
// derives inputs from it. The importer and the engine that checks it both use it.
package abnf

import (
	"fmt"
	"slices"
	"strings"
)

// A Grammar is the rules of one or more files, with every name resolved.
type Grammar struct {
	Rules  []*Rule // in the order of the files, and then the core rules that they use
	Header []string
	Footer []string
	Bytes  bool // values are bytes, and not characters
}

// A Rule is a definition with all that =/ adds to it.
type Rule struct {
	// Name is unique, even without regard to case. It is the source's, with a
	// number after it if an earlier file has a rule of that name too.
	Name     string
	Body     *Expr
	At       Place
	Core     bool // it has the name of a core rule
	Builtin  bool // no file defines it
	Doc      []string
	Trailing []string
	Spaced   bool // a blank line comes before it
}

// A Place is an offset in one of the files.
type Place struct{ File, Offset int }

// An Op is a kind of expression.
type Op uint8

// The kinds of expression.
const (
	Seq     Op = iota // Items in turn
	Choice            // any of Items
	Repeat            // Items[0], from Min to Max times
	Call              // Rule
	Literal           // Values in turn, in either case if Caseless
	Range             // a value from Values[0] to Values[1]
	Unknown           // prose, or a name that no rule has
)

// Unbounded is the Max of a Repeat without one.
const Unbounded = -1

// An Expr is a part of a rule.
type Expr struct {
	Op       Op
	Items    []*Expr
	Min, Max int
	Rule     *Rule
	Values   []rune
	Caseless bool
	Text     string   // the spelling of a Literal, a Range or an Unknown
	Comment  []string // what follows it
	At       Place
}

// An Error is a fault in a file.
type Error struct {
	At            Place
	Code, Message string
	Notes         []string
}

// Find returns the rule of that name, in any case, or nil.
func (g *Grammar) Find(name string) *Rule {
	i := slices.IndexFunc(g.Rules, func(r *Rule) bool { return strings.EqualFold(r.Name, name) })
	if i < 0 {
		return nil
	}
	return g.Rules[i]
}

// Walk visits e and its parts, except those that are repeated zero times.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	if e.Op != Repeat || e.Max != 0 {
		for _, item := range e.Items {
			item.Walk(visit)
		}
	}
}

// Reached returns the given rules and all that they lead to.
func Reached(from ...*Rule) []*Rule {
	return Reach(from, func(r *Rule, add func(*Rule)) { r.Body.Walk(func(e *Expr) { add(e.Rule) }) })
}

// Reach is Reached for any type of rule. callees passes add each rule that r
// calls, and may pass nil too.
func Reach[R any](from []*R, callees func(r *R, add func(*R))) []*R {
	var rules []*R
	seen := map[*R]bool{}
	add := func(r *R) {
		if r != nil && !seen[r] {
			seen[r], rules = true, append(rules, r)
		}
	}
	for _, r := range from {
		add(r)
	}
	for i := 0; i < len(rules); i++ { //nolint:intrange // the slice grows
		callees(rules[i], add)
	}
	return rules
}

// String writes e in strict ABNF, with its terminals as they were spelled.
func (e *Expr) String() string {
	switch e.Op {
	case Seq, Choice:
		parts := make([]string, len(e.Items))
		for i, item := range e.Items {
			parts[i] = item.within(e.Op)
		}
		if e.Op == Seq {
			return strings.Join(parts, " ")
		}
		return strings.Join(parts, " / ")
	case Repeat:
		switch e.Max {
		case 0:
			return `""`
		case Unbounded:
			return fmt.Sprintf("%d*%s", e.Min, e.Items[0].within(Repeat))
		}
		return fmt.Sprintf("%d*%d%s", e.Min, e.Max, e.Items[0].within(Repeat))
	case Call:
		return e.Rule.Name
	}
	return e.Text
}

// within writes e as a part of an expression of the given kind.
func (e *Expr) within(outer Op) string {
	if outer == Repeat && e.Items != nil || outer == Seq && e.Op == Choice {
		return "(" + e.String() + ")"
	}
	return e.String()
}
