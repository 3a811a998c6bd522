package rats

import (
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// Rats! merges the common starts of alternatives, and then refuses a grammar in
// which one that cannot fail has others after it: "a" / "ab", or A / A "b". In
// Nez those are legal. A predicate at the start of the earlier alternative stops
// both the merging and the error, so this file finds the few that need one.

// An item is an element of a sequence, with what Rats! sees in it.
type item struct {
	text     string
	variable string // that it is bound to, if any
	direct   bool   // its value is an edit as it is

	// Rats! also merges calls of different productions that read the same, so
	// items are told apart by how they start, and not by name.
	first nezir.ByteSet
	lead  string

	literal   string // the bytes of a literal, which are merged one by one
	code      bool   // it is merged only with the same text
	choice    bool   // at the end of a sequence, its alternatives may be merged with others
	restricts bool   // Rats! can tell that it may fail
}

func itemOf(e *nezir.Expr, text string) item {
	return item{text: text, first: e.First, lead: lead(e), restricts: !e.Nullable}
}

// lead returns the literal that is written first in e or in what it calls
// first, or "" if something else is.
func lead(e *nezir.Expr) string {
	switch e.Op {
	case nezir.OpLiteral:
		return e.Text
	case nezir.OpCall:
		return lead(e.Rule.Body)
	}
	for _, part := range e.Sub {
		if part.Op != nezir.OpTag && part.Op != nezir.OpReplace {
			return lead(part)
		}
	}
	return ""
}

func anyByte() item { return item{text: "_", first: nezir.ByteSet{}.Complement(), restricts: true} }

func terminalItem(e *nezir.Expr) item {
	switch {
	case e.Op == nezir.OpLiteral:
		return item{text: literal(e.Text), literal: e.Text, restricts: true}
	case e.Set.IsFull():
		return anyByte()
	}
	return itemOf(e, class(e.Set))
}

// steps returns the items as Rats! merges them.
func (s *sequence) steps() []item {
	var steps []item
	for _, it := range s.items {
		if it.literal == "" {
			steps = append(steps, it)
		}
		for _, b := range []byte(it.literal) {
			steps = append(steps, item{first: nezir.ByteRange{Lo: b, Hi: b}.Set(), restricts: true})
		}
	}
	return steps
}

// mayHide reports whether Rats! might find later unreachable after earlier.
func mayHide(earlier, later []item) bool {
	for i := 0; slices.ContainsFunc(earlier[i:], func(it item) bool { return it.restricts }); i++ {
		if i == len(later) {
			return false
		}
		a, b := earlier[i], later[i]
		if a.choice && i == len(earlier)-1 || b.choice && i == len(later)-1 {
			return true
		}
		if a.first != b.first || a.lead != b.lead || (a.code || b.code) && a.text != b.text {
			return false
		}
	}
	return true
}

// guarded returns the words of each alternative of a choice.
func (m *module) guarded(alternatives []*sequence) [][]string {
	steps := make([][]item, len(alternatives))
	for i, s := range alternatives {
		steps[i] = s.steps()
	}
	words := make([][]string, len(alternatives))
	for i, s := range alternatives {
		if slices.ContainsFunc(steps[i+1:], func(later []item) bool { return mayHide(steps[i], later) }) {
			m.uses["guard"] = true
			words[i] = []string{"&{ apart(" + s.local("") + ") }"}
		}
		for _, it := range s.items {
			if it.variable != "" {
				it.text = it.variable + ":" + it.text
			}
			words[i] = append(words[i], it.text)
		}
		if len(words[i]) == 0 {
			words[i] = []string{"/* empty */"}
		}
	}
	return words
}
