package lpeg

import (
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

const (
	// helperValues bounds the Lua values that a helper of the runtime adds to a
	// pattern, and indexValues those of one that captures the index of its edits
	// (deferredByIndex in defer.lua).
	helperValues = 5 + contextValues
	indexValues  = 60
	// contextValues are those of the callbacks around a predicate, name or token.
	contextValues = 3
	// maxTwice is the size up to which matching an expression twice beats
	// marking where it starts.
	maxTwice = 40
)

// A translator writes expressions as LPeg patterns.
type translator struct {
	*costs
	tables  *emit.CharTables
	growing map[*nezir.Expr]bool // see growingParts
	names   []string             // of the rules
	helpers map[string]bool      // the functions of the runtime that the patterns call
}

// call calls a function of the runtime.
func (t *translator) call(name string, arguments ...code) code {
	t.helpers[name] = true
	if len(arguments) == 0 {
		return atom(name+"()", 0)
	}
	return around(name+"(", chain(",", precList, arguments), ")", precAtom)
}

// helper calls a function of the runtime on plain arguments, then a pattern,
// then a table with the given options set.
func (t *translator) helper(name string, before []string, p code, options ...string) code {
	t.helpers[name] = true
	if len(options) > 0 {
		p = chain(",", precList, []code{p, atom("{ "+strings.Join(options, " = true, ")+" = true }", 0)})
	}
	c := around(name+"("+strings.Join(append(before, ""), ", "), p, ")", precAtom)
	c.values += helperValues
	return c
}

// constantHelper calls a function of the runtime on texts alone.
func (t *translator) constantHelper(name string, texts ...string) code {
	t.helpers[name] = true
	if len(texts) == 1 {
		return atom(name+quote(texts[0]), 1+contextValues)
	}
	return atom(name+"("+quote(texts[0])+", "+quote(texts[1])+")", 1+contextValues)
}

// pattern translates e into a pattern that leaves the symbols alone if it fails.
func (t *translator) pattern(e *nezir.Expr) code { return t.translate(e, false) }

// translate is like pattern. With callerRestores, a failure of e also fails an
// enclosing expression that restores the symbols, so e need not do it.
func (t *translator) translate(e *nezir.Expr, callerRestores bool) code {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return atom("P(true)", 1)
	case nezir.OpFail:
		return atom("P(false)", 1)
	case nezir.OpLiteral:
		return atom("P"+quote(e.Text), 1)
	case nezir.OpSet:
		return t.set(e)
	case nezir.OpClass:
		return t.class(e)
	case nezir.OpCaseless:
		return t.constantHelper("caseless", e.Text)
	case nezir.OpCall:
		return atom("V"+quote(t.names[e.Rule.Index]), 0) // the planner counts its values
	case nezir.OpSeq:
		return t.sequence(e, callerRestores)
	case nezir.OpChoice:
		return t.choice(e.Sub)
	case nezir.OpOption:
		return power(t.pattern(e.Sub[0]), "-1")
	case nezir.OpStar:
		return power(t.loopBody(e.Sub[0]), "0")
	case nezir.OpPlus:
		c := power(t.loopBody(e.Sub[0]), "1")
		c.values *= 2
		return c
	case nezir.OpAnd, nezir.OpNot:
		return t.predicate(e, callerRestores)
	case nezir.OpName:
		return t.naming("named", e, callerRestores)
	case nezir.OpToken:
		return t.naming("token", e, callerRestores)
	case nezir.OpDrop:
		return around("", t.operand(e.Sub[0], callerRestores).atLeast(precProduct), " / 0", precQuotient)
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace, nezir.OpResolve, nezir.OpGrow:
		return t.treeOperator(e, callerRestores)
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpBlock, nezir.OpLocal, nezir.OpScan, nezir.OpRepeat:
		return t.symbolOperator(e, callerRestores)
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // emit.Prepare refuses these
	}
	panic(emit.Unexpected(e))
}

func (t *translator) choice(alternatives []*nezir.Expr) code {
	parts := make([]code, len(alternatives))
	for i, alternative := range alternatives {
		parts[i] = t.pattern(alternative)
	}
	return sum(parts...)
}

func (t *translator) sequence(e *nezir.Expr, callerRestores bool) code {
	restored := len(e.Sub) // the items from here on need a rollback
	if !callerRestores && emit.MustRestore(e) {
		restored = slices.IndexFunc(e.Sub, func(item *nezir.Expr) bool { return item.Writes != 0 })
	}
	parts := make([]code, len(e.Sub))
	for i, item := range e.Sub {
		parts[i] = t.translate(item, callerRestores || i >= restored)
	}
	if restored < len(parts) {
		parts = append(parts[:restored], t.helper("atomic", nil, product(parts[restored:]...)))
	}
	return product(parts...)
}

// inContext counts the callbacks that give c a context while an error is explained.
func inContext(c code) code {
	c.values += contextValues
	return c
}

// naming translates an OpName or an OpToken.
func (t *translator) naming(helper string, e *nezir.Expr, callerRestores bool) code {
	t.helpers[helper] = true
	return inContext(around(helper+"("+quote(e.Expected())+", ", t.translate(e.Sub[0], callerRestores), ")", precAtom))
}

// loopBody returns a pattern whose repetition is that of e.
func (t *translator) loopBody(e *nezir.Expr, options ...string) code {
	if !e.Nullable {
		return t.pattern(e)
	}
	if t.growing[e] {
		options = append(options, "grows")
	}
	c := t.helper("advance", nil, t.translate(e, true), options...)
	if e.Writes != 0 {
		c = t.helper("atomic", nil, c)
	}
	return c
}

// operand translates e for a place where LPeg asks whether it has captures.
func (t *translator) operand(e *nezir.Expr, callerRestores bool) code {
	if t.hasCostlyCaptureSearch(e) {
		return t.call("variable", t.translate(e, callerRestores))
	}
	return t.translate(e, callerRestores)
}

func (t *translator) predicate(e *nezir.Expr, callerRestores bool) code {
	switch sub := e.Sub[0]; {
	case e.Op == nezir.OpAnd && sub.Edits != 0:
		c := t.helper("ahead", nil, t.translate(sub, callerRestores), t.traits(sub)...)
		c.values += indexValuesOf(e) + contextValues
		return c
	case e.Op == nezir.OpAnd:
		return inContext(prefix("#", t.operand(sub, callerRestores)))
	case sub.Writes != 0:
		return inContext(prefix("-", t.helper("block", nil, t.translate(sub, true))))
	case e.Expected() == rejection.EndOfInput:
		return atom("P(-1)", 1)
	default:
		return inContext(prefix("-", t.pattern(sub)))
	}
}

// indexValuesOf returns the extra Lua values needed if the edits of e are looked up
// by index, because its position does not determine them.
func indexValuesOf(e *nezir.Expr) int {
	if e.Nullable && e.Reads != 0 && e.Edits != 0 {
		return indexValues
	}
	return 0
}

// traits lists what the rules declare that e may do. See Traits in traits.lua.
func (t *translator) traits(e *nezir.Expr) (traits []string) {
	add := func(trait string, holds bool) {
		if holds {
			traits = append(traits, trait)
		}
	}
	add("empty", e.Nullable)
	add("reads", e.Reads != 0)
	add("writes", e.Writes != 0)
	add("grows", t.growing[e])
	return traits
}

// growingParts finds the expressions that yield the folds of an OpGrow. The spans
// of those depend on the OpGrow, so the runtime must not build them ahead of it.
func growingParts(p *nezir.Program) map[*nezir.Expr]bool {
	growing := map[*nezir.Expr]bool{}
	emit.WalkSteps(p, func(e *nezir.Expr, _ bool) { growing[e] = true })
	return growing
}

// body translates a rule that is not set apart.
func (t *translator) body(r *nezir.Rule) code {
	c := t.pattern(r.Body)
	if r.Memo {
		c = t.helper("memoized", nil, c, t.traits(r.Body)...)
		c.values += indexValuesOf(r.Body)
	}
	return c
}

func (t *translator) treeOperator(e *nezir.Expr, callerRestores bool) code {
	wrapOperand := func(name string, arguments ...string) code {
		c := t.helper(name, arguments, t.translate(e.Sub[0], callerRestores))
		c.values -= helperValues - 2 // these helpers capture at most two steps of the log
		return c
	}
	switch e.Op {
	case nezir.OpTag:
		return t.constantHelper("tag", e.Tag)
	case nezir.OpReplace:
		return t.constantHelper("replace", e.Text)
	case nezir.OpNode:
		return wrapOperand("node", quote(e.Tag))
	case nezir.OpFold:
		return wrapOperand("fold", quoteLabel(e.Label), quote(e.Tag))
	case nezir.OpLink:
		return wrapOperand("link", quoteLabel(e.Label))
	case nezir.OpResolve:
		return wrapOperand("resolved")
	case nezir.OpGrow:
		base, steps, ok := baseAndSteps(e.Sub[0])
		if !ok {
			return wrapOperand("grow")
		}
		c := t.call("grow", t.translate(base, callerRestores), t.translate(steps, callerRestores))
		c.values += 4 // two steps of the log for itself, and two to resolve the base
		return c
	}
	panic(emit.Unexpected(e))
}

// baseAndSteps divides the operand of an OpGrow, unless Reshape has regrouped it.
// The base need not yield one node, since the runtime resolves it.
func baseAndSteps(e *nezir.Expr) (base, steps *nezir.Expr, ok bool) {
	items := e.Items()
	if len(items) < 2 {
		return nil, nil, false
	}
	items, steps = items[:len(items)-1], items[len(items)-1]
	switch {
	case !steps.Infallible || steps.Edits != nezir.EditFold:
		return nil, nil, false
	case len(items) > 1:
		return &nezir.Expr{Op: nezir.OpSeq, Sub: items}, steps, true
	case items[0].Op == nezir.OpResolve:
		return items[0].Sub[0], steps, true
	}
	return items[0], steps, true
}

func (t *translator) symbolOperator(e *nezir.Expr, callerRestores bool) code {
	// scope restores the symbols itself.
	if !callerRestores && e.Op != nezir.OpLocal && emit.MustRestore(e) {
		return t.helper("atomic", nil, t.translate(e, true))
	}
	switch e.Op {
	case nezir.OpMatch:
		return t.constantHelper("match", e.Table.Name)
	case nezir.OpExists:
		return t.constantHelper("exists", e.Table.Name)
	case nezir.OpExistsText:
		return t.constantHelper("holds", e.Table.Name, e.Text)
	case nezir.OpBlock:
		return t.helper("block", nil, t.translate(e.Sub[0], true))
	case nezir.OpLocal:
		return t.helper("scope", []string{quote(e.Table.Name)}, t.translate(e.Sub[0], true))
	case nezir.OpSymbol:
		return t.textHelper("symbol", []string{quote(e.Table.Name)}, e.Sub[0], callerRestores)
	case nezir.OpIs:
		return t.textHelper("is", []string{quote(e.Table.Name)}, e.Sub[0], callerRestores)
	case nezir.OpIsa:
		return t.textHelper("isa", []string{quote(e.Table.Name)}, e.Sub[0], callerRestores)
	case nezir.OpScan:
		if e.N == 0 {
			return t.textHelper("decimal", nil, e.Sub[0], callerRestores)
		}
		return t.textHelper("binary", []string{quote(strconv.FormatUint(e.N, 2))}, e.Sub[0], callerRestores)
	case nezir.OpRepeat:
		return t.helper("counted", nil, t.loopBody(e.Sub[0], "endsCount"))
	}
	panic(emit.Unexpected(e))
}

// textHelper calls a helper that takes the text which e matches.
func (t *translator) textHelper(name string, arguments []string, e *nezir.Expr, callerRestores bool) code {
	c := t.translate(e, callerRestores)
	if t.runsTwice(e) {
		c.values *= 2
		return t.helper(name, arguments, c, "twice")
	}
	return t.helper(name, arguments, c)
}

// runsTwice reports whether a helper that takes the text of e matches e a second
// time for its edits.
func (t *translator) runsTwice(e *nezir.Expr) bool {
	return e.Edits != 0 && t.sizeOf(e) <= maxTwice && t.isSymbolFree(e)
}

// isSymbolFree reports whether e, which must be small, holds no symbol operator.
func (t *translator) isSymbolFree(e *nezir.Expr) bool {
	if e.Op == nezir.OpCall {
		return t.isSymbolFree(e.Rule.Body)
	}
	return e.Table == nil && !slices.ContainsFunc(e.Sub, func(sub *nezir.Expr) bool { return !t.isSymbolFree(sub) })
}
