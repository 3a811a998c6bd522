package nezir

import (
	"fmt"
	"slices"
)

// maxNames bounds the distinct tags, labels, replacement texts and names, together.
const maxNames = 65_000

// Lower makes a Program of the grammar. It fails if a start rule is unknown or
// can reach an undefined rule, or if the grammar grows past a limit.
func (g *Grammar) Lower(o Options) (*Program, error) {
	roots, err := g.checkedStarts(o.Starts)
	if err != nil {
		return nil, err
	}
	p := &Program{Grammar: g, Options: o}
	p.Options.Starts, p.Options.On = slices.Clone(o.Starts), slices.Clone(o.On)
	p.Options.Extended = o.Extended || o.Expectations
	if err := p.specialise(roots); err != nil {
		return nil, err
	}
	passes := []func(){p.removeUnusedEdits, p.mergeTerminals, p.leftFactor, p.settleEdits}
	if o.Watch {
		passes = []func(){p.removeUnusedEdits, p.settleEdits}
	}
	for _, pass := range passes {
		pass()
		p.prune()
		analyse(p.Rules)
	}
	chooseMemos(p.Rules)
	if err := p.collectNames(); err != nil {
		return nil, err
	}
	return p, nil
}

// isEmpty reports whether p did not come from Lower.
func (p *Program) isEmpty() bool { return p == nil || p.Grammar == nil || len(p.Starts) == 0 }

// rewriteRules applies a rewrite to the body of every rule.
func (p *Program) rewriteRules(change func(*Expr) *Expr) {
	for _, r := range p.Rules {
		r.Body = rewrite(r.Body, change)
	}
}

// prune removes the rules and tables that no start can reach.
func (p *Program) prune() {
	roots := make([]*Rule, len(p.Starts))
	for i, s := range p.Starts {
		roots[i] = s.Rule
	}
	reached := reachable(roots)
	p.Rules = slices.DeleteFunc(p.Rules, func(r *Rule) bool { return !reached[r] })
	p.Tables = nil
	listed := map[*Table]bool{}
	for i, r := range p.Rules {
		r.Index = i
		r.Body.Walk(func(e *Expr) {
			if t := e.Table; t != nil && !listed[t] {
				listed[t], t.Index, t.Searched = true, len(p.Tables), false
				p.Tables = append(p.Tables, t)
			}
			if e.Op == OpIsa || e.Op == OpExistsText {
				e.Table.Searched = true
			}
		})
	}
}

func (p *Program) collectNames() error {
	type entry struct {
		list *[]string
		name string
	}
	listed := map[entry]bool{}
	var found problems
	var names []string
	for _, r := range p.Rules {
		r.Body.Walk(func(e *Expr) {
			add := func(list *[]string, name string, used bool) {
				if !used || listed[entry{list, name}] {
					return
				}
				listed[entry{list, name}], *list = true, append(*list, name)
				if len(listed) == maxNames+1 {
					found.add(e.Offset, Error, "limit", fmt.Sprintf("more than %d different tags, labels, replacement texts and names", maxNames))
				}
			}
			add(&p.Tags, e.Tag, e.Tag != "")
			add(&p.Labels, e.Label, e.Label != "")
			add(&p.Texts, e.Text, e.Op == OpReplace)
			add(&names, e.Text, e.Op == OpName)
		})
	}
	return p.Grammar.failure(found)
}
