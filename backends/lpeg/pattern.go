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
	tables  *charTables
	growing map[*nezir.Expr]bool // see growingParts
	needs   map[string]bool      // the parts of the runtime that the patterns call
	// reference returns the pattern that calls a rule.
	reference func(*nezir.Rule) code
}

// helper calls a function of the runtime on plain arguments, then a pattern,
// then further plain arguments.
func (t *translator) helper(name string, before []string, p code, after ...string) code {
	t.needs[name] = true
	for _, name := range after {
		t.needs[name] = true
	}
	c := around(name+"("+strings.Join(append(before, ""), ", "), p, strings.Join(slices.Insert(after, 0, ""), ", ")+")", precAtom)
	c.values += helperValues
	return c
}

// constantHelper calls a function of the runtime on texts alone.
func (t *translator) constantHelper(name string, texts ...string) code {
	t.needs[name] = true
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
		return class(nezir.ByteSet{})
	case nezir.OpLiteral:
		return atom("P"+quote(e.Text), 1)
	case nezir.OpSet:
		return class(e.Set)
	case nezir.OpClass:
		return t.tables.class(e, nezir.ByteSet{})
	case nezir.OpCaseless:
		return t.constantHelper("caseless", e.Text)
	case nezir.OpCall:
		return t.reference(e.Rule)
	case nezir.OpSeq:
		return t.sequence(e, callerRestores)
	case nezir.OpChoice:
		return t.choice(e.Sub, nezir.ByteSet{})
	case nezir.OpOption:
		return power(t.pattern(e.Sub[0]), "-1")
	case nezir.OpStar:
		return t.star(e.Sub[0])
	case nezir.OpPlus:
		c := power(t.loopBody(e.Sub[0]), "1")
		c.values *= 2
		return c
	case nezir.OpAnd, nezir.OpNot:
		return t.predicate(e, callerRestores)
	case nezir.OpName:
		return inContext("named("+quote(e.Expected())+", ", t.translate(e.Sub[0], callerRestores))
	case nezir.OpToken:
		return inContext("token("+quote(e.Expected())+", ", t.translate(e.Sub[0], callerRestores))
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

// choice translates alternatives that are never tried on the excluded bytes.
func (t *translator) choice(alternatives []*nezir.Expr, excluded nezir.ByteSet) code {
	if len(alternatives) == 0 {
		return class(nezir.ByteSet{})
	}
	parts := make([]code, len(alternatives))
	for i, alternative := range alternatives {
		if alternative.Op == nezir.OpClass {
			parts[i] = t.tables.class(alternative, excluded)
		} else {
			parts[i] = t.pattern(alternative)
		}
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
		parts = append(parts[:restored], guarded(e.Sub[restored], t.helper("atomic", nil, product(parts[restored:]...))))
	}
	return product(parts...)
}

// guarded puts a test of the next byte before c, which stands for e but starts
// with a callback. That saves calls, and lets LPeg choose by the next byte.
func guarded(e *nezir.Expr, c code) code {
	if e.Nullable || e.Admits().IsFull() {
		return c
	}
	return product(around("guard(", class(e.Admits()), ")", precAtom), c)
}

// hasRuns reports whether a loop over e mostly takes runs of one class, which
// LPeg does in a single step, and now and then something else.
func hasRuns(e *nezir.Expr) bool { return !e.Nullable && e.Single.Len() > 1 && !isCharset(e) }

// isCharset reports whether LPeg makes one set of e.
func isCharset(e *nezir.Expr) bool {
	switch {
	case !e.IsSet() || e.Op == nezir.OpSeq:
		return false
	case e.Op == nezir.OpCall:
		return isCharset(e.Rule.Body)
	}
	return !slices.ContainsFunc(e.Sub, func(sub *nezir.Expr) bool { return !isCharset(sub) })
}

// inContext calls a helper that gives c a context while an error is explained.
func inContext(opening string, c code) code {
	c = around(opening, c, ")", precAtom)
	c.values += contextValues
	return c
}

// star translates e*.
func (t *translator) star(e *nezir.Expr) code {
	if !hasRuns(e) {
		return power(t.loopBody(e), "0")
	}
	run := power(unlisted(e.Single), "0")
	return product(run, power(product(t.choice(emit.Alternatives(e), e.Single), run), "0"))
}

// loopBody returns a pattern whose repetition is that of e.
func (t *translator) loopBody(e *nezir.Expr) code {
	switch {
	case e.Nullable:
		return t.iteration(e)
	case hasRuns(e):
		return sum(power(unlisted(e.Single), "1"), t.choice(emit.Alternatives(e), e.Single))
	}
	return t.pattern(e)
}

// iteration returns a pattern that matches where the nullable e consumes something.
func (t *translator) iteration(e *nezir.Expr, onEmpty ...string) code {
	c := t.helper("advance", []string{t.traits(e, false)}, t.translate(e, true), onEmpty...)
	if e.Writes != 0 {
		c = t.helper("atomic", nil, c)
	}
	return c
}

// operand translates e for a place where LPeg asks whether it has captures.
func (t *translator) operand(e *nezir.Expr, callerRestores bool) code {
	if t.hasCostlyCaptureSearch(e) {
		return t.variable(t.translate(e, callerRestores))
	}
	return t.translate(e, callerRestores)
}

func (t *translator) variable(c code) code {
	t.needs["VARIABLE"] = true
	return product(atom("VARIABLE", 0), c)
}

func (t *translator) predicate(e *nezir.Expr, callerRestores bool) code {
	switch sub := e.Sub[0]; {
	case e.Op == nezir.OpAnd && sub.Edits != 0:
		c := t.helper("ahead", []string{t.traits(e, true)}, t.translate(sub, callerRestores))
		c.values += indexValuesOf(e) + contextValues
		return c
	case e.Op == nezir.OpAnd:
		return inContext("And(", t.operand(sub, callerRestores))
	case sub.Writes != 0:
		return inContext("Not(", guarded(sub, t.helper("block", nil, t.translate(sub, true))))
	case e.Expected() == rejection.EndOfInput:
		return atom("P(-1)", 1)
	default:
		return inContext("Not(", t.pattern(sub))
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

// traits spells what e may do, as the runtime's Traits table: every field if all
// is set, and otherwise only the edits.
func (t *translator) traits(e *nezir.Expr, all bool) string {
	var fields []string
	add := func(field string, holds bool) {
		if holds {
			fields = append(fields, field)
		}
	}
	add("empty = true", all && e.Nullable)
	onlyNodes := e.Edits&nezir.EditsOfParts == 0 && !t.growing[e]
	add(`edits = "nodes"`, e.Edits != 0 && onlyNodes)
	add(`edits = "any"`, !onlyNodes)
	add("reads = true", all && e.Reads != 0)
	add("writes = true", all && e.Writes != 0)
	t.needs["defer"] = t.needs["defer"] || e.Edits != 0
	t.needs["indexed"] = t.needs["indexed"] || all && indexValuesOf(e) > 0
	if len(fields) == 0 {
		return "{}"
	}
	return "{ " + strings.Join(fields, ", ") + " }"
}

// growingParts finds the expressions that yield the folds of an OpGrow. The spans
// of those depend on the OpGrow, so the runtime must not build them ahead of it.
func growingParts(p *nezir.Program) map[*nezir.Expr]bool {
	growing := map[*nezir.Expr]bool{}
	emit.WalkSteps(p, func(e *nezir.Expr, _ bool) { growing[e] = true })
	return growing
}

// memoTraits is traits for the body of a rule that is memoized.
func (t *translator) memoTraits(body *nezir.Expr) string {
	t.needs["memo"] = true
	t.needs["state"] = t.needs["state"] || emit.TouchesSymbols(body)
	return t.traits(body, true)
}

// body translates a rule that LPeg calls itself.
func (t *translator) body(r *nezir.Rule) code {
	c := t.pattern(r.Body)
	if r.Memo {
		c = guarded(r.Body, t.helper("memoized", []string{t.memoTraits(r.Body)}, c))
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
		if e.Sub[0].Edits == 0 {
			return wrapOperand("leaf", quote(e.Tag))
		}
		return wrapOperand("node", quote(e.Tag))
	case nezir.OpFold:
		return wrapOperand("fold", quoteLabel(e.Label), quote(e.Tag))
	case nezir.OpLink:
		if e.Sub[0].Shape() == nezir.ShapeNode {
			return wrapOperand("link", quoteLabel(e.Label))
		}
		return wrapOperand("resolve", quoteLabel(e.Label))
	case nezir.OpResolve:
		return wrapOperand("resolved")
	case nezir.OpGrow:
		return wrapOperand("grow")
	}
	panic(emit.Unexpected(e))
}

func (t *translator) symbolOperator(e *nezir.Expr, callerRestores bool) code {
	// scope restores the symbols itself.
	if !callerRestores && e.Op != nezir.OpLocal && emit.MustRestore(e) {
		return guarded(e, t.helper("atomic", nil, t.translate(e, true)))
	}
	switch e.Op {
	case nezir.OpMatch:
		return t.constantHelper("match", e.Table.Name)
	case nezir.OpExists:
		return t.constantHelper("exists", e.Table.Name)
	case nezir.OpExistsText:
		return t.constantHelper("holds", e.Table.Name, e.Text)
	case nezir.OpBlock:
		return guarded(e, t.helper("block", nil, t.translate(e.Sub[0], true)))
	case nezir.OpLocal:
		return guarded(e, t.helper("scope", []string{quote(e.Table.Name)}, t.translate(e.Sub[0], true)))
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
		if e.Sub[0].Nullable {
			return t.helper("counted", nil, t.iteration(e.Sub[0], "endCounted"))
		}
		return t.helper("counted", nil, t.pattern(e.Sub[0]))
	}
	panic(emit.Unexpected(e))
}

// textHelper calls a helper that takes the text which e matches.
func (t *translator) textHelper(name string, arguments []string, e *nezir.Expr, callerRestores bool) code {
	c := t.translate(e, callerRestores)
	switch {
	case e.Edits == 0:
		return t.helper(name, arguments, c)
	case t.runsTwice(e):
		c.values *= 2
		return t.helper(name, arguments, c, "twice")
	}
	return guarded(e, t.helper(name, arguments, c, "marked"))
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
