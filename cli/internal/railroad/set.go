package railroad

// This file words the terminals that match one of several characters or bytes.

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/nezir"
)

func isAnyByte(e *nezir.Expr) bool { return e.Op == nezir.OpSet && e.Set.IsFull() }

func isBitPattern(e *nezir.Expr) bool { return !isAnyByte(e) && syntax.IsBitPattern(e.Spelling) }

// describeSet labels an OpSet or OpClass. It rewords whatever a reader who knows
// regular expressions, and not Nez, would miss or misread.
func describeSet(e *nezir.Expr) label {
	switch {
	case isAnyByte(e):
		return label{words("any byte")}
	case e.Spelling == "<char>":
		return label{words("any character")}
	case isBitPattern(e):
		return label{words("bits"), bits(e.Spelling)}
	}
	class, negated := strings.CutPrefix(e.Spelling, "^")
	class, caseless := strings.CutSuffix(class, "i")
	l := label{spell(escapeBackslashes(class), classFont, maxTextColumns)}
	if negated {
		l = slices.Insert(l, 0, words("any character but"))
	}
	if caseless {
		l = append(l, words("any case"))
	}
	if strings.HasPrefix(class, "[^") {
		l = append(l, words("where"), code("^"), words("is a member"))
	}
	return l
}

// escapeBackslashes doubles each backslash of a class that starts no escape, since
// [\d] has two members and is not the digits.
func escapeBackslashes(class string) string {
	var b strings.Builder
	copied := 0
	for _, r := range syntax.Ranges(syntax.Token{Value: class}) {
		for _, m := range slices.Compact([]syntax.Member{r.Lo, r.Hi}) {
			if m.Stray {
				b.WriteString(class[copied:m.Offset] + `\`)
				copied = m.Offset
			}
		}
	}
	return b.String() + class[copied:]
}

// bits returns a span for a mask or a pattern, with the leading zeros of whole bytes.
func bits(digits string) span {
	return span{text: strings.Repeat("0", (8-len(digits)%8)%8) + digits, font: codeFont}
}
