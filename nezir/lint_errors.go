package nezir

import (
	"bytes"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
)

// undefinedRules reports the first call of each undefined rule: as an error
// where roots can reach one, and otherwise, if asked, as a warning.
func (g *Grammar) undefinedRules(roots []*Rule, warn bool) problems {
	var found problems
	reached := reachable(roots)
	names := newSpeller(g.ruleNames())
	reported := map[*Rule]bool{}
	report := func(severity Severity) {
		for _, r := range slices.Concat(g.Rules, g.templates) {
			if reached[r] != (severity == Error) {
				continue
			}
			eachCall(r.Body, func(call *Expr) {
				if callee := call.Rule; callee.Body == nil && !reported[callee] {
					reported[callee] = true
					near, _ := names.nearest(callee.Name)
					notes, habit := g.habitAt(call)
					found.add(call.Offset, severity, "undefined-rule", "undefined rule "+callee.Name+didYouMean(near), notes...)
					if meant := g.ruleIn(call.Offset, near); meant == nil || meant.Body == nil {
						near = "" // it is private to another file
					}
					found.fixWith(habit, renaming(syntax.AsCall|syntax.AsTable|syntax.AsExample, near))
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

// habitAt returns a note and a fixer if a call of an undefined rule looks like a
// piece of another notation.
func (g *Grammar) habitAt(call *Expr) ([]string, syntax.Fixer) {
	name := call.Rule.Name
	file, at := g.regions.locate(call.Offset)
	after := file.text[at:]
	switch {
	case bytes.HasPrefix(after, []byte(name+":")):
		return []string{"Nez labels a child as $" + name + "(e), not " + name + ":e"}, syntax.Site.WriteLabel
	case name == "i":
		return []string{"to ignore case, put the i right after a literal or class, as in 'select'i"}, syntax.Site.WriteCaseFlag
	case name == "EOF" || name == "EOI":
		return []string{"the end of the input is written !."}, syntax.Site.WriteEndOfInput
	}
	return nil, nil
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
			"a rule may call itself first only directly, in some of its top-level alternatives and in one of two ways:",
			"Sum = { $left(Sum) '+' $right(Term) #Add } / Term, or Items = Items ',' $(Item) / $(Item)")
	}
	return found
}
