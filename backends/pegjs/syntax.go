package pegjs

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
)

// A kind is a form of PEG.js expression. Each binds tighter than those before
// it, up to kindTerminal; from there on they are primaries.
type kind uint8

const (
	kindChoice    kind = iota // sub[0] / sub[1] / ...
	kindAction                // sub[0] { text }
	kindSequence              // sub[0] sub[1] ...
	kindLabeled               // text:sub[0]
	kindPrefix                // text sub[0]
	kindSuffix                // sub[0] text
	kindTerminal              // text
	kindPredicate             // &{ text }
	kindCall                  // rule
	kindHelper                // the rule of rules.pegjs that text names
)

// An expr is a PEG.js expression. Its code uses only the labels of its own
// sequence, so whatever stands in parentheses can become a rule.
type expr struct {
	kind    kind
	text    string
	sub     []*expr
	rule    *rule
	oneChar bool // it is a terminal that Peggy merges with like alternatives
}

type rule struct {
	name    string
	display *string // what errors call it, in place of what its body expected
	doc     []string
	wrapped []string // what the initializer has made of it, such as "memoized"
	body    *expr
}

const emptyLiteral = `""`

func terminal(text string) *expr { return &expr{kind: kindTerminal, text: text} }
func helper(name string) *expr   { return &expr{kind: kindHelper, text: name} }
func call(r *rule) *expr         { return &expr{kind: kindCall, rule: r} }

func predicate(test string) *expr {
	return &expr{kind: kindPredicate, text: "return " + test + ";"}
}

func wrap(k kind, text string, e *expr) *expr { return &expr{kind: k, text: text, sub: []*expr{e}} }

func action(e *expr, value string) *expr { return wrap(kindAction, "return "+value+";", e) }

// withValueOf matches the items and then e, and has the value of e.
func withValueOf(e *expr, items ...*expr) *expr {
	return action(sequence(append(items, wrap(kindLabeled, resultLabel, e))...), resultLabel)
}

func sequence(items ...*expr) *expr {
	switch len(items) {
	case 0:
		return terminal(emptyLiteral)
	case 1:
		return items[0]
	}
	return &expr{kind: kindSequence, sub: items}
}

func choice(alternatives ...*expr) *expr {
	if len(alternatives) == 1 {
		return alternatives[0]
	}
	return &expr{kind: kindChoice, sub: alternatives}
}

// limitWidth groups parts until there are at most maxWidth of them.
func limitWidth(parts []*expr, join func(...*expr) *expr) []*expr {
	for len(parts) > maxWidth {
		var groups []*expr
		for group := range slices.Chunk(parts, maxWidth) {
			groups = append(groups, join(group...))
		}
		parts = groups
	}
	return parts
}

func (e *expr) walk(visit func(*expr)) {
	visit(e)
	for _, sub := range e.sub {
		sub.walk(visit)
	}
}

// encloses reports whether its part needs parentheses inside e.
func (e *expr) encloses(part *expr) bool { return part.kind <= e.kind }

// line spells e on one line.
func (e *expr) line() string {
	var b strings.Builder
	e.write(&b)
	return b.String()
}

func (e *expr) write(b *strings.Builder) {
	before, between, after := e.text, "", ""
	switch e.kind {
	case kindChoice:
		between = " / "
	case kindSequence:
		between = " "
	case kindAction:
		before, after = "", " "+e.block()
	case kindLabeled:
		before = e.text + ":"
	case kindSuffix:
		before, after = "", e.text
	case kindPredicate:
		before = "&{ " + e.text + " }"
	case kindCall:
		before = e.rule.name
	}
	b.WriteString(before)
	for i, sub := range e.sub {
		if i > 0 {
			b.WriteString(between)
		}
		if e.encloses(sub) {
			b.WriteByte('(')
			sub.write(b)
			b.WriteByte(')')
		} else {
			sub.write(b)
		}
	}
	b.WriteString(after)
}

// block spells the code of an action.
func (e *expr) block() string {
	if e.text == "" {
		return "{}"
	}
	return "{ " + e.text + " }"
}

const lineWidth = 100

// lines spells e starting at a column, and breaks it where it is too long. Further
// lines start at indent, except that the bars of a choice stand two columns to the left.
func (e *expr) lines(column, indent int) string {
	if line := e.line(); column+len(line) <= lineWidth || len(e.sub) == 0 {
		return line
	}
	switch e.kind {
	case kindChoice:
		return e.alternatives(indent)
	case kindAction:
		text, code := e.part(0, column, indent), e.block()
		if emit.ColumnAfter(column, text)+len(" "+code) <= lineWidth {
			return text + " " + code
		}
		return text + newline(indent) + code
	case kindLabeled:
		return e.text + ":" + e.part(0, column+len(e.text+":"), indent)
	case kindPrefix:
		return e.text + e.part(0, column+len(e.text), indent)
	case kindSuffix:
		return e.part(0, column, indent) + e.text
	}
	text := e.part(0, column, indent)
	for i := 1; i < len(e.sub); i++ {
		// An item that needs several lines anyway opens its parenthesis on this one.
		item := e.part(i, indent, indent)
		first, _, _ := strings.Cut(item, "\n")
		if emit.ColumnAfter(column, text)+len(" "+first) <= lineWidth {
			text += " " + item
		} else {
			text += newline(indent) + item
		}
	}
	return text
}

func (e *expr) alternatives(indent int) string {
	parts := make([]string, len(e.sub))
	for i := range e.sub {
		parts[i] = e.part(i, indent, indent)
	}
	return strings.Join(parts, newline(indent-2)+"/ ")
}

func (e *expr) part(i, column, indent int) string {
	sub := e.sub[i]
	if !e.encloses(sub) {
		return sub.lines(column, indent)
	}
	if line := sub.line(); column+len(line)+len("()") <= lineWidth {
		return "(" + line + ")"
	}
	return "(" + newline(indent+2) + sub.lines(indent+2, indent+2) + newline(indent) + ")"
}

func newline(column int) string { return "\n" + strings.Repeat(" ", column) }

// String spells r. A choice that is long or has actions gets a line for each alternative.
func (r *rule) String() string {
	const bar = "\n  = "
	head := r.name
	if r.display != nil {
		head += " " + ecma.Quote(*r.display)
	}
	if r.wrapped != nil {
		head += " // " + strings.Join(r.wrapped, " and ") + " in the initializer: rename it there too"
	}
	hasAction := slices.ContainsFunc(r.body.sub, func(e *expr) bool { return e.kind == kindAction })
	switch indent := len(bar) - 1; {
	case r.body.kind == kindChoice && (hasAction || r.wrapped == nil && len(head+" = "+r.body.line()) > lineWidth):
		head += bar + r.body.alternatives(indent)
	case r.wrapped != nil:
		head += bar + r.body.lines(indent, indent)
	default:
		head += " = " + r.body.lines(len(head+" = "), 2)
	}
	return emit.Comment("//", r.doc...) + head + "\n"
}
