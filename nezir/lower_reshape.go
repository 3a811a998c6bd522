package nezir

import (
	"slices"
	"strconv"
	"strings"
)

// Bounds say how large a rule a host tool can take. Zero means no bound.
type Bounds struct {
	Depth int // expressions with parts, nested inside a rule's body
	Width int // parts of one sequence or choice, and at least 2
	Size  int // expressions in one rule, roughly
	// Lift, if set, picks further parts that must be rules of their own. It is
	// not asked about calls.
	Lift func(parent, part *Expr) bool
	// Name, if set, gives the word that a new rule adds to the name of the rule that
	// it comes from, in place of a number. Equal parts then share one rule.
	Name func(parent, part *Expr) string
}

// Reshape returns a program with the same meaning that stays within bounds.
// What does not fit is moved into new rules, which follow the rule that they
// come from and are named after it.
func (p *Program) Reshape(b Bounds) *Program {
	if p.isEmpty() {
		return p
	}
	q := *p
	q.Rules, q.Starts = nil, slices.Clone(p.Starts)
	copies := make([]*Rule, len(p.Rules))
	s := &reshaper{Bounds: b, q: &q, taken: map[string]bool{}, lifted: map[string]liftedPart{}}
	for i, r := range p.Rules {
		c := *r
		copies[i], s.taken[r.Name] = &c, true
	}
	for i := range q.Starts {
		q.Starts[i].Rule = copies[q.Starts[i].Rule.Index]
	}
	for _, r := range copies {
		s.origin, s.parts = r, 0
		q.Rules = append(q.Rules, r)
		r.Body, _ = s.fit(r.Body, 0)
	}
	for _, r := range q.Rules {
		eachCall(r.Body, func(call *Expr) {
			if call.Rule.Index != newRule {
				call.Rule = copies[call.Rule.Index]
			}
		})
	}
	for i, r := range q.Rules {
		r.Index = i
	}
	analyse(q.Rules)
	graph := newCallGraph(q.Rules)
	for _, r := range q.Rules {
		r.Recursive = graph.recursive(r)
	}
	return &q
}

// newRule is the Index of a rule that Reshape has added, until it numbers them all.
const newRule = -1

type reshaper struct {
	Bounds
	q      *Program
	taken  map[string]bool
	lifted map[string]liftedPart // by spelling
	origin *Rule
	parts  int
}

// A liftedPart is an expression as it was when it became a rule.
type liftedPart struct {
	expr *Expr
	rule *Rule
}

// fit returns a copy of original that stays within bounds at the given depth, and the
// copy's size. It does not change original, which s.lifted may hold.
func (s *reshaper) fit(original *Expr, depth int) (*Expr, int) {
	e := new(*original)
	e.Sub = slices.Clone(e.Sub)
	for width := max(s.Width, 2); s.Width > 0 && len(e.Sub) > width; {
		var groups []*Expr
		for parts := range slices.Chunk(e.Sub, width) {
			groups = append(groups, group(e.Op, parts))
		}
		e.Sub = groups
	}
	total := 1
	for i, part := range e.Sub {
		compound := len(part.Sub) > 0 && part.Op != OpDrop
		if compound && (s.Depth > 0 && depth >= s.Depth || part.Op == e.Op && (e.Op == OpSeq || e.Op == OpChoice)) ||
			part.Op != OpCall && s.Lift != nil && s.Lift(e, part) {
			if e.Sub[i] = s.lift(e, part); e.Sub[i].Rule.Body == part {
				e.Sub[i].Rule.Body, _ = s.fit(part, 0)
			}
			total++
			continue
		}
		var size int
		e.Sub[i], size = s.fit(part, depth+1)
		if compound && s.Size > 0 && total+size > s.Size {
			e.Sub[i], size = s.lift(e, e.Sub[i]), 1
		}
		total += size
	}
	return e, total
}

// group makes a sequence or choice, with its facts, of parts that have theirs.
func group(op Op, parts []*Expr) *Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	e := &Expr{Op: op, Offset: parts[0].Offset, Sub: parts}
	e.Facts = effectsOf(e)
	e.setHead()
	return e
}

// lift returns a call of a rule that matches part.
func (s *reshaper) lift(parent, part *Expr) *Expr {
	return &Expr{Op: OpCall, Offset: part.Offset, Rule: s.ruleFor(parent, part), Facts: part.Facts}
}

func (s *reshaper) ruleFor(parent, part *Expr) *Rule {
	if s.Name == nil {
		name := s.origin.Name
		for s.taken[name] {
			s.parts++
			name = suffixed(s.origin.Name, "_"+strconv.Itoa(s.parts))
		}
		return s.addRule(name, part)
	}
	// A fold is never shared, since its meaning depends on whether an OpGrow holds it.
	key := part.String()
	if old, found := s.lifted[key]; found && part.Edits&EditFold == 0 && equal(old.expr, part) {
		return old.rule
	}
	r := s.addRule(suffixed(s.origin.Name, "_"+s.Name(parent, part)), part)
	s.lifted[key] = liftedPart{part, r}
	return r
}

func (s *reshaper) addRule(name string, body *Expr) *Rule {
	r := &Rule{Name: unusedName(name, s.taken), Index: newRule, Offset: body.Offset, Body: body}
	s.q.Rules = append(s.q.Rules, r)
	return r
}

// suffixed lengthens the name of a rule, inside its quotes if it has any.
func suffixed(name, suffix string) string {
	if strings.HasPrefix(name, `"`) {
		return name[:len(name)-1] + suffix + `"`
	}
	return name + suffix
}

// unusedName takes name or, if that is taken, name with a number.
func unusedName(name string, taken map[string]bool) string {
	free := name
	for n := 2; taken[free]; n++ {
		free = suffixed(name, "_"+strconv.Itoa(n))
	}
	taken[free] = true
	return free
}
