package pegjs

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A translator turns expressions into PEG.js.
//
// The value of an expression with edits is those edits, as tree.js describes
// them. Values are never changed, so backtracking has no tree to undo. Symbols
// are state, and an expression that fails leaves them as it found them.
type translator struct {
	rules     []*rule  // by index
	tables    []string // the name of each table's constant, by index
	classes   classes
	scope     *emit.Scope
	origin    string               // the rule being translated, after which helper rules are named
	helpers   map[string]*rule     // see shared
	added     []*rule              // the rules that the grammar does not have itself
	names     []string             // the statements that name rules for errors
	comparing map[*nezir.Expr]bool // the <is> operators that already stand in their own rule
	unnoted   map[*nezir.Expr]bool // see findUnnoted
	reserved  map[string]bool      // names that no label may have
	needs     map[string]bool      // the parts of the runtime that the code uses
	labels    map[string]int       // those used in the current alternative
}

// A fragment is a run of sequence items, and the JavaScript for their edits.
// Fragments join without parentheses or actions, both of which slow the tools down.
type fragment struct {
	items  []*expr
	values []string
}

func plain(items ...*expr) fragment { return fragment{items: items} }

// between returns p with more items before and after it.
func (p fragment) between(before []*expr, after ...*expr) fragment {
	return fragment{slices.Concat(before, p.items, after), p.values}
}

// value returns the edits as one JavaScript expression.
func (p fragment) value() string {
	if len(p.values) == 1 {
		return p.values[0]
	}
	return "[" + strings.Join(p.values, ", ") + "]"
}

// expr returns an expression whose value is the edits.
func (p fragment) expr() *expr {
	switch e := sequence(p.items...); {
	case len(p.values) == 0:
		return e
	case e.kind == kindLabeled && e.text == p.value():
		return e.sub[0]
	default:
		return action(e, p.value())
	}
}

// A usage says how the enclosing expression uses an expression's edits.
type usage struct {
	// inNode is set directly inside a constructor, where a bare node is a child.
	inNode bool
	name   string // a label for the value, if the grammar suggests one
}

// body translates the body of a rule, with fresh labels for each alternative.
func (t *translator) body(e *nezir.Expr) *expr {
	if e.Op != nezir.OpChoice {
		t.labels = map[string]int{}
		return t.fragment(e, usage{}).expr()
	}
	var alternatives []*expr
	for _, sub := range e.Sub {
		t.labels = map[string]int{}
		alternatives = append(alternatives, t.alternative(e, sub, usage{})...)
	}
	return choice(alternatives...)
}

// alternative translates sub, a part of the choice e.
func (t *translator) alternative(e, sub *nezir.Expr, at usage) []*expr {
	x := t.fragment(sub, at).expr()
	if e.Edits != 0 && sub.Edits == 0 && x.kind != kindTerminal {
		x = wrap(kindPrefix, "$", x) // a string stands for no edits
	}
	if x.kind == kindChoice {
		return x.sub
	}
	return []*expr{x}
}

// named makes a fragment of x, which translates e, with a label if e has edits.
func (t *translator) named(x *expr, e *nezir.Expr, at usage) fragment {
	if e.Edits == 0 {
		return plain(x)
	}
	if at.name == "" {
		at.name = labelHint(e)
	}
	label := t.label(at.name)
	return fragment{[]*expr{wrap(kindLabeled, label, x)}, []string{label}}
}

// namedFiltered is like named, for an x that was translated without regard to its usage.
// Its value may hold unlinked nodes, which a constructor must not take for children.
func (t *translator) namedFiltered(x *expr, e *nezir.Expr, at usage) fragment {
	p := t.named(x, e, at)
	if at.inNode && e.Edits&nezir.EditsOfTrees != 0 {
		p.values[0] = t.invoke("withoutNodes", p.values[0])
	}
	return p
}

func (t *translator) fragment(e *nezir.Expr, at usage) fragment {
	inner := usage{inNode: at.inNode}
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return fragment{}
	case nezir.OpFail:
		return plain(class(nezir.ByteSet{}))
	case nezir.OpLiteral:
		return plain(literal(e.Text, plainLiteral)...)
	case nezir.OpCaseless:
		return plain(literal(e.Text, caselessLiteral)...)
	case nezir.OpClass:
		return plain(call(t.classes.rules[t.classes.keyOf(e)]))
	case nezir.OpSet:
		return plain(class(e.Set))
	case nezir.OpCall:
		return t.namedFiltered(call(t.rules[e.Rule.Index]), e, at)
	case nezir.OpDrop:
		return plain(call(t.rules[e.Sub[0].Rule.Index]))
	case nezir.OpSeq:
		if emit.MustRestore(e) {
			return t.named(withSavedSymbols(t.items(e, inner), "_Keep"), e, at)
		}
		return t.items(e, at)
	case nezir.OpChoice:
		var alternatives []*expr
		for _, sub := range e.Sub {
			alternatives = append(alternatives, t.alternative(e, sub, inner)...)
		}
		return t.named(choice(alternatives...), e, at)
	case nezir.OpOption:
		return t.named(wrap(kindSuffix, "?", t.fragment(e.Sub[0], inner).expr()), e, at)
	case nezir.OpStar:
		return t.named(wrap(kindSuffix, "*", t.iteration(e.Sub[0], inner)), e, at)
	case nezir.OpPlus:
		return t.named(wrap(kindSuffix, "+", t.iteration(e.Sub[0], inner)), e, at)
	case nezir.OpAnd:
		p := t.fragment(e.Sub[0], inner)
		if len(p.values) == 0 {
			return plain(t.noting(e, wrap(kindPrefix, "&", p.expr())))
		}
		ahead := wrap(kindAction, t.use("lookaheadEdits")+" = "+p.value()+";", sequence(p.items...))
		return t.named(t.noting(e, action(wrap(kindPrefix, "&", ahead), "lookaheadEdits")), e, at)
	case nezir.OpNot:
		if emit.MustRestore(e) {
			return plain(t.noting(e, wrap(kindPrefix, "!", withSavedSymbols(t.items(e.Sub[0], usage{}), "_Restore"))))
		}
		return plain(t.noting(e, wrap(kindPrefix, "!", t.fragment(e.Sub[0], usage{}).expr())))
	case nezir.OpName, nezir.OpToken:
		return t.namedFiltered(call(t.ruleOf(e)), e, at)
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
	if e.ManyEdits {
		at.name = ""
	}
	var all fragment
	for _, sub := range e.Sub {
		p := t.fragment(sub, at)
		if len(p.items) > 1 && len(all.items)+len(p.items) > maxWidth {
			p = t.named(p.expr(), sub, at)
		}
		all.items, all.values = append(all.items, p.items...), append(all.values, p.values...)
	}
	return all
}

// iteration translates the body of a loop. An iteration that consumes nothing fails.
func (t *translator) iteration(e *nezir.Expr, at usage) *expr {
	if !e.Nullable {
		return t.commonBytesFirst(e, at)
	}
	from := t.label("from")
	p := t.items(e, at).between(here(from), predicate("peg$currPos > "+from))
	return undoable(p, e.Writes != 0)
}

// commonBytesFirst translates e, the body of a loop. If the loop mostly runs
// through plain text or a class, the bytes that e simply consumes are tried first.
func (t *translator) commonBytesFirst(e *nezir.Expr, at usage) *expr {
	const minCommonBytes = 64 // half of ASCII
	sparesCalls := e.Op == nezir.OpClass && !e.Single.IsEmpty()
	mergesSets := e.IsSet() && len(e.Sub) > 0
	if !sparesCalls && !mergesSets && (e.Single.Len() < minCommonBytes || e.Op == nezir.OpCall || e.Op == nezir.OpSet) {
		return t.fragment(e, at).expr()
	}
	alternatives := []*expr{t.runOf(e.Single)}
	for _, sub := range emit.Alternatives(e) {
		alternatives = append(alternatives, t.alternative(e, sub, at)...)
	}
	return choice(alternatives...)
}

// edit translates the tree operators.
func (t *translator) edit(e *nezir.Expr, at usage) fragment {
	switch e.Op {
	case nezir.OpTag:
		return fragment{values: []string{t.invoke("setTag", quoteText(e.Tag))}}
	case nezir.OpReplace:
		return fragment{values: []string{t.invoke("setText", quoteReplacement(e.Text))}}
	case nezir.OpLink:
		return t.link(e, at)
	case nezir.OpNode, nezir.OpFold:
		return t.constructor(e, at)
	case nezir.OpResolve:
		return t.resolved("resolve", e, at)
	case nezir.OpGrow:
		return t.resolved("grow", e, at)
	}
	panic(emit.Unexpected(e))
}

// resolved translates e as a function of the runtime that makes one node of its operand's edits.
func (t *translator) resolved(function string, e *nezir.Expr, at usage) fragment {
	p := t.fragment(e.Sub[0], usage{})
	return t.namedFiltered(action(sequence(p.items...), t.invoke(function, p.value())), e, at)
}

// constructor translates a node or a fold.
func (t *translator) constructor(e *nezir.Expr, at usage) fragment {
	p := t.fragment(e.Sub[0], usage{inNode: true})
	var value string
	if len(p.values) == 0 {
		value = t.invoke("leaf", quoteText(e.Tag))
	} else {
		value = t.invoke("node", quoteText(e.Tag), p.value())
	}
	if e.Op == nezir.OpFold {
		value = t.invoke("fold", quoteText(e.Label), value)
	}
	return t.namedFiltered(action(sequence(p.items...), value), e, at)
}

func (t *translator) link(e *nezir.Expr, at usage) fragment {
	child := e.Sub[0]
	p := t.fragment(child, usage{name: e.Label})
	value := p.value()
	if child.Shape() != nezir.ShapeNode {
		value = t.invoke("resolve", value)
	}
	if e.Label != "" {
		value = t.invoke("labeled", quoteText(e.Label), value)
	}
	if !at.inNode {
		value = t.invoke("link", value)
	}
	if child.SureNode {
		return fragment{p.items, []string{value}}
	}
	// The child may have to be made of the span, which takes an action of its own.
	return t.named(action(sequence(p.items...), value), e, usage{name: e.Label})
}
