package rats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// Rats! nests an if statement for each byte of a literal, and writes a test for
// each range of a class. The number of those is a terminal's size. Sizes are
// bounded, for javac's stack and for the length of a method, by giving terminals
// productions of their own.
const (
	smallTerminal     = 3   // one of this size always stays in place
	maxLiteral        = 128 // a longer one is matched by Java code
	maxSequenceSize   = 160
	maxProductionSize = 800
)

// A sequence is an alternative being written.
//
// Rats! moves a nested choice into a production of its own, out of reach of the
// variables around it. So only the alternatives of a production bind and act;
// what stands in parentheses is plain: it has no bindings and no actions.
type sequence struct {
	m         *module
	p         *production
	items     []item
	offsetVar string // a variable that holds the current offset, or ""
	needsUndo bool   // it can fail with the symbols changed
	size      int
	variables []string
	link      *nezir.Expr // the link whose operand is being added, if it is yet to bind a variable
}

func (m *module) newSequence(p *production) *sequence {
	return &sequence{m: m, p: p, offsetVar: "yyStart"}
}

// isPlain reports whether e can be written without bindings and actions.
func isPlain(e *nezir.Expr) bool {
	return e.Edits == 0 && !emit.Contains(e, needsSymbolAction)
}

// needsSymbolAction reports whether e itself, leaving aside its operands, is
// written with a binding or an action for the symbols.
func needsSymbolAction(e *nezir.Expr) bool {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpSymbol, nezir.OpIsa, nezir.OpBlock, nezir.OpLocal, nezir.OpScan:
		return true
	case nezir.OpEmpty, nezir.OpFail, nezir.OpLiteral, nezir.OpCaseless, nezir.OpSet, nezir.OpClass, nezir.OpCall, nezir.OpSeq, nezir.OpChoice,
		nezir.OpOption, nezir.OpStar, nezir.OpPlus, nezir.OpAnd, nezir.OpNot, nezir.OpDrop,
		nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpResolve, nezir.OpGrow, nezir.OpTag, nezir.OpReplace,
		nezir.OpMatch, nezir.OpExists, nezir.OpExistsText, nezir.OpRepeat, nezir.OpIs, nezir.OpName, nezir.OpToken:
		return emit.MustRestore(e)
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // refused by emit.Prepare
	}
	panic(emit.Unexpected(e))
}

// isChoice reports whether e is written as a choice. Rats! miscompiles a choice
// inside an option, and objects to an option of what can be empty, so such an
// option becomes a choice with an empty last alternative.
func isChoice(e *nezir.Expr) bool {
	return e.Op == nezir.OpChoice || isMixedClass(e) || e.Op == nezir.OpOption && (e.Sub[0].Nullable || emit.Contains(e.Sub[0], func(part *nezir.Expr) bool {
		return part.Op == nezir.OpChoice || part.Op == nezir.OpClass || part.Op == nezir.OpOption && part.Sub[0].Nullable
	}))
}

func alternativesOf(e *nezir.Expr) []*nezir.Expr {
	switch {
	case isMixedClass(e):
		return classParts(e)
	case e.Op == nezir.OpChoice:
		var all []*nezir.Expr
		for _, a := range e.Sub {
			if isMixedClass(a) {
				all = append(all, classParts(a)...)
			} else {
				all = append(all, a)
			}
		}
		return all
	case isChoice(e):
		return append(slices.Clone(alternativesOf(e.Sub[0])), &nezir.Expr{Op: nezir.OpEmpty})
	}
	return []*nezir.Expr{e}
}

// add appends e, and returns Java expressions for its edits.
func (s *sequence) add(e *nezir.Expr) (edits []string) {
	s.needsUndo = s.needsUndo || e.Op != nezir.OpRepeat && e.Op != nezir.OpIs && emit.MustRestore(e)
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return nil
	case nezir.OpFail:
		s.fail("false")
		return nil
	case nezir.OpLiteral, nezir.OpSet:
		s.terminal(e)
		return nil
	case nezir.OpSeq:
		for _, part := range e.Sub {
			edits = append(edits, s.add(part)...)
		}
		return edits
	case nezir.OpClass:
		if isMixedClass(e) {
			return s.choice(e)
		}
		s.wideChars(e)
		return nil
	case nezir.OpCall, nezir.OpCaseless, nezir.OpMatch, nezir.OpRepeat, nezir.OpIs:
		return s.lifted(e)
	case nezir.OpName, nezir.OpToken:
		return s.labelled(e)
	case nezir.OpDrop:
		s.consume(itemOf(e, s.m.lift(s.p, e, e.Sub[0]).name))
		return nil
	case nezir.OpChoice:
		return s.choice(e)
	case nezir.OpOption:
		if isChoice(e) {
			return s.choice(e)
		}
		return s.suffixed(e, "?")
	case nezir.OpStar:
		return s.suffixed(e, "*")
	case nezir.OpPlus:
		return s.suffixed(e, "+")
	case nezir.OpAnd:
		return s.lookahead(e, "&")
	case nezir.OpNot:
		return s.lookahead(e, "!")
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpResolve, nezir.OpGrow, nezir.OpTag, nezir.OpReplace:
		return []string{s.treeOperator(e)}
	case nezir.OpSymbol, nezir.OpIsa, nezir.OpExists, nezir.OpExistsText, nezir.OpBlock, nezir.OpLocal, nezir.OpScan:
		return s.symbolOperator(e)
	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // refused by emit.Prepare
	}
	panic(emit.Unexpected(e))
}

// consume appends items that may move the offset.
func (s *sequence) consume(items ...item) { s.items, s.offsetVar = append(s.items, items...), "" }

func (s *sequence) predicate(condition string) {
	s.items = append(s.items, item{text: "&{ " + condition + " }", code: true, mayFail: true})
}

func (s *sequence) action(statement string) {
	s.items = append(s.items, item{text: "{ " + statement + "; }", code: true})
}

// fail appends a condition that is false. The byte after it tells Rats! that
// what follows is not left recursion.
func (s *sequence) fail(condition string) {
	s.predicate(condition)
	s.consume(anyByte())
}

// offset returns a variable that holds the current offset. A new one gets the name.
func (s *sequence) offset(name string) string {
	if s.offsetVar == "" {
		s.offsetVar = s.variable(name)
		s.items = append(s.items, item{text: s.offsetVar + ":" + s.m.pos(), code: true})
	}
	return s.offsetVar
}

// reserve adds the size of a terminal to those of the sequence and its production.
// If it does not fit, reserve adds nothing and returns false.
func (s *sequence) reserve(e *nezir.Expr) bool {
	size := len(e.Text)
	if e.Op == nezir.OpSet {
		size = len(e.Set.Ranges())
	}
	if size > maxLiteral || size > smallTerminal && (s.size+size > maxSequenceSize || s.p.size+size > maxProductionSize) {
		return false
	}
	s.size, s.p.size = s.size+size, s.p.size+size
	if len(e.Text) > 1 {
		s.m.constants[e.Text+" expected"] = true
	}
	return true
}

// maxExcluded bounds the class in ![...] _. Rats! makes one test of that pair,
// which is a switch for a small class, and broken Java for a large one with ranges.
const maxExcluded = 16

func (s *sequence) terminal(e *nezir.Expr) {
	others := e.Set.Complement()
	// The pair ![...] _ reads as one class, so a lone _ must not follow such a predicate.
	afterExclusion := len(s.items) > 0 && exclusion.MatchString(s.items[len(s.items)-1].text)
	asAnyByte := e.Op == nezir.OpSet && (e.Expected() == rejection.AnyByte || !s.m.spellings.isNoted(e))
	switch {
	case !s.reserve(e):
		s.lifted(e)
	case asAnyByte && !others.IsEmpty() && others.Len() <= maxExcluded:
		s.consume(item{text: "!" + class(others), mayFail: true}, anyByte())
	case asAnyByte && others.IsEmpty() && !afterExclusion:
		s.consume(anyByte())
	default:
		it := terminalItem(e)
		if e.Op == nezir.OpSet && !s.m.spellings.claim(it.text, e) {
			it.opening = label("token", e.Expected()) + " "
		}
		s.consume(it)
	}
}

// exclusion matches a predicate that excludes single bytes.
var exclusion = regexp.MustCompile(`^![[']`)

// labelled appends a name or a token, which is a comment before its operand.
func (s *sequence) labelled(e *nezir.Expr) []string {
	if !isPlain(e) && e.Sub[0].Op != nezir.OpCall {
		return s.lifted(e)
	}
	first := len(s.items)
	edits := s.add(e.Sub[0])
	if last := len(s.items) - 1; last > first {
		s.items[first].opening = "( " + s.items[first].opening
		s.items[last].closing += " )"
	}
	if len(s.items) > first {
		s.items[first].opening = labelOf(e) + " " + s.items[first].opening
	}
	return edits
}

// wideChars appends a class that has no single bytes.
func (s *sequence) wideChars(e *nezir.Expr) { s.consume(itemOf(e, s.m.terminals.wide(e).name)) }

// lifted appends a call of a production that matches e.
func (s *sequence) lifted(e *nezir.Expr) []string { return s.call(e, s.m.lift(s.p, s.link, e), "") }

// call appends a call of p, which with the suffix matches e.
func (s *sequence) call(e *nezir.Expr, p *production, suffix string) []string {
	it := itemOf(e, p.name+suffix)
	it.inlined = p.inline
	if !p.hasValue {
		s.consume(it)
		return nil
	}
	v := s.variable(s.nameFor(e, p))
	it.variable, it.isEdit = v, suffix == ""
	s.consume(it)
	if isLoop(e) {
		v = "tree.all(" + v + ")"
	}
	return []string{v}
}

func (s *sequence) choice(e *nezir.Expr) []string {
	if !isPlain(e) {
		return s.lifted(e)
	}
	it := itemOf(e, s.group(e))
	it.choice = true
	s.consume(it)
	return nil
}

// group returns a plain expression as one operand.
func (s *sequence) group(e *nezir.Expr) string {
	var alternatives []*sequence
	for _, a := range alternativesOf(e) {
		inner := &sequence{m: s.m, p: s.p, size: s.size}
		inner.add(a)
		alternatives = append(alternatives, inner)
	}
	for _, inner := range alternatives {
		s.size = max(s.size, inner.size)
	}
	var texts []string
	for _, words := range s.m.guarded(alternatives) {
		texts = append(texts, strings.Join(words, " "))
	}
	text := strings.Join(texts, " / ")
	if len(alternatives) == 1 && len(alternatives[0].items) == 1 && alternatives[0].items[0].opening == "" && (len(e.Sub) == 0 || e.Op == nezir.OpDrop) {
		return text
	}
	return "( " + text + " )"
}

func (s *sequence) suffixed(e *nezir.Expr, suffix string) []string {
	switch operand := e.Sub[0]; {
	case operand.Nullable:
		return s.call(e, s.m.liftIteration(s.p, e), suffix)
	case !isPlain(operand):
		return s.call(e, s.m.lift(s.p, e, operand), suffix)
	default:
		s.consume(itemOf(e, s.group(operand)+suffix))
		return nil
	}
}

// lookahead appends a predicate. Rats! compiles those reliably only on one
// terminal or one call.
func (s *sequence) lookahead(e *nezir.Expr, sign string) (edits []string) {
	var text string
	switch operand := joinLiterals(e.Sub[0]); {
	case operand.Op == nezir.OpSet && operand.Set.IsFull() && (sign == "&" || e.Expected() == rejection.EndOfInput):
		text = "_"
	case (operand.Op == nezir.OpLiteral || operand.Op == nezir.OpSet) && s.reserve(operand):
		text = terminalItem(operand).text
	case operand.Op == nezir.OpDrop:
		text = s.m.lift(s.p, e, operand.Sub[0]).name
	default:
		p := s.m.lift(s.p, e, operand)
		text, p.inline = p.name, false
		if p.hasValue {
			edits = []string{s.outerVariable("ahead")}
			text = "(" + edits[0] + ":" + text + ")"
		}
	}
	s.items = append(s.items, item{text: sign + text, mayFail: true})
	return edits
}

// joinLiterals returns one literal for a sequence of them, and any other e as it is.
// Lowering keeps them apart for errors, which a predicate does not report.
func joinLiterals(e *nezir.Expr) *nezir.Expr {
	if e.Op != nezir.OpSeq || slices.ContainsFunc(e.Sub, func(part *nezir.Expr) bool { return part.Op != nezir.OpLiteral }) {
		return e
	}
	var text strings.Builder
	for _, part := range e.Sub {
		text.WriteString(part.Text)
	}
	return &nezir.Expr{Op: nezir.OpLiteral, Offset: e.Offset, Text: text.String(), Facts: e.Facts}
}
