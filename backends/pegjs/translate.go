package pegjs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A translator turns expressions into PEG.js.
//
// The value of an expression with edits is those edits; see value. Values are
// never changed, so backtracking has no tree to undo. Symbols are state, and an
// expression that fails leaves them as it found them.
type translator struct {
	*grammar
	shapes
	classes    classes
	own        []*rule  // the program's rules, by index
	tables     []string // the name of each table's constant, by index
	scope      *emit.Scope
	origin     string               // the rule being translated, after which helper rules are named
	added      map[string]*rule     // see shared
	names      []string             // the statements that name rules for errors
	comparing  map[*nezir.Expr]bool // the <is> operators that already stand in their own rule
	unnoted    map[*nezir.Expr]bool // see findUnnoted
	labels     map[string]bool      // those in scope
	looksAhead bool                 // the code uses lookaheadVariable
}

// lookaheadVariable carries edits out of a lookahead, which has no value of its own.
const lookaheadVariable = "lookaheadEdits"

// A fragment is a run of sequence items, and the JavaScript for their edits.
// Fragments join without parentheses or actions, both of which slow the tools down.
type fragment struct {
	items  []*expr
	values []value
}

func plain(items ...*expr) fragment { return fragment{items: items} }

func yielding(items []*expr, code string) fragment { return fragment{items, []value{{code: code}}} }

// between returns p with more items before and after it.
func (p fragment) between(before []*expr, after ...*expr) fragment {
	return fragment{slices.Concat(before, p.items, after), p.values}
}

// result spells the values of p as the value of e, of which p is all or a part.
func (t *translator) result(p fragment, e *nezir.Expr) string {
	if !yieldsTag(e) {
		return t.edits(p.values)
	}
	if len(p.values) != 1 || p.values[0].form != formTag {
		panic("neztrans: internal error: " + e.String() + " does not yield one tag")
	}
	return p.values[0].code
}

// valued returns p as an expression, with its result for e as the value.
func (t *translator) valued(p fragment, e *nezir.Expr) *expr {
	x := sequence(p.items...)
	t.release(x)
	if len(p.values) == 0 {
		return x
	}
	result := t.result(p, e)
	if x.kind == kindLabeled && x.text == result {
		return x.sub[0]
	}
	return action(x, result)
}

// A usage says how the enclosing expression uses an expression's edits.
type usage struct {
	// inNode is set where a bare node is a child: directly inside a constructor,
	// and in a rule that makes no node of its own.
	inNode bool
	name   string // a label for the value, if the grammar suggests one
}

// body translates the body of a rule.
func (t *translator) body(e *nezir.Expr) *expr {
	outer := t.labels
	defer func() { t.labels = outer }()
	t.labels = map[string]bool{}
	return t.valued(t.fragment(e, usage{inNode: makesNoNode(e)}), e)
}

// choice translates the alternatives of e.
func (t *translator) choice(e *nezir.Expr, at usage) *expr {
	var alternatives []*expr
	for _, sub := range e.Sub {
		x := t.valued(t.fragment(sub, at), e)
		if e.Edits != 0 && sub.Edits == 0 && x.kind != kindTerminal {
			x = wrap(kindPrefix, "$", x) // a string stands for no edits
		}
		if x.kind == kindChoice {
			alternatives = append(alternatives, x.sub...)
		} else {
			alternatives = append(alternatives, x)
		}
	}
	return choice(alternatives...)
}

// named makes a fragment of x, which translates e, with a label if e has edits.
func (t *translator) named(x *expr, e *nezir.Expr, at usage) fragment {
	t.release(x)
	if e.Edits == 0 {
		return plain(x)
	}
	label := t.label(cmp.Or(at.name, labelHint(e)))
	return fragment{[]*expr{wrap(kindLabeled, label, x)}, []value{{label, formOf(e), e.Edits&nezir.EditTag != 0}}}
}

// called is like named, for an x that calls a rule with the given body, which was
// translated without regard to this usage.
func (t *translator) called(x *expr, body *nezir.Expr, at usage) fragment {
	p := t.named(x, body, at)
	if !at.inNode && makesNoNode(body) && body.Edits&nezir.EditLink != 0 {
		p.values[0].code, p.values[0].form = t.invoke("link", p.values[0].code), formEdits
	}
	return t.withoutNodes(p, body, at)
}

func (t *translator) fragment(e *nezir.Expr, at usage) fragment {
	inner := usage{inNode: at.inNode}
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return fragment{}
	case nezir.OpFail:
		return plain(helper("_Fail"))
	case nezir.OpLiteral:
		return plain(literal(e.Text, plainLiteral)...)
	case nezir.OpCaseless:
		return plain(literal(e.Text, caselessLiteral)...)
	case nezir.OpClass:
		return plain(t.charClass(e))
	case nezir.OpSet:
		x, _ := t.classes.bytes(e)
		return plain(x)
	case nezir.OpCall:
		at.name = cmp.Or(at.name, labelHint(e))
		return t.called(call(t.own[e.Rule.Index]), e.Rule.Body, at)
	case nezir.OpDrop:
		return plain(call(t.own[e.Sub[0].Rule.Index]))
	case nezir.OpSeq:
		if emit.MustRestore(e) {
			return t.named(t.withSavedSymbols(t.items(e, inner), e, "_Keep"), e, at)
		}
		return t.items(e, at)
	case nezir.OpChoice:
		return t.named(t.choice(e, inner), e, at)
	case nezir.OpOption:
		return t.named(wrap(kindSuffix, "?", t.valued(t.fragment(e.Sub[0], inner), e)), e, at)
	case nezir.OpStar:
		return t.named(wrap(kindSuffix, "*", t.iteration(e, inner)), e, at)
	case nezir.OpPlus:
		return t.named(wrap(kindSuffix, "+", t.iteration(e, inner)), e, at)
	case nezir.OpAnd:
		p := t.fragment(e.Sub[0], inner)
		if len(p.values) == 0 {
			return plain(t.noting(e, wrap(kindPrefix, "&", t.valued(p, e))))
		}
		t.looksAhead = true
		ahead := wrap(kindAction, lookaheadVariable+" = "+t.result(p, e)+";", sequence(p.items...))
		return t.named(t.noting(e, action(wrap(kindPrefix, "&", ahead), lookaheadVariable)), e, at)
	case nezir.OpNot:
		if emit.MustRestore(e) {
			return plain(t.noting(e, wrap(kindPrefix, "!", t.withSavedSymbols(t.items(e.Sub[0], usage{}), e, "_Restore"))))
		}
		return plain(t.noting(e, wrap(kindPrefix, "!", t.valued(t.fragment(e.Sub[0], usage{}), e))))
	case nezir.OpName, nezir.OpToken:
		r := t.ruleOf(e)
		at.name = cmp.Or(at.name, labelHint(e))
		return t.called(call(r), e.Sub[0], at)
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace, nezir.OpResolve, nezir.OpGrow:
		return t.edit(e, at)
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpBlock, nezir.OpLocal, nezir.OpScan, nezir.OpRepeat:
		return t.symbols(e, at)
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // emit.Prepare refuses these
	}
	panic(emit.Unexpected(e))
}

// items translates e like fragment, but leaves it to the caller to restore the
// symbols when a sequence fails.
func (t *translator) items(e *nezir.Expr, at usage) fragment {
	if e.Op != nezir.OpSeq {
		return t.fragment(e, at)
	}
	names := t.itemLabels(e, at)
	var all fragment
	for _, sub := range e.Sub {
		at.name = names[sub]
		p := t.fragment(sub, at)
		if len(p.items) > 1 && len(all.items)+len(p.items) > maxWidth {
			p = t.named(t.valued(p, sub), sub, at)
		}
		all.items, all.values = append(all.items, p.items...), append(all.values, p.values...)
	}
	return t.chained(all, e, at)
}

// iteration translates the body of a loop. An iteration that consumes nothing fails.
func (t *translator) iteration(loop *nezir.Expr, at usage) *expr {
	e := loop.Sub[0]
	if e.Edits == nezir.EditLink {
		at.name = "item"
	}
	if e.Nullable {
		from := t.label("from")
		return t.undoable(t.items(e, at).between(here(from), predicate("peg$currPos > "+from)), loop)
	}
	x := t.valued(t.fragment(e, at), loop)
	if x.kind == kindChoice && x.sub[0].kind == kindTerminal && strings.HasPrefix(x.sub[0].text, "[^") && e.Edits == 0 {
		x.sub[0] = wrap(kindSuffix, "+", x.sub[0]) // plain text is faster in runs
	}
	return x
}
