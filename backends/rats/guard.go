package rats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Rats! merges the common starts of alternatives, and then refuses a grammar in
// which one that cannot fail has others after it: "a" / "ab", or A / A "b". In
// Nez those are legal. A predicate at the start of the earlier alternative stops
// both the merging and the error, so this file finds the few that need one.

// An item is an element of a sequence, with what Rats! sees in it.
type item struct {
	text             string
	variable         string // that it is bound to, if any
	opening, closing string // the comments and parentheses of the names and tokens that start or end here
	isEdit           bool   // its value is one edit, and not an option or a list of them

	// Rats! also merges calls of different productions that read the same, so
	// items are compared by how they start, and not by name.
	first        nezir.ByteSet
	firstLiteral string

	literal string // the bytes of a literal, which are merged one by one
	code    bool   // it is merged only with the same text
	choice  bool   // at the end of a sequence, its alternatives may be merged with others
	inlined bool   // its bytes may be merged with others that start alike
	mayFail bool   // Rats! can tell that it may fail
}

func itemOf(e *nezir.Expr, text string) item {
	return item{text: text, first: e.First, firstLiteral: firstLiteral(e), mayFail: !e.Nullable}
}

// firstLiteral returns the literal that is written first in e or in what it
// calls first, or "" if something else is.
func firstLiteral(e *nezir.Expr) string {
	switch e.Op {
	case nezir.OpLiteral:
		return e.Text
	case nezir.OpCaseless:
		return strings.ToLower(e.Text)
	case nezir.OpSet, nezir.OpClass:
		if e.Single.Len() == 1 { // Rats! takes such a class as a literal
			return string(emit.Members(e.Single))
		}
	case nezir.OpCall:
		return firstLiteral(e.Rule.Body)
	}
	for _, part := range e.Sub {
		if part.Op != nezir.OpTag && part.Op != nezir.OpReplace {
			return firstLiteral(part)
		}
	}
	return ""
}

func anyByte() item { return item{text: "_", first: nezir.ByteSet{}.Complement(), mayFail: true} }

func terminalItem(e *nezir.Expr) item {
	switch {
	case e.Op == nezir.OpLiteral:
		return item{text: literal(e.Text), literal: e.Text, mayFail: true}
	case e.Set.Len() == 1:
		return item{text: writtenClass(e), literal: string(emit.Members(e.Set)), mayFail: true}
	}
	return itemOf(e, writtenClass(e))
}

// steps returns the items as Rats! merges them: a literal is one for each byte.
func (s *sequence) steps() []item {
	var steps []item
	for _, it := range s.items {
		if it.literal == "" {
			steps = append(steps, it)
		}
		for _, b := range []byte(it.literal) {
			steps = append(steps, item{first: nezir.ByteRange{Lo: b, Hi: b}.Set(), mayFail: true})
		}
	}
	return steps
}

// mayHide reports whether Rats! might find later unreachable after earlier.
func mayHide(earlier, later []item) bool {
	for i := 0; slices.ContainsFunc(earlier[i:], func(it item) bool { return it.mayFail }); i++ {
		if i == len(later) {
			return false
		}
		a, b := earlier[i], later[i]
		if a.choice && i == len(earlier)-1 || b.choice && i == len(later)-1 {
			return true
		}
		if (a.inlined && i == len(earlier)-1 || b.inlined && i == len(later)-1) && a.first.Overlaps(b.first) {
			return true
		}
		if a.first != b.first || a.firstLiteral != b.firstLiteral || (a.code || b.code) && a.text != b.text {
			return false
		}
	}
	return true
}

// guarded returns the words of each alternative of a choice, after a predicate
// if the alternative may hide a later one.
func (m *module) guarded(alternatives []*sequence) [][]string {
	steps := make([][]item, len(alternatives))
	for i, s := range alternatives {
		steps[i] = s.steps()
	}
	words := make([][]string, len(alternatives))
	for i, s := range alternatives {
		if slices.ContainsFunc(steps[i+1:], func(later []item) bool { return mayHide(steps[i], later) }) {
			m.uses["guard"] = true
			s.p.guards++
			words[i] = []string{"&{ noMerge(" + strconv.Itoa(s.p.guards) + ") }"}
		}
		for _, it := range s.items {
			if it.variable != "" {
				it.text = it.variable + ":" + it.text
			}
			words[i] = append(words[i], it.opening+it.text+it.closing)
		}
		if len(words[i]) == 0 {
			words[i] = []string{"/* empty */"}
		}
	}
	return words
}
