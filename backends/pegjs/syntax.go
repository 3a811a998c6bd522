package pegjs

import (
	"slices"
	"strings"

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
	parts := make([]string, len(e.sub))
	for i, sub := range e.sub {
		parts[i] = sub.line()
		if e.encloses(sub) {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	switch e.kind {
	case kindChoice:
		return strings.Join(parts, " / ")
	case kindSequence:
		return strings.Join(parts, " ")
	case kindAction:
		return parts[0] + " { " + e.text + " }"
	case kindLabeled:
		return e.text + ":" + parts[0]
	case kindPrefix:
		return e.text + parts[0]
	case kindSuffix:
		return parts[0] + e.text
	case kindPredicate:
		return "&{ " + e.text + " }"
	case kindCall:
		return e.rule.name
	}
	return e.text
}

const lineWidth = 100

// lines spells e starting at a column, breaking it where it is too long. The
// bars of a choice stand two columns to the left.
func (e *expr) lines(column int) string {
	if line := e.line(); column+len(line) <= lineWidth || len(e.sub) == 0 {
		return line
	}
	switch e.kind {
	case kindChoice:
		return e.alternatives(column)
	case kindAction:
		return e.part(0, column) + newline(column) + "{ " + e.text + " }"
	case kindLabeled:
		return e.text + ":" + e.part(0, column)
	case kindPrefix:
		return e.text + e.part(0, column)
	case kindSuffix:
		return e.part(0, column) + e.text
	}
	return emit.Filler{Space: " ", Break: newline(column), Width: lineWidth}.Fill(e.parts(column), column)
}

func (e *expr) alternatives(column int) string {
	return strings.Join(e.parts(column), newline(column-2)+"/ ")
}

func (e *expr) parts(column int) []string {
	parts := make([]string, len(e.sub))
	for i := range e.sub {
		parts[i] = e.part(i, column)
	}
	return parts
}

func (e *expr) part(i, column int) string {
	sub := e.sub[i]
	if !e.encloses(sub) {
		return sub.lines(column)
	}
	if line := sub.line(); column+len(line)+2 <= lineWidth {
		return "(" + line + ")"
	}
	return "(" + newline(column+2) + sub.lines(column+2) + newline(column) + ")"
}

func newline(column int) string { return "\n" + strings.Repeat(" ", column) }

func (r *rule) String() string {
	const column = len("  = ")
	spell := r.body.lines
	if r.body.kind == kindChoice {
		spell = r.body.alternatives
	}
	head := r.name
	if r.display != nil {
		head += " " + quoteDisplay(*r.display)
	}
	return emit.Comment("//", r.doc...) + head + "\n  = " + spell(column) + "\n"
}
