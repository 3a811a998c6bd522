package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/ucd"
)

// These fixes respell a number, or work inside a literal or class.

// padEscape adds the zeros that the \x or \u at the site lacks.
func (s Site) padEscape() []Fix {
	width, at := 2, s.At+len(`\x`)
	if s.text[s.At+1] == 'u' {
		width = 4
	}
	n := (&scanner{text: s.text, at: at}).run(0, hexDigits)
	if n == 0 {
		return nil
	}
	zeros := strings.Repeat("0", width-n)
	return Respell("Write "+s.text[s.At:at]+zeros+s.text[at:at+n], at, at, zeros)(s)
}

// classInLiteral ends a literal before the escape at the site, which has the given
// length, and resumes it after a class that stands for that escape.
func classInLiteral(length int, class string) Fixer {
	return func(s Site) []Fix {
		n := s.node()
		if n == nil || n.Atom.Type != Literal || n.parent.is("<exists") {
			return nil
		}
		plain, _ := Caseless(n.Atom)
		flag := n.Atom.Value[len(plain.Value):]
		var parts []string
		if head := s.text[plain.Pos.Offset:s.At]; head != "'" {
			parts = append(parts, head+"'"+flag)
		}
		parts = append(parts, class+flag)
		if tail := s.text[s.At+length : End(plain)]; tail != "'" {
			parts = append(parts, "'"+tail+flag)
		}
		text := strings.Join(parts, " ")
		if len(parts) > 1 && !n.admitsSequence() {
			text = "(" + text + ")"
		}
		return s.fix("Write "+class+" outside the quotes", replaceToken(n.Atom, text))
	}
}

// shorthandInLiteral is classInLiteral for an escape such as \d. It also offers a
// plain backslash, which is likelier before a word, as in '\section'.
func shorthandInLiteral(class string) Fixer {
	return func(s Site) []Fix {
		fixes := classInLiteral(len(`\d`), class)(s)
		if fixes == nil {
			return nil
		}
		backslash := Fix{doubleBackslash, []Splice{insert(s.At, `\`)}}
		if next, _ := utf8.DecodeRuneInString(s.text[s.At+len(`\d`):]); unicode.IsLetter(next) {
			return slices.Insert(fixes, 0, backslash)
		}
		return append(fixes, backslash)
	}
}

const doubleBackslash = `Write \\ for a backslash`

// propertyInLiteral is classInLiteral for \p{...}, if Unicode has that property.
func propertyInLiteral(escape string) Fixer {
	return func(s Site) []Fix {
		if _, _, found := ucd.Property(escape[len(`\p{`) : len(escape)-1]); !found {
			return nil
		}
		return classInLiteral(len(escape), "["+escape+"]")(s)
	}
}

// MendNumber respells a Number token that is neither a byte nor a bit pattern.
func MendNumber(t Token) Fixer {
	return func(s Site) []Fix {
		text := "'" + t.Value + "'"
		hex, isHex := strings.CutPrefix(t.Value, "0x")
		n, err := strconv.ParseInt(hex, 16, 32)
		switch {
		case isHex && err == nil && len(hex) == 1:
			text = fmt.Sprintf("0x%02X", n)
		case isHex && err == nil && utf8.ValidRune(rune(n)):
			text = fmt.Sprintf("U+%04X", n)
		case strings.Trim(t.Value, digits) != "",
			strings.HasSuffix(s.text[:s.blanksBefore(t.Pos.Offset)], "*"), strings.HasPrefix(s.text[End(t):], "*"):
			return nil // it may be a count, as in e* 3, or in ABNF's 1*e and 3e
		}
		return s.fix("Change to "+text, replaceToken(t, text))
	}
}

// maxFixedClass bounds the length of a class that is read again for each of its problems.
const maxFixedClass = 2 << 10

// A class is the members of a Class token, which lie from start up to end.
type class struct {
	*Outline
	start, end int
	negated    bool
}

// class returns the class at the site, and whether fixes are offered for it.
func (s Site) class() (class, bool) {
	n := s.node()
	if n == nil || n.Atom.Type != Class || len(n.Atom.Value) > maxFixedClass {
		return class{}, false
	}
	t, _ := Caseless(n.Atom)
	return class{s.Outline, t.Pos.Offset + strings.IndexByte(t.Value, '[') + 1, End(t) - 1, t.Value[0] == '^'}, true
}

// rangesOf reads the inside of a class, and keeps only what decides its meaning.
func rangesOf(members string) []Range {
	ranges := Ranges(Token{Value: "[" + members + "]"})
	for i, r := range ranges {
		ranges[i] = Range{Member{Value: r.Lo.Value, Property: r.Lo.Property}, Member{Value: r.Hi.Value, IsByte: r.Hi.IsByte}}
	}
	return ranges
}

// apart reports whether pieces of a class form no range or escape with each other.
func apart(pieces ...string) bool {
	var each []Range
	for _, piece := range pieces {
		each = append(each, rangesOf(piece)...)
	}
	return slices.Equal(each, rangesOf(strings.Join(pieces, "")))
}

// replace returns the fix that puts members in place of the text from start up to
// end, or none if they would form a range or an escape with their neighbours.
func (c class) replace(title string, start, end int, members string) []Fix {
	if !apart(c.text[c.start:start], members, c.text[end:c.end]) {
		return nil
	}
	return c.respell(title, start, end, members)
}

// respell is like replace for a single character, which may well be the end of a range.
func (c class) respell(title string, start, end int, text string) []Fix {
	if rest, found := strings.CutPrefix(text, "^"); found && start == c.start {
		text = `\x5E` + rest
	}
	return []Fix{{title, []Splice{{start, end, text}}}}
}

// MoveCaret moves the ^ that is the first member of a class to before it, or to its end.
func (s Site) MoveCaret() []Fix {
	c, ok := s.class()
	if !ok {
		return nil
	}
	fixes := s.fix("Negate the class with ^[...]", Splice{c.start - 1, c.start + 1, "^["})
	if rest := s.text[c.start+1 : c.end]; rest[0] != '^' && apart("^", rest) && apart(rest, "^") {
		fixes = append(fixes, Fix{"Put ^ last, as a member", []Splice{{c.start, c.start + 1, ""}, insert(c.end, "^")}})
	}
	return fixes
}

// MendRange swaps the ends of a reversed range, or makes its hyphen a member, or
// for a-Z writes both cases. The range stops at end.
func (s Site) MendRange(r Range, end int) []Fix {
	c, ok := s.class()
	if !ok {
		return nil
	}
	lo, hi := s.text[s.At:r.Hi.Offset-1], s.text[r.Hi.Offset:end]
	if from, to := r.Lo.Value, r.Hi.Value; 'a' <= from && from <= unicode.ToLower(to) && 'A' <= to && to <= 'Z' {
		// Swapped, a-Z would be the signs between Z and a.
		both := fmt.Sprintf("%c-%c%c-%c", from, unicode.ToLower(to), unicode.ToUpper(from), to)
		return c.replace("Write "+both, s.At, end, both)
	}
	var swap []Fix
	if swapped := hi + "-" + lo; len(rangesOf(swapped)) == 1 {
		swap = c.replace("Swap the ends of the range", s.At, end, swapped)
	}
	hyphen := c.replace(`Write \- for a hyphen`, s.At, end, lo+`\-`+hi)
	if unicode.In(r.Lo.Value, unicode.P, unicode.S) || unicode.In(r.Hi.Value, unicode.P, unicode.S) {
		return append(hyphen, swap...)
	}
	return append(swap, hyphen...)
}

// MendEscape writes what a regular expression means by the backslash at the site,
// which starts no escape of a class, and the character after it.
func (s Site) MendEscape(next rune) []Fix {
	c, ok := s.class()
	if !ok {
		return nil
	}
	end := s.At + 1 + len(string(next))
	after := s.text[end] // at most the closing bracket
	switch control := strings.IndexRune("0abe", next); {
	case Shorthand(next) != "":
		return c.expandShorthand(s.At, end, Shorthand(next))
	case next == 'x' || next == 'u':
		return s.padEscape()
	case next == 'p' || next == 'P':
		if strings.IndexByte("CLMNPSZ", after) < 0 {
			return nil
		}
		property := s.text[s.At:end] + "{" + string(after) + "}"
		return c.respell("Write "+property, s.At, end+1, property)
	case next == '0' && unicode.IsDigit(rune(after)):
		return nil // an octal number
	case control >= 0:
		escape := []string{`\x00`, `\x07`, `\x08`, `\x1B`}[control]
		return c.respell("Write "+escape, s.At, end, escape)
	}
	var fixes []Fix
	// Without the backslash, what follows might complete an earlier, unfinished escape.
	if before, rest := s.text[c.start:s.At], s.text[s.At+1:c.end]; strings.HasSuffix(before, "-") || apart(before, rest) {
		fixes = c.respell("Leave out the backslash", s.At, end, string(next))
	}
	return append(fixes, c.respell(doubleBackslash, s.At, s.At, `\`)...)
}

// expandShorthand puts the members of another class in place of the text from start up to end.
func (c class) expandShorthand(start, end int, other string) []Fix {
	title := "Write " + other + " for " + c.text[start:end]
	if other[0] == '^' {
		if start > c.start || end < c.end || c.negated {
			return nil // a class has no negated part
		}
		return c.fix(title, Splice{c.start - 1, c.end, strings.TrimSuffix(other, "]")})
	}
	members := strings.Trim(other, "[]")
	if c.text[end] == '-' && end+1 < c.end {
		members, end = members+`\-`, end+1
	}
	return c.replace(title, start, end, members)
}
