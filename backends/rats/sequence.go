package rats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Rats! nests an if statement for each byte of a literal, and writes a test for
// each range of a class. Such weight is bounded, for javac's stack and for the
// size of a method, by giving terminals productions of their own.
const (
	lightWeight         = 3   // a terminal that always stays in place
	maxLiteral          = 128 // a longer one is matched by Java code
	maxSequenceWeight   = 160
	maxProductionWeight = 800
)

// A sequence is an alternative being written.
//
// Rats! moves a nested choice into a production of its own, out of reach of the
// variables around it. So only the alternatives of a production bind and act;
// what stands in parentheses is plain.
type sequence struct {
	m      *module
	p      *production
	items  []item
	here   string // a variable that holds the current offset, or ""
	dirty  bool   // it can fail with the symbols changed
	weight int
}

func (m *module) newSequence(p *production) *sequence {
	return &sequence{m: m, p: p, here: "yyStart"}
}

// isPlain reports whether e can be written without bindings and actions.
func isPlain(e *nezir.Expr) bool {
	return e.Edits == 0 && !contains(e, needsSymbolAction)
}

// needsSymbolAction reports whether e itself, leaving aside its operands, is
// written with a binding or an action for the symbols.
func needsSymbolAction(e *nezir.Expr) bool {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpBlock, nezir.OpLocal, nezir.OpScan:
		return true
	case nezir.OpEmpty, nezir.OpFail, nezir.OpLiteral, nezir.OpSet, nezir.OpCall, nezir.OpSeq, nezir.OpChoice,
		nezir.OpOption, nezir.OpStar, nezir.OpPlus, nezir.OpAnd, nezir.OpNot, nezir.OpDrop,
		nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace,
		nezir.OpMatch, nezir.OpExists, nezir.OpExistsText, nezir.OpRepeat:
		return emit.MustRestore(e)
	case nezir.OpClass, nezir.OpTimes, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // refused by emit.Check
	}
	panic(emit.Unexpected(e))
}

// isChoice reports whether e is written as a choice. Rats! miscompiles a choice
// inside an option, and objects to an option of what can be empty, so such an
// option becomes a choice with an empty last alternative.
func isChoice(e *nezir.Expr) bool {
	return e.Op == nezir.OpChoice || e.Op == nezir.OpOption && (e.Sub[0].Nullable || contains(e.Sub[0], func(part *nezir.Expr) bool {
		return part.Op == nezir.OpChoice || part.Op == nezir.OpOption && part.Sub[0].Nullable
	}))
}

func alternativesOf(e *nezir.Expr) []*nezir.Expr {
	switch {
	case e.Op == nezir.OpChoice:
		return e.Sub
	case isChoice(e):
		return append(slices.Clone(alternativesOf(e.Sub[0])), &nezir.Expr{Op: nezir.OpEmpty})
	}
	return []*nezir.Expr{e}
}

// add appends e, and returns Java expressions for its edits.
func (s *sequence) add(e *nezir.Expr) (edits []string) {
	s.dirty = s.dirty || e.Op != nezir.OpRepeat && emit.MustRestore(e)
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return nil
	case nezir.OpFail:
		s.never("false")
		return nil
	case nezir.OpLiteral, nezir.OpSet:
		s.terminal(e)
		return nil
	case nezir.OpSeq:
		for _, part := range e.Sub {
			edits = append(edits, s.add(part)...)
		}
		return edits
	case nezir.OpCall, nezir.OpMatch, nezir.OpRepeat:
		return s.call(e, s.m.lift(s.p, e), "")
	case nezir.OpDrop:
		s.consume(itemOf(e, s.m.lift(s.p, e.Sub[0]).name))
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
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace:
		return []string{s.treeOperator(e)}
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpExists, nezir.OpExistsText, nezir.OpBlock, nezir.OpLocal, nezir.OpScan:
		return s.symbolOperator(e)
	case nezir.OpClass, nezir.OpTimes, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // refused by emit.Check
	}
	panic(emit.Unexpected(e))
}

func (s *sequence) consume(items ...item) { s.items, s.here = append(s.items, items...), "" }

func (s *sequence) predicate(condition string) {
	s.items = append(s.items, item{text: "&{ " + condition + " }", code: true, restricts: true})
}

func (s *sequence) action(statement string) {
	s.items = append(s.items, item{text: "{ " + statement + "; }", code: true})
}

// never appends a condition that is false. The byte after it tells Rats! that
// what follows is not left recursion.
func (s *sequence) never(condition string) {
	s.predicate(condition)
	s.consume(anyByte())
}

func (s *sequence) local(prefix string) string {
	s.p.locals++
	return prefix + strconv.Itoa(s.p.locals)
}

// offset returns a variable that holds the current offset.
func (s *sequence) offset() string {
	if s.here == "" {
		s.here = s.local("p")
		s.items = append(s.items, item{text: s.here + ":" + s.m.pos(), code: true})
	}
	return s.here
}

// weigh counts a terminal in, unless it is too heavy to stay in place.
func (s *sequence) weigh(e *nezir.Expr) bool {
	weight := len(e.Text)
	if e.Op == nezir.OpSet {
		weight = len(e.Set.Ranges())
	}
	if weight > maxLiteral || weight > lightWeight && (s.weight+weight > maxSequenceWeight || s.p.weight+weight > maxProductionWeight) {
		return false
	}
	s.weight, s.p.weight = s.weight+weight, s.p.weight+weight
	if len(e.Text) > 1 {
		s.m.constants[e.Text+" expected"] = true
	}
	return true
}

// maxExcluded bounds the class in ![...] _. Rats! makes one test of that pair,
// which is a switch for a small class, and broken Java for a large one with ranges.
const maxExcluded = 16

func (s *sequence) terminal(e *nezir.Expr) {
	switch others := e.Set.Complement(); {
	case !s.weigh(e):
		s.call(e, s.m.lift(s.p, e), "")
	case e.Op == nezir.OpSet && !others.IsEmpty() && others.Len() <= maxExcluded:
		s.consume(item{text: "!" + class(others), restricts: true}, anyByte())
	case e.Set.IsFull() && len(s.items) > 0 && strings.HasPrefix(s.items[len(s.items)-1].text, "!["):
		s.consume(itemOf(e, class(e.Set)))
	default:
		s.consume(terminalItem(e))
	}
}

// call appends a call of p, which with the suffix matches e.
func (s *sequence) call(e *nezir.Expr, p *production, suffix string) []string {
	it := itemOf(e, p.name+suffix)
	if !p.valued {
		s.consume(it)
		return nil
	}
	v := s.local("v")
	it.variable, it.direct = v, suffix == ""
	s.consume(it)
	if isLoop(e) {
		v = "tree.all(" + v + ")"
	}
	return []string{v}
}

func (s *sequence) choice(e *nezir.Expr) []string {
	if !isPlain(e) {
		return s.call(e, s.m.lift(s.p, e), "")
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
		inner := &sequence{m: s.m, p: s.p, weight: s.weight}
		inner.add(a)
		alternatives = append(alternatives, inner)
	}
	for _, inner := range alternatives {
		s.weight = max(s.weight, inner.weight)
	}
	var texts []string
	for _, words := range s.m.guarded(alternatives) {
		texts = append(texts, strings.Join(words, " "))
	}
	text := strings.Join(texts, " / ")
	if len(alternatives) == 1 && len(alternatives[0].items) == 1 && (len(e.Sub) == 0 || e.Op == nezir.OpDrop) {
		return text
	}
	return "( " + text + " )"
}

func (s *sequence) suffixed(e *nezir.Expr, suffix string) []string {
	switch operand := e.Sub[0]; {
	case operand.Nullable:
		return s.call(e, s.m.liftTurn(s.p, operand), suffix)
	case !isPlain(operand):
		return s.call(e, s.m.lift(s.p, operand), suffix)
	default:
		s.consume(itemOf(e, s.group(operand)+suffix))
		return nil
	}
}

// lookahead appends a predicate. Rats! compiles those reliably only on one
// terminal or one call.
func (s *sequence) lookahead(e *nezir.Expr, sign string) (edits []string) {
	var text string
	switch operand := e.Sub[0]; {
	case (operand.Op == nezir.OpLiteral || operand.Op == nezir.OpSet) && s.weigh(operand):
		text = terminalItem(operand).text
	case operand.Op == nezir.OpDrop:
		text = s.m.lift(s.p, operand.Sub[0]).name
	default:
		p := s.m.lift(s.p, operand)
		if text, p.inline = p.name, false; p.valued {
			edits = []string{s.local("v")}
			text = "(" + edits[0] + ":" + text + ")"
		}
	}
	s.items = append(s.items, item{text: sign + text, restricts: true})
	return edits
}

// minScreened is the number of alternatives from which a choice screens them.
const minScreened = 4

// screen appends a test of the first byte of e, if e starts with a call. A call
// that fails allocates an error, which costs several times as much.
func (s *sequence) screen(e *nezir.Expr) {
	head := e
	for head.Op == nezir.OpSeq || head.Op == nezir.OpNode || head.Op == nezir.OpFold || head.Op == nezir.OpLink || head.Op == nezir.OpDrop {
		head = head.Sub[0]
	}
	ranges := len(e.First.Ranges())
	if head.Op == nezir.OpCall && !isSmallClass(head.Rule.Body) && !e.Nullable && ranges > 0 && ranges <= lightWeight && e.First.Len() < 128 {
		s.items = append(s.items, item{text: "&" + class(e.First), code: true, restricts: true})
	}
}
