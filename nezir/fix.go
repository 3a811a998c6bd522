package nezir

import (
	"slices"
	"sort"
	"sync"

	"github.com/neztrans/neztrans/internal/syntax"
)

// Each check decides which fixes suit the meaning of a grammar, and attaches them
// to its problem as a syntax.Fixer. That finds the text to change, but runs only
// when [Finding.Fixes] is called.

// fixWith gives the latest problem its fixes. A fixer may be nil.
func (ps problems) fixWith(fixers ...syntax.Fixer) { ps[len(ps)-1].fixer = syntax.Either(fixers...) }

// changeTo replaces a token.
func changeTo(t syntax.Token, text string) syntax.Fixer {
	return syntax.Replace("Change to "+shorten(text), t.Pos.Offset, syntax.End(t), text)
}

// renaming changes a name where it has one of the roles. It is nil if to is empty.
func renaming(roles syntax.Role, to string) syntax.Fixer {
	if to == "" {
		return nil
	}
	return func(s syntax.Site) []syntax.Fix { return s.Rename(roles, spellName(to)) }
}

// ruleIn returns the rule that a name means in the file of an offset, or nil.
func (g *Grammar) ruleIn(offset int, name string) *Rule {
	file, _ := g.regions.locate(offset)
	return file.scope[name]
}

// A copyCounter tells whether what was found of an expression holds for each copy
// that templates have made of its text. If not, a fix would harm the others.
type copyCounter struct {
	g     *Grammar
	found map[*Expr]bool
	sound func() map[writtenAt]bool // the places of the expressions that are not in found
}

type writtenAt struct {
	file *sourceFile
	at   int
	op   Op
}

func newCopyCounter(g *Grammar) *copyCounter {
	c := &copyCounter{g: g, found: map[*Expr]bool{}}
	c.sound = sync.OnceValue(func() map[writtenAt]bool {
		places := map[writtenAt]bool{}
		g.walk(func(e *Expr) {
			if !c.found[e] {
				places[c.place(e)] = true
			}
		})
		return places
	})
	return c
}

func (c *copyCounter) place(e *Expr) writtenAt {
	file, at := c.g.regions.locate(e.Offset)
	return writtenAt{file, at, e.Op}
}

// ifAll notes a finding about e, and returns a fixer that holds back unless all copies of e share it.
func (c *copyCounter) ifAll(e *Expr, fixer syntax.Fixer) syntax.Fixer {
	c.found[e] = true
	return func(s syntax.Site) []syntax.Fix {
		if c.sound()[c.place(e)] {
			return nil
		}
		return fixer(s)
	}
}

// leadingLists counts the sequences and choices that e is or holds at its own offset.
func leadingLists(e *Expr) (n int) {
	for at := e.Offset; e.Offset == at && len(e.Sub) > 0; e = e.Sub[0] {
		if e.Op == OpSeq || e.Op == OpChoice {
			n++
		}
	}
	return n
}

// dropping puts ~ before e, unless that would also drop tags, links or replacements.
func (t *nodeTracker) dropping(e *Expr) syntax.Fixer {
	return t.reshaping(e, func(s syntax.Site, lists int) []syntax.Fix {
		if e.Edits&EditsOfParts != 0 {
			return nil
		}
		return s.Drop(lists)
	})
}

// reshaping returns a fixer for e, which stands in the rule that is being visited.
func (t *nodeTracker) reshaping(e *Expr, fix func(s syntax.Site, lists int) []syntax.Fix) syntax.Fixer {
	looped := t.pending[0].rule.LeftRecursive != nil // then its lists are not those of the text
	return t.copies.ifAll(e, func(s syntax.Site) []syntax.Fix {
		if lists := leadingLists(e); lists == 0 || !looped {
			return fix(s, lists)
		}
		return nil
	})
}

// reordering moves or removes the i'th alternative of a choice in a rule.
func (l *matchLinter) reordering(r *Rule, e *Expr, i int) syntax.Fixer {
	written, count := func(i int) int { return i }, len(e.Sub)
	if r.places[e.Sub[i]] > 0 {
		written, count = func(i int) int { return r.places[e.Sub[i]] - 1 }, len(r.places)
	}
	move := func(s syntax.Site) []syntax.Fix {
		if before, found := l.betterPlace(e.Sub, i); found {
			return s.MoveAlternative(written(i), count, written(before))
		}
		return nil
	}
	remove := func(s syntax.Site) []syntax.Fix { return s.RemoveAlternative(written(i), count) }
	return syntax.Either(move, l.copies.ifAll(e.Sub[i], remove))
}

// betterPlace finds the last place at which the i'th alternative is reached. There
// is none if it would then hide one that it has passed.
func (l *matchLinter) betterPlace(alternatives []*Expr, i int) (place int, found bool) {
	hidden := func(a *Expr, earlier []*Expr) bool {
		l.steps -= len(earlier)
		return l.steps <= 0 || slices.ContainsFunc(earlier, func(e *Expr) bool { return e.Infallible }) || l.shadow(a, earlier) != ""
	}
	a := alternatives[i]
	// An alternative that is hidden at one place is hidden at every later one.
	place = sort.Search(i, func(n int) bool { return hidden(a, alternatives[:n+1]) })
	if place == i || a.Infallible {
		return 0, false
	}
	moved := slices.Insert(slices.Clone(alternatives[:i]), place, a)
	for j := place + 1; j < len(moved) && l.steps > 0; j++ {
		if passed := moved[j]; passed.Admits().Overlaps(a.Admits()) && hidden(passed, moved[:j]) {
			return 0, false
		}
	}
	return place, l.steps > 0
}
