package nezir

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// undefinedRules reports the first call of each undefined rule: as an error
// where roots can reach one, and otherwise, if asked, as a warning.
func (g *Grammar) undefinedRules(roots []*Rule, warn bool) problems {
	var found problems
	reached := reachable(roots)
	names := newSpeller(g.ruleNames())
	reported := map[*Rule]bool{}
	report := func(severity Severity) {
		for _, r := range g.Rules {
			if reached[r] != (severity == Error) {
				continue
			}
			eachCall(r.Body, func(call *Expr) {
				if callee := call.Rule; callee.Body == nil && !reported[callee] {
					reported[callee] = true
					found.add(call.Offset, severity, "undefined-rule", "undefined rule "+callee.Name+names.suggest(callee.Name),
						g.habitAt(call)...)
				}
			})
		}
	}
	report(Error)
	if warn {
		report(Warning)
	}
	return found
}

// habitAt returns a note if a call of an undefined rule looks like a piece of
// another notation.
func (g *Grammar) habitAt(call *Expr) []string {
	name := call.Rule.Name
	before, after := g.Source[:call.Offset], g.Source[call.Offset:]
	switch {
	case bytes.HasPrefix(after, []byte(name+":")):
		return []string{"Nez labels a child as $" + name + "(e), not " + name + ":e"}
	case name == "i" && len(bytes.TrimRight(before, `'"]`)) < len(before):
		return []string{"Nez has no flag for ignoring case: write [aA] [bB] for 'ab'i"}
	case name == "EOF" || name == "EOI":
		return []string{"the end of the input is written !."}
	}
	return nil
}

// leftRecursions explains cycles of calls that consume nothing.
func leftRecursions(cycles [][]*Expr) problems {
	var found problems
	for _, calls := range cycles {
		head := calls[len(calls)-1].Rule
		names := []string{head.Name}
		for _, call := range calls {
			names = append(names, call.Rule.Name)
		}
		if len(names) > 20 {
			names = append(append(names[:10:10], "..."), names[len(names)-3:]...)
		}
		found.add(calls[0].Offset, Error, "left-recursion", "left recursion: "+strings.Join(names, " -> "),
			"a rule must consume something before it calls itself; a loop of folds builds the same left-leaning tree:",
			foldedForm(head))
	}
	return found
}

// foldedForm rewrites A = A x / y as A = y {$left x }*, or for a rule of
// another form, shows that by example.
func foldedForm(r *Rule) string {
	const example = "write Sum = Term {$left '+' $right(Term) #Add }* for Sum = Sum '+' Term / Term"
	if r.Body.Op != OpChoice {
		return example
	}
	var seeds, turns []*Expr
	for _, alternative := range r.Body.Sub {
		inner, label := alternative, "left"
		if inner.Op == OpNode {
			inner = inner.Sub[0]
		}
		items := inner.Items()
		if len(items) < 2 {
			seeds = append(seeds, alternative)
			continue
		}
		first := items[0]
		if first.Op == OpLink {
			first, label = first.Sub[0], first.Label
		}
		if first.Op != OpCall || first.Rule != r {
			seeds = append(seeds, alternative)
			continue
		}
		rest := slices.Clone(items[1:])
		for i, item := range rest {
			if item.Op == OpCall && item.Edits&EditsOfTrees != 0 { // unlinked, the fold would drop its node
				rest[i] = &Expr{Op: OpLink, Label: "right", Sub: []*Expr{item}}
			}
		}
		turns = append(turns, &Expr{Op: OpFold, Label: label, Sub: []*Expr{seq(rest...)}})
	}
	if len(seeds) == 0 || len(turns) == 0 {
		return example
	}
	form := fmt.Sprintf("%s = %s", spellName(r.Name), seq(choice(seeds...), unary(OpStar, choice(turns...))))
	if len(form) > 400 {
		return example
	}
	return form
}
