package nezir

import (
	"slices"
	"strings"
)

// String returns the program as a Nez grammar with the same meaning. Its first
// rule is the first start.
func (p *Program) String() string {
	if p.isEmpty() {
		return ""
	}
	w := newPrinter(p.Rules, p.tableNames())
	w.comment(p.Grammar.Doc)
	first := p.Starts[0].Rule
	w.rule(first)
	for _, r := range p.Rules {
		if r != first {
			w.rule(r)
		}
	}
	return strings.TrimPrefix(w.String(), "\n")
}

// tableNames names each table after the rule that it runs, where that is a
// single copy of its own rule.
func (p *Program) tableNames() map[*Table]string {
	names := map[*Table]string{}
	for _, r := range p.Rules {
		r.Body.Walk(func(e *Expr) {
			if callee, _ := symbolRule(e); callee != nil {
				if name, named := names[e.Table]; named && name != callee.Name || p.Grammar.Rule(callee.Name) != nil {
					names[e.Table] = e.Table.Name
				} else if origin := p.Grammar.Rule(e.Table.Name); origin != nil && origin.Offset == callee.Offset {
					names[e.Table] = callee.Name
				}
			}
		})
	}
	return names
}

// Standalone returns a text that [Load] reads as this grammar, with its examples.
// That is Source, unless the grammar imports: then it is all the rules, with
// their templates expanded and the imported ones renamed where they would clash.
func (g *Grammar) Standalone() []byte {
	if g.isEmpty() {
		return nil
	}
	if !g.hasImports {
		return g.Source
	}
	w := newPrinter(g.Rules, nil)
	w.comment(g.Doc)
	for _, r := range g.Rules {
		w.rule(r)
	}
	return []byte(w.String() + "\n" + strings.Join(g.exampleDecls, "\n") + "\n")
}

func newPrinter(rules []*Rule, tables map[*Table]string) *printer {
	return &printer{tables: tables, noCaseFlag: slices.ContainsFunc(rules, func(r *Rule) bool { return r.Name == "i" })}
}

// String returns the rule's definition in Nez, on one line.
func (r *Rule) String() string {
	if r.Body == nil {
		return spellName(r.Name)
	}
	return spellName(r.Name) + " = " + r.written().String()
}

// written returns the body of r in the form that a grammar file can hold: with
// left recursion in place of OpGrow and OpResolve.
func (r *Rule) written() *Expr {
	if r.LeftRecursive != nil {
		return r.LeftRecursive
	}
	unwatched := func(e *Expr) *Expr {
		if e.Op == OpWatch {
			return e.Sub[0]
		}
		return e
	}
	body := unwatched(r.Body)
	if body.Op != OpGrow && body.Op != OpResolve {
		return r.Body
	}
	// A step that never matches still has the base resolved.
	base, folds := body.Items(), []*Expr{unary(OpFold, &Expr{Op: OpFail})}
	if body.Op == OpGrow {
		items := body.Sub[0].Items()
		loop := items[len(items)-1]
		if loop.Op != OpStar {
			return r.Body
		}
		base, folds = items[:len(items)-1], nil
		// Lowering may have factored or dropped steps, but each turn is one fold.
		var collect func(e *Expr)
		collect = func(e *Expr) {
			if e.Op == OpFold {
				folds = append(folds, e)
				return
			}
			for _, sub := range e.Sub {
				collect(sub)
			}
		}
		collect(loop)
	}
	var alternatives []*Expr
	for _, fold := range folds {
		link := &Expr{Op: OpLink, Label: fold.Label, Sub: []*Expr{{Op: OpCall, Rule: r}}}
		alternatives = append(alternatives, unary(OpNode, &Expr{Op: OpSeq, Sub: []*Expr{link, withTag(fold)}}))
	}
	if len(base) == 1 && base[0].Op == OpResolve {
		base = base[0].Sub
	}
	return choice(append(alternatives, seq(base...))...)
}
