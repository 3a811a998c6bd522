package nezir

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/syntax"
)

// lint finds what is legal in a grammar and yet likely to be a mistake. A
// wrong warning is worse than none, so each check speaks only when it is sure.
func (g *Grammar) lint() problems {
	found := slices.Concat(g.unwrittenTables(), g.idleConditions(), g.droppedNodes())
	for _, f := range g.matchFlaws() {
		found = append(found, f.problem)
	}
	return found
}

func (g *Grammar) walk(visit func(*Expr)) {
	for _, r := range g.Rules {
		r.Body.Walk(visit)
	}
}

// entries returns the rules that the grammar itself shows to be starts: the
// first, and those that have examples.
func (g *Grammar) entries() []*Rule {
	roots := []*Rule{g.Rules[0]}
	for _, x := range g.Examples {
		if r := g.Rule(x.Rule); r != nil {
			roots = append(roots, r)
		}
	}
	return roots
}

// unusedRules reports the rules that neither starts nor g's entries can reach.
func (g *Grammar) unusedRules(starts []*Rule) problems {
	reached := reachable(append(g.entries(), starts...))
	called := map[*Rule]bool{}
	for _, r := range g.Rules {
		eachCall(r.Body, func(call *Expr) { called[call.Rule] = called[call.Rule] || call.Rule != r })
	}
	var found problems
	for _, r := range g.Rules {
		if reached[r] {
			continue
		}
		message := "rule " + r.Name + " is never used"
		if called[r] {
			message += ": only unused rules call it"
		}
		// What an unused import calls is not reported: other files may need it.
		if at, imported := g.importedAt[r]; imported {
			found.add(at, Warning, "unused-rule", message, "call it, or remove it from the import")
			found.fixWith(syntax.Site.RemoveImport)
		} else if r.Offset <= len(g.Source) {
			found.add(r.Offset, Warning, "unused-rule", message, "call it or remove it; if it is another start rule, give it an example")
			found.fixWith(syntax.Site.RemoveRule)
		}
	}
	return found
}

// unwrittenTables reports the first read of each table that nothing writes.
func (g *Grammar) unwrittenTables() problems {
	settled := make([]bool, len(g.Tables))
	var written []string
	g.walk(func(e *Expr) {
		if (e.Op == OpSymbol || e.Op == OpScan) && !settled[e.Table.Index] {
			settled[e.Table.Index], written = true, append(written, e.Table.Name)
		}
	})
	var found problems
	names := newSpeller(written)
	g.walk(func(e *Expr) {
		if e.Table == nil || e.Op == OpLocal || settled[e.Table.Index] {
			return
		}
		settled[e.Table.Index] = true
		name, outcome := e.Table.Name, "always fails"
		switch e.Op {
		case OpRepeat:
			found.add(e.Offset, Warning, "unwritten-table", "no <scan> sets a count, so this <repeat> never runs its body",
				"read the count first, as in <scan [0-9]+>")
			return
		case OpMatch:
			outcome = "always matches empty"
		}
		near, _ := names.nearest(name)
		found.add(e.Offset, Warning, "unwritten-table",
			fmt.Sprintf("table %s is read but never written, so this %s%s", name, outcome, didYouMean(near)),
			"add to it with <symbol "+name+">")
		if meant := g.ruleIn(e.Offset, near); meant != nil && meant.Name == near {
			found.fixWith(renaming(syntax.AsTable, near))
		}
	})
	return found
}

// idleConditions reports the first use of each condition that lacks its other half.
func (g *Grammar) idleConditions() problems {
	set, tested := map[string]bool{}, map[string]bool{}
	var setNames, testedNames []string
	g.walk(func(e *Expr) {
		switch {
		case e.Op == OpOn && !e.Negated && !set[e.Text]:
			set[e.Text], setNames = true, append(setNames, e.Text)
		case e.Op == OpIf && !tested[e.Text]:
			tested[e.Text], testedNames = true, append(testedNames, e.Text)
		}
	})
	var found problems
	nearSet, nearTested := newSpeller(setNames), newSpeller(testedNames)
	reported := map[string]bool{}
	g.walk(func(e *Expr) {
		switch name := e.Text; {
		case reported[name]:
		case e.Op == OpIf && !set[name]:
			reported[name] = true
			near, _ := nearSet.nearest(name)
			found.add(e.Offset, Warning, "unset-condition", "the grammar never sets condition "+name+didYouMean(near),
				"set it with <on "+name+" e>; as it is, only --on "+name+" makes it true")
			found.fixWith(renaming(syntax.AsCondition, near))
		case e.Op == OpOn && !tested[name]:
			reported[name] = true
			near, _ := nearTested.nearest(name)
			found.add(e.Offset, Warning, "untested-condition", "condition "+name+" is never tested"+didYouMean(near),
				"test it with <if "+name+">, or remove the <on>")
			found.fixWith(renaming(syntax.AsCondition, near), syntax.Site.RemoveOn)
		}
	})
	return found
}

// shorten cuts text to a length that suits a message.
func shorten(text string) string {
	const most = 40
	n := 0
	for i := range text {
		if n++; n > most {
			return text[:i] + "..."
		}
	}
	return text
}
