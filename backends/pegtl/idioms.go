package pegtl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

var (
	// pegtlCombinators are all imported, so that an edit to the rules can use any of them.
	pegtlCombinators = strings.Fields(`
		alnum alpha any at blank digit eof failure identifier_first identifier_other istring list lower not_at not_one
		not_range one opt plus range ranges rep rep_opt seq sor space star string success upper xdigit`)

	// otherCombinators are the names that rules may need, apart from basicCombinators.
	otherCombinators = slices.Concat(pegtlCombinators, strings.Fields(`child grow named pegtl resolve rule_list tao token utf8 with_symbols`))

	// namedSets are the classes that PEGTL has a word for.
	namedSets = map[nezir.ByteSet]string{
		setOf("\x00\xff"): "any", setOf("09"): "digit", setOf("09afAF"): "xdigit", setOf("az"): "lower", setOf("AZ"): "upper",
		setOf("azAZ"): "alpha", setOf("azAZ09"): "alnum", setOf("azAZ__"): "identifier_first", setOf("azAZ09__"): "identifier_other",
		setOf("\t\t  "): "blank", setOf("\t\r  "): "space",
	}
)

// setOf returns a set, given the first and last byte of each range.
func setOf(ends string) (set nezir.ByteSet) {
	for pair := range slices.Chunk([]byte(ends), 2) {
		set = set.Union(nezir.ByteRange{Lo: pair[0], Hi: pair[1]}.Set())
	}
	return set
}

// imports names each combinator, since "using namespace" could clash with what
// the including file has in scope, std::string above all.
func imports() string {
	names := make([]string, len(pegtlCombinators))
	for i, name := range pegtlCombinators {
		names[i] = "pegtl::" + name
	}
	return enclose("using ", names, ";")
}

// Each use of TAO_PEGTL_STRING expands to 512 templates, so a grammar with very many
// long literals spells them as characters, as all do the short ones.
const (
	minMacroText  = 3
	maxMacroTexts = 32
)

// macroTexts counts the literals that a macro could spell.
func macroTexts(p *nezir.Program) (count int) {
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if (e.Op == nezir.OpLiteral || e.Op == nezir.OpCaseless) && len(e.Text) >= minMacroText {
				count += 1 + len(e.Text)/maxWidth
			}
		})
	}
	return count
}

// sequence returns the terms for items in a row, with list and rep for what repeats.
func (g *grammar) sequence(items []*nezir.Expr) []term { return g.shorten(items, g.terms(items)) }

// shorten does that, given a term for each item.
func (g *grammar) shorten(items []*nezir.Expr, terms []term) []term {
	var row []term
	for len(items) > 0 {
		next, used := g.separated(items, terms)
		if used == 0 {
			next, used = g.repeated(items, terms)
		}
		row, items, terms = append(row, next), items[used:], terms[used:]
	}
	return row
}

// separated returns a list, and how many items it stands for, if they start with x (separator x)*.
func (g *grammar) separated(items []*nezir.Expr, terms []term) (list term, used int) {
	loop := slices.IndexFunc(items, func(e *nezir.Expr) bool { return e.Op == nezir.OpStar })
	if loop < 1 {
		return term{}, 0
	}
	x, turn := g.shorten(items[:loop], terms[:loop]), terms[loop].args
	if len(turn) <= len(x) || !equalTerms(turn[len(turn)-len(x):], x) {
		return term{}, 0
	}
	// _ (Word _)* is no list of blanks, but a template's argument is an item even if it may be empty.
	inLoop := items[loop].Sub[0].Items()
	isCopy := inLoop[len(inLoop)-1].Offset == items[loop-1].Offset
	if !isCopy && !slices.ContainsFunc(items[:loop], func(e *nezir.Expr) bool { return !e.Nullable }) {
		return term{}, 0
	}
	return g.apply("list", g.group(x), g.group(turn[:len(turn)-len(x)])), loop + 1
}

// repeated returns a rep, and how many items it stands for, if they start with a run of one
// item, or of several that were written once. Otherwise it returns the first alone.
func (g *grammar) repeated(items []*nezir.Expr, terms []term) (rep term, used int) {
	for size := 1; 2*size <= len(terms); size++ {
		count := 1
		for (count+1)*size <= len(terms) && equalTerms(terms[count*size:][:size], terms[:size]) {
			count++
		}
		if count > 1 && (size == 1 || items[size].Offset == items[0].Offset) {
			return g.counted("rep", count, g.shorten(items[:size], terms[:size])), count * size
		}
	}
	return terms[0], 1
}

// option returns an opt or, for (x (x x?)?)? and the like, a rep_opt.
func (g *grammar) option(terms []term) term {
	if len(terms) > 1 {
		x, last := terms[:len(terms)-1], terms[len(terms)-1]
		if last.equal(g.apply("opt", x...)) {
			return g.counted("rep_opt", 2, x)
		}
		if last.isTemplate && last.name == g.combinator("rep_opt") && equalTerms(last.args[1:], x) {
			return g.counted("rep_opt", last.args[0].count+1, x)
		}
	}
	return g.apply("opt", terms...)
}

func (g *grammar) counted(combinator string, count int, terms []term) term {
	return g.apply(combinator, slices.Concat([]term{{name: strconv.Itoa(count), count: count}}, terms)...)
}

// group returns one rule for terms in a row.
func (g *grammar) group(terms []term) term {
	if len(terms) == 1 {
		return terms[0]
	}
	return g.apply("seq", terms...)
}
