package pegtl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// combinator returns the name by which the rules reach one of the runtime's combinators.
func (g *grammar) combinator(name string) string {
	if outermost, _, _ := strings.Cut(name, "::"); g.isRule[outermost] {
		return "detail::combinators::" + name
	}
	return name
}

// bare returns a combinator that takes no arguments.
func (g *grammar) bare(combinator string) term { return term{name: g.combinator(combinator)} }

func (g *grammar) apply(combinator string, args ...term) term {
	return term{name: g.combinator(combinator), isTemplate: true, args: args}
}

func (g *grammar) terms(exprs []*nezir.Expr) []term {
	terms := make([]term, len(exprs))
	for i, e := range exprs {
		terms[i] = g.term(e)
	}
	return terms
}

// wrap applies a combinator to some leading arguments and then the items of
// e's operand, which it takes as a sequence.
func (g *grammar) wrap(combinator string, e *nezir.Expr, leading ...term) term {
	return g.apply(combinator, append(leading, g.sequence(e.Sub[0].Items())...)...)
}

func (g *grammar) term(e *nezir.Expr) term {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return g.bare("success")
	case nezir.OpFail:
		return g.bare("failure")
	case nezir.OpLiteral:
		return g.literal(e.Text)
	case nezir.OpCaseless:
		return g.text("istring", e.Text)
	case nezir.OpClass:
		return g.class(e)
	case nezir.OpSet:
		return g.set(e.Set)
	case nezir.OpCall:
		return term{name: g.rules[e.Rule.Index]}
	case nezir.OpSeq:
		return g.group(g.sequence(e.Sub))
	case nezir.OpChoice:
		return g.apply("sor", g.terms(e.Sub)...)
	case nezir.OpOption:
		return g.option(g.sequence(e.Sub[0].Items()))
	case nezir.OpStar:
		if e.Sub[0].Nullable {
			return g.apply("star", g.wrap("advance", e))
		}
		return g.wrap("star", e)
	case nezir.OpPlus:
		return g.wrap("plus", e)
	case nezir.OpAnd:
		return g.wrap("at", e)
	case nezir.OpNot:
		if e.Expected() == rejection.EndOfInput {
			return g.bare("eof")
		}
		return g.wrap("not_at", e)
	case nezir.OpName:
		return g.wrap("named", e, g.item(e))
	case nezir.OpToken:
		return g.wrap("token", e, g.item(e))
	case nezir.OpDrop:
		return g.wrap("drop", e)
	case nezir.OpNode:
		return g.wrap("build", e, g.tags.value(e.Tag))
	case nezir.OpFold:
		return g.wrap("fold", e, g.labels.value(e.Label), g.tags.value(e.Tag))
	case nezir.OpLink:
		if e.Label == "" {
			return g.wrap("child", e)
		}
		return g.wrap("link", e, g.labels.value(e.Label))
	case nezir.OpResolve:
		return g.wrap("resolve", e)
	case nezir.OpGrow:
		return g.wrap("grow", e)
	case nezir.OpTag:
		return g.apply("set_tag", g.tags.value(e.Tag))
	case nezir.OpReplace:
		return g.apply("set_text", characters(e.Text)...)
	case nezir.OpBlock:
		return g.wrap("block", e)
	case nezir.OpSymbol:
		return g.wrap("symbol", e, g.table(e))
	case nezir.OpIs:
		return g.wrap("is", e, g.table(e))
	case nezir.OpIsa:
		return g.wrap("isa", e, g.table(e))
	case nezir.OpMatch:
		return g.apply("match_symbol", g.table(e))
	case nezir.OpExists:
		return g.apply("exists", g.table(e))
	case nezir.OpExistsText:
		return g.apply("exists_text", slices.Concat([]term{g.table(e)}, characters(e.Text))...)
	case nezir.OpLocal:
		return g.wrap("local", e, g.table(e))
	case nezir.OpScan:
		return g.wrap("scan", e, g.table(e), term{name: fmt.Sprintf("%#x", e.N)})
	case nezir.OpRepeat:
		return g.wrap("repeat", e, g.table(e))
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // refused by emit.Prepare
	}
	panic(emit.Unexpected(e))
}

func (g *grammar) table(e *nezir.Expr) term { return g.tables.value(e.Table.Name) }

func (g *grammar) literal(text string) term {
	if len(text) == 1 {
		return g.apply("one", characters(text)...)
	}
	return g.text("string", text)
}

// text applies a combinator to the bytes of text, in pieces if they are many.
func (g *grammar) text(combinator, text string) term {
	if len(text) <= maxWidth {
		if g.stringMacros && len(text) >= minMacroText {
			return term{name: "TAO_PEGTL_" + strings.ToUpper(combinator) + "(" + emit.CString(text) + ")"}
		}
		return g.apply(combinator, characters(text)...)
	}
	size := maxWidth
	for size*maxWidth < len(text) {
		size *= maxWidth
	}
	var pieces []term
	for piece := range slices.Chunk([]byte(text), size) {
		pieces = append(pieces, g.text(combinator, string(piece)))
	}
	return g.apply("seq", pieces...)
}

// set picks the shortest of PEGTL's spellings.
func (g *grammar) set(s nezir.ByteSet) term {
	const few = 8
	others := s.Complement()
	in, out := charRanges(s), charRanges(others)
	switch {
	case namedSets[s] != "":
		return g.bare(namedSets[s])
	case s.Len() <= 2*len(in) && s.Len() <= maxWidth:
		return g.apply("one", members(s)...)
	case others.Len() <= max(few, 2*len(out)) && others.Len() <= maxWidth:
		return g.apply("not_one", members(others)...)
	case len(in) == 1:
		return g.apply("range", bounds(in)...)
	case len(out) == 1:
		return g.apply("not_range", bounds(out)...)
	}
	// PEGTL takes a last, unpaired character as a member.
	if i := slices.IndexFunc(in, func(r nezir.ByteRange) bool { return r.Lo == r.Hi }); i >= 0 {
		single := character(in[i].Lo)
		return g.apply("ranges", append(bounds(slices.Delete(in, i, i+1)), single)...)
	}
	return g.apply("ranges", bounds(in)...)
}

var ascii = nezir.ByteRange{Lo: 0, Hi: 0x7f}.Set()

// charRanges returns ranges that ascend whether or not char is signed.
func charRanges(s nezir.ByteSet) []nezir.ByteRange {
	return append(s.Intersect(ascii).Ranges(), s.Minus(ascii).Ranges()...)
}

func bounds(ranges []nezir.ByteRange) []term {
	var terms []term
	for _, r := range ranges {
		terms = append(terms, character(r.Lo), character(r.Hi))
	}
	return terms
}

func members(s nezir.ByteSet) []term { return characters(string(emit.Members(s))) }
