package nezir

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
)

// A flaw is an expression that can never match, or a loop whose body can match empty.
type flaw struct {
	expr *Expr
	problem
}

// matchFlaws looks for flaws in every rule whose meaning is known.
func (g *Grammar) matchFlaws() []flaw {
	unsure := make([]bool, len(g.Rules)) // it can reach an undefined rule
	newCallGraph(g.Rules).settle(func(r *Rule) bool {
		before := unsure[r.Index]
		eachCall(r.Body, func(call *Expr) {
			unsure[r.Index] = unsure[r.Index] || call.Rule.Body == nil || unsure[call.Rule.Index]
		})
		return unsure[r.Index] != before
	})
	l := &matchLinter{prover: prover{steps: proofSteps}, copies: newCopyCounter(g)}
	for _, r := range g.Rules {
		if unsure[r.Index] {
			continue
		}
		r.Body.Walk(func(e *Expr) {
			switch e.Op {
			case OpChoice:
				l.choice(r, e)
			case OpSeq:
				l.sequence(e)
			case OpStar, OpPlus:
				l.loop(e)
			}
		})
	}
	return l.flaws
}

type matchLinter struct {
	prover
	flaws  []flaw
	copies *copyCounter
}

func (l *matchLinter) warn(e *Expr, offset int, code, message, fix string, fixers ...syntax.Fixer) {
	l.flaws = append(l.flaws, flaw{e, problem{offset, Warning, code, message, []string{fix}, syntax.Either(fixers...)}})
}

// name spells an expression for a message.
func (l *matchLinter) name(e *Expr) string {
	if !l.charge(e) {
		return "an expression"
	}
	return shorten(e.String())
}

func (l *matchLinter) choice(r *Rule, e *Expr) {
	var admitted ByteSet
	var always string // says which alternative so far always matches
	for i, a := range e.Sub {
		reason := always
		if reason == "" && i > 0 && a.Admits().Minus(admitted).IsEmpty() {
			reason = l.shadow(a, e.Sub[:i])
		}
		if reason != "" {
			l.warn(a, a.Offset, "unreachable-alternative", "this alternative is never reached: "+reason,
				"the first alternative that matches wins, so move this one forward, or remove it", l.reordering(r, e, i))
		}
		if always == "" && a.Infallible && i+1 < len(e.Sub) {
			always = l.name(a) + " before it always matches"
		}
		admitted = admitted.Union(a.Admits())
	}
}

// shadow says which earlier alternatives match wherever a could, or returns "".
func (l *matchLinter) shadow(a *Expr, earlier []*Expr) string {
	const wins = " before it matches wherever it would"
	if l.steps <= 0 {
		return ""
	}
	parts := l.flatten(nil, a)
	var rivals []*Expr
	for _, e := range earlier {
		if l.steps--; !e.Admits().Overlaps(a.Admits()) {
			continue
		}
		if l.startsWith(e, parts) {
			return l.name(e) + wins
		}
		rivals = append(rivals, e)
	}
	var winner *Expr
	several := false
	for _, p := range l.prefixes(a) {
		i := slices.IndexFunc(rivals, func(e *Expr) bool { return l.try(e, p.text, false).matches() })
		if i < 0 {
			return ""
		}
		winner, several = rivals[i], several || winner != nil && winner != rivals[i]
	}
	switch {
	case several:
		return "those before it match wherever it would"
	case winner != nil:
		return l.name(winner) + wins
	}
	return ""
}

// sequence warns if an item rules out what the next one needs.
func (l *matchLinter) sequence(e *Expr) {
	const never = "this sequence can never match: "
	items := l.flatten(nil, e)
	for i := 1; i < len(items); i++ {
		next, rest := items[i], items[i:]
		if next.Nullable {
			continue
		}
		last := l.lastPart(items[i-1])
		switch last.Op {
		case OpStar, OpPlus:
			if dead := l.shortestCovered(last.Sub[0], rest, true); dead != nil {
				l.warn(e, dead.Offset, "never-matches", never+l.name(last)+" leaves nothing for "+l.name(dead)+" to match",
					"a loop never gives back what it took; stop it in time, as in (!End Item)* End, or write e+ for e* e")
				return
			}
		case OpNot:
			if dead := l.shortestCovered(last.Sub[0], rest, false); dead != nil {
				l.warn(e, dead.Offset, "never-matches", never+l.name(last)+" rules out "+l.name(dead),
					"narrow the predicate, or remove it")
				return
			}
		case OpAnd:
			if !last.Admits().Overlaps(next.First) && !next.First.IsEmpty() {
				l.warn(e, next.Offset, "never-matches", never+l.name(last)+" rules out "+l.name(next),
					"& consumes nothing, so both must match at the same place; remove one")
				return
			}
		}
	}
}

// shortestCovered returns the fewest leading items that e covers, as one
// expression that is placed at the last of them, or nil.
func (l *matchLinter) shortestCovered(e *Expr, items []*Expr, consuming bool) *Expr {
	if !l.covers(e, items, consuming) {
		return nil
	}
	n := 1
	for n < len(items) && !l.covers(e, items[:n], consuming) {
		n++
	}
	if n == 1 {
		return items[0]
	}
	return &Expr{Op: OpSeq, Sub: items[:n], Offset: items[n-1].Offset}
}

// covers reports whether e matches wherever the items do, and if asked, also
// consumes something there.
func (l *matchLinter) covers(e *Expr, items []*Expr, consuming bool) bool {
	if !items[0].First.Minus(e.Admits()).IsEmpty() {
		return false
	}
	if (!consuming || !e.Nullable) && l.startsWith(e, items) {
		return true
	}
	starts := l.prefixes(&Expr{Op: OpSeq, Sub: items, Facts: items[0].Facts})
	return len(starts) > 0 && !slices.ContainsFunc(starts, func(p prefix) bool {
		o := l.try(e, p.text, false)
		return !o.matches() || consuming && o.at == 0
	})
}

// loop warns if it finds an input on which the body of e matches empty.
func (l *matchLinter) loop(e *Expr) {
	body := e.Sub[0]
	if !body.Nullable {
		return
	}
	empty := outcome{verdict: matched}
	where := ""
	for b := range 256 {
		// Letters come first, since they make the plainest message.
		if next := byte(b + 'a'); where == "" && body.EmptyOn.Has(next) && l.try(body, string([]byte{next}), false) == empty {
			where = "before " + source.Quote(string([]byte{next}))
		}
	}
	if where == "" && l.try(body, "", true) == empty {
		where = "at the end of the input"
	}
	if where != "" {
		var merge syntax.Fixer
		if (body.Op == OpOption || body.Op == OpStar) && body.Offset == e.Offset && !body.Sub[0].Nullable {
			merge = syntax.Site.MergeLoop
		}
		l.warn(e, e.Offset, "empty-loop", fmt.Sprintf("the body of this loop can match empty, as it does %s", where),
			"such a turn ends the loop; make the body consume something, as in 'a'* for ('a'?)*", merge)
	}
}
