package nezir

import (
	"slices"

	"github.com/neztrans/neztrans/internal/rejection"
)

// Expected returns the item that a rejection lists if e fails where the input is
// rejected, such as "';'", "[0-9]" or "end of input". It is "" unless e is a
// terminal, the predicate !., or an OpName or OpToken. In a Program, it is right
// only with Options.Expectations.
func (e *Expr) Expected() string {
	switch {
	case e.Op == OpLiteral:
		return rejection.Quote(e.Text)
	case e.Op == OpCaseless:
		return rejection.Quote(e.Text) + "i"
	case e.Op == OpName || e.Op == OpToken:
		return rejection.Escape(e.Text, "")
	case e.Spelling == spellsEnd:
		return rejection.EndOfInput
	case e.Spelling == spellsAnyByte:
		return rejection.AnyByte
	case e.Spelling == spellsAnyChar:
		return "any character"
	}
	return rejection.Escape(e.Spelling, "")
}

// The spellings that a rejection puts into words.
const (
	spellsEnd     = "!."
	spellsAnyByte = "."
	spellsAnyChar = "<char>"
)

// Layout returns the items that a message leaves out unless nothing else was
// expected: blanks, and whatever else starts a turn of a loop over blanks, such
// as line ends and the openers of comments. An item is not among them if the
// grammar also needs it outside such a loop.
func (g *Grammar) Layout() []string {
	if g.isEmpty() {
		return nil
	}
	return slices.Clone(g.layout())
}

var (
	spaces   = oneByte(' ').Union(oneByte('\t'))
	lineEnds = oneByte('\n').Union(oneByte('\r'))
	blanks   = ByteRange{'\t', '\r'}.Set().Union(spaces)
)

// asciiOf returns the ASCII bytes that a terminal or token is made of.
func asciiOf(e *Expr) ByteSet {
	if e.Op != OpLiteral {
		return e.First.Intersect(asciiBytes)
	}
	var set ByteSet
	for i := range len(e.Text) {
		set = set.Union(oneByte(e.Text[i]))
	}
	return set
}

func isBlank(e *Expr) bool { return asciiOf(e).Overlaps(spaces) && asciiOf(e).Minus(blanks).IsEmpty() }

func isLineEnd(e *Expr) bool { return !asciiOf(e).IsEmpty() && asciiOf(e).Minus(lineEnds).IsEmpty() }

// A layoutFinder works out Grammar.Layout.
type layoutFinder struct {
	blankRules []bool         // by rule: see isBlankTurn
	loops      map[*Expr]bool // the loops over blanks
	rules      map[*Rule]bool // those that a turn of such a loop may start with
	items      []string       // those that a turn may start with, and all blanks
	needed     map[string]bool
}

func (g *Grammar) findLayout() []string {
	f := &layoutFinder{blankRules: make([]bool, len(g.Rules)), loops: map[*Expr]bool{}, rules: map[*Rule]bool{}, needed: map[string]bool{}}
	newCallGraph(g.Rules).settle(func(r *Rule) bool {
		before := f.blankRules[r.Index]
		f.blankRules[r.Index] = f.isBlankTurn(r.Body)
		return f.blankRules[r.Index] != before
	})
	g.walk(func(e *Expr) {
		if (e.Op == OpStar || e.Op == OpPlus) && e.Edits == 0 && f.isBlankTurn(e.Sub[0]) {
			f.loops[e] = true
			f.addHeads(e)
		} else if isTerminal(e) && isBlank(e) {
			f.items = append(f.items, e.Expected())
		}
	})
	entered := map[*Rule]bool{}
	for _, r := range g.Rules {
		if !f.rules[r] {
			f.markNeeded(r.Body, false, entered)
		}
	}
	slices.Sort(f.items)
	return slices.DeleteFunc(slices.Compact(f.items), func(item string) bool { return item == "" || f.needed[item] })
}

// isBlankTurn reports whether e, or one of its alternatives, is just blanks.
func (f *layoutFinder) isBlankTurn(e *Expr) bool {
	switch e.Op {
	case OpLiteral, OpSet, OpClass:
		return isBlank(e)
	case OpCall:
		return e.Rule.Body != nil && f.blankRules[e.Rule.Index]
	case OpChoice, OpStar, OpPlus, OpDrop, OpName, OpToken:
		return slices.ContainsFunc(e.Sub, f.isBlankTurn)
	}
	return false
}

// addHeads adds the items that e may try first.
func (f *layoutFinder) addHeads(e *Expr) {
	switch {
	case isTerminal(e) || e.Op == OpName || e.Op == OpToken:
		f.items = append(f.items, e.Expected())
	case e.Op == OpCall && e.Rule.Body != nil && !f.rules[e.Rule]:
		f.rules[e.Rule] = true
		f.addHeads(e.Rule.Body)
	case e.Op != OpAnd && e.Op != OpNot:
		for _, sub := range e.Sub {
			f.addHeads(sub)
			if e.Op == OpSeq && !sub.Nullable {
				break
			}
		}
	}
}

// markNeeded notes the items that e expects outside loops over blanks. Of a rule
// that also serves as layout, such as a comment, only the line ends count.
func (f *layoutFinder) markNeeded(e *Expr, inLayoutRule bool, entered map[*Rule]bool) {
	switch {
	case f.loops[e] || e.Op == OpAnd || e.Op == OpNot:
	case isTerminal(e) || e.Op == OpToken:
		if isLineEnd(e) || !inLayoutRule && !isBlank(e) {
			f.needed[e.Expected()] = true
		}
	case e.Op == OpCall && f.rules[e.Rule] && !entered[e.Rule]:
		entered[e.Rule] = true
		f.markNeeded(e.Rule.Body, true, entered)
	default:
		if e.Op == OpName && (isLineEnd(e) || !inLayoutRule) {
			f.needed[e.Expected()] = true
		}
		for _, sub := range e.Sub {
			f.markNeeded(sub, inLayoutRule, entered)
		}
	}
}
