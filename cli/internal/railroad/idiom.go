package railroad

// This file recognises the idioms that have a simpler picture of the same meaning.

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

// byteExclusion describes the last two items if they are ![...] . and else returns nil.
func byteExclusion(items []*nezir.Expr) label {
	n := len(items)
	if n < 2 || items[n-2].Op != nezir.OpNot || !isAnyByte(items[n-1]) {
		return nil
	}
	switch e := items[n-2].Sub[0]; {
	case e.Op == nezir.OpLiteral && len(e.Text) == 1:
		return label{words("any byte but"), literal(e.Text)}
	case e.Op == nezir.OpSet && !isAnyByte(e) && strings.HasPrefix(e.Spelling, "["):
		return append(label{words("any byte but")}, describeSet(e)...)
	}
	return nil
}

// separatedList returns the parts of item (separator item)* if the items end so, and
// else nil. The separator may be empty. It is drawn on the rail that runs from right
// to left, so it must be short: one terminal or call, and spacing around that.
func separatedList(items []*nezir.Expr) (item, separator []*nezir.Expr) {
	const longestSeparator = 3
	before, star := items[:len(items)-1], items[len(items)-1]
	if star.Op != nezir.OpStar {
		return nil, nil
	}
	turn := parts(nezir.OpSeq, star.Sub[0])
	start := len(turn) // of the item in the turn
	for i := len(before) - 1; i >= 0 && start > 0 && alike(before[i], turn[start-1]); i-- {
		start--
	}
	// In _ A (',' _ A)* the blanks go with the comma, and the item is A.
	for start < len(turn) && isSpacing(turn[start]) {
		start++
	}
	item, separator = turn[start:], turn[:start]
	if len(item) == 0 || len(separator) > longestSeparator {
		return nil, nil
	}
	marks := slices.DeleteFunc(slices.Clone(separator), isSpacing)
	if len(marks) > 1 || len(marks) == 1 && len(marks[0].Sub) > 0 {
		return nil, nil
	}
	return item, separator
}

// isSpacing reports whether e calls a rule that may match nothing, as one for blanks does.
func isSpacing(e *nezir.Expr) bool {
	return e.Op == nezir.OpCall && e.Rule.Body != nil && e.Rule.Body.Nullable
}

// alike reports whether two expressions are written the same.
func alike(a, b *nezir.Expr) bool {
	return a.Op == b.Op && a.Negated == b.Negated && a.Text == b.Text && a.Tag == b.Tag && a.Label == b.Label &&
		a.Set == b.Set && a.Spelling == b.Spelling && a.N == b.N && a.Max == b.Max && a.Rule == b.Rule && a.Table == b.Table &&
		slices.EqualFunc(a.Sub, b.Sub, alike)
}

// finalTag splits off the tag with which e ends, which overrides any other. If there
// is none, it returns nil.
func finalTag(e *nezir.Expr) (tag, rest *nezir.Expr) {
	items := parts(nezir.OpSeq, e)
	tag, items = items[len(items)-1], items[:len(items)-1]
	switch {
	case tag.Op != nezir.OpTag:
		return nil, nil
	case len(items) == 0:
		return tag, &nezir.Expr{Op: nezir.OpEmpty}
	case len(items) == 1:
		return tag, items[0]
	}
	return tag, &nezir.Expr{Op: nezir.OpSeq, Sub: items}
}
