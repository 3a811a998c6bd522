package peggy

import "github.com/neztrans/neztrans/importers/internal/nez"

// A grammar is the rules of all the files.
type grammar struct {
	src            *nez.Source
	rules          []*rule
	byName         map[string]*rule
	names          *nez.Names
	blocks         []*code // initializers and actions
	header, footer []string
}

type rule struct {
	name          string
	displayName   *string
	body          *expr
	at            nez.Place
	doc, trailing []string
	spaced        bool // a blank line comes before it
}

type op uint8

const (
	opChoice op = iota
	opSequence
	opText // $e
	opAnd
	opNot
	opRepeat // its items are the body, and the delimiter if there is one
	opCall
	opLiteral
	opClass     // also the dot
	opPredicate // the code after & or !
)

// An expr is a parsing expression.
type expr struct {
	op    op
	at    nez.Place
	items []item

	code        *code  // of opPredicate, or the action of opSequence
	least, most int    // of opRepeat
	computed    bool   // a bound of opRepeat is a label or code
	name        string // of opCall
	rule        *rule  // that opCall calls
	text        []rune // of opLiteral; it may hold lone surrogates
	class       class  // of opClass
	caseless    bool

	spelling nez.Expr // of opLiteral, opClass and opPredicate
}

// An item is an operand. Only those of a sequence have labels.
type item struct {
	*expr
	label        string
	plucked      bool     // by @
	above, after []string // its comments
}

func unary(o op, at nez.Place, operand *expr) *expr {
	return &expr{op: o, at: at, items: []item{{expr: operand}}}
}

func (e *expr) operand() *expr    { return e.items[0].expr }
func (e *expr) isLookahead() bool { return e.op == opAnd || e.op == opNot }
func (e *expr) isOption() bool    { return e.op == opRepeat && e.least == 0 && e.most == 1 }
func (e *expr) isLoop() bool      { return e.op == opRepeat && e.most == nez.Unbounded }

// walk visits e and, unless visit returns false, its operands. It does not follow calls.
func (e *expr) walk(visit func(*expr) bool) {
	if visit(e) {
		for _, it := range e.items {
			it.walk(visit)
		}
	}
}

// each visits every expression of the grammar.
func (g *grammar) each(visit func(*rule, *expr)) {
	for _, r := range g.rules {
		r.body.walk(func(e *expr) bool {
			visit(r, e)
			return true
		})
	}
}

func (g *grammar) ruleNames() []string {
	names := make([]string, len(g.rules))
	for i, r := range g.rules {
		names[i] = r.name
	}
	return names
}

// A property is a test of expressions.
type property func(*expr) bool

// newProperty returns a property that looks through calls and remembers its
// answers. It is false of an expression that is met again while being tested.
func newProperty(test func(e *expr, holds property) bool) property {
	known := map[*expr]bool{}
	var holds property
	holds = func(e *expr) bool {
		if _, ok := known[e]; !ok {
			known[e] = false
			if e.op == opCall {
				known[e] = holds(e.rule.body)
			} else {
				known[e] = test(e, holds)
			}
		}
		return known[e]
	}
	return holds
}

func (p property) count(items []item) int {
	n := 0
	for _, it := range items {
		if p(it.expr) {
			n++
		}
	}
	return n
}

func (p property) some(items []item) bool  { return p.count(items) > 0 }
func (p property) every(items []item) bool { return p.count(items) == len(items) }

// soleConsumer returns the one item of a sequence that is not a lookahead, or nil.
func (e *expr) soleConsumer() *expr {
	var sole *expr
	for _, it := range e.items {
		if it.isLookahead() {
			continue
		}
		if sole != nil {
			return nil
		}
		sole = it.expr
	}
	return sole
}
