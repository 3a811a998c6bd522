package nez

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/ucd"
)

// An Expr is the text of a Nez expression. Its constructors add only the
// parentheses that are needed. The zero Expr is the empty expression, ”.
type Expr struct {
	text    string
	binding binding
}

type binding uint8

const (
	bindsAtom binding = iota
	bindsSuffix
	bindsPrefix
	bindsSeq
	bindsChoice
)

// String returns the text.
func (e Expr) String() string { return cmp.Or(e.text, "''") }

// IsEmpty reports whether e is the empty expression.
func (e Expr) IsEmpty() bool { return e.text == "" }

// within returns the text, in parentheses if e binds more loosely than b.
func (e Expr) within(b binding) string {
	if e.binding > b {
		return "(" + e.text + ")"
	}
	return e.String()
}

// Atom is text that needs no parentheses, such as a rule's name, "." or "#Tag".
func Atom(text string) Expr { return Expr{text: text} }

// AnyChar matches one character.
func AnyChar() Expr { return Atom("<char>") }

// End matches at the end of the input.
func End() Expr { return Not(Atom(".")) }

// Literal matches the bytes of text.
func Literal(text string) Expr {
	if text == "" {
		return Expr{}
	}
	return Atom(rejection.Quote(text))
}

// Caseless is Literal in either case. It has the flag only if that matters.
func Caseless(text string) Expr {
	if !strings.ContainsFunc(text, func(r rune) bool { return len(ucd.Cases(r)) > 1 }) {
		return Literal(text)
	}
	return Atom(rejection.Quote(text) + "i")
}

// A Member is a part of a class: a range of characters or of bytes, or a property.
type Member struct {
	Lo, Hi   rune
	Bytes    bool   // Lo and Hi are bytes
	Property string // if not empty, the member is this text, such as \p{L}
}

// A Class matches one of its members, which keep their order.
type Class struct {
	Members           []Member
	Negated, Caseless bool
}

// Expr returns the class as an expression.
func (c Class) Expr() Expr {
	var b strings.Builder
	write := func(r rune, isByte bool) {
		switch {
		case isByte && r >= utf8.RuneSelf:
			fmt.Fprintf(&b, `\x%02X`, r)
		case r == '^' && b.Len() == 0: // or it would be taken for a negation
			b.WriteString(`\x5E`)
		case r < utf8.RuneSelf || unicode.In(r, unicode.Letter, unicode.Digit) && r < 0x590:
			b.WriteString(rejection.Escape(string(r), `\-]`))
		case r <= 0xFFFF && !utf16.IsSurrogate(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			fmt.Fprintf(&b, `\u{%X}`, r)
		}
	}
	for _, m := range c.Members {
		if m.Property != "" {
			b.WriteString(m.Property)
			continue
		}
		write(m.Lo, m.Bytes)
		if m.Hi != m.Lo {
			b.WriteByte('-')
			write(m.Hi, m.Bytes)
		}
	}
	text := "[" + b.String() + "]"
	if c.Negated {
		text = "^" + text
	}
	if c.Caseless {
		text += "i"
	}
	return Atom(text)
}

// Seq matches the items in turn. Empty ones are left out.
func Seq(items ...Expr) Expr {
	return join(slices.DeleteFunc(slices.Clone(items), Expr.IsEmpty), " ", bindsSeq)
}

// Choice matches the first alternative that does. With none, it never matches.
func Choice(alternatives ...Expr) Expr {
	if len(alternatives) == 0 {
		return Atom("[]")
	}
	return join(alternatives, " / ", bindsChoice)
}

func join(parts []Expr, separator string, b binding) Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.within(b)
	}
	return Expr{strings.Join(texts, separator), b}
}

// Unbounded is the most of a Repeat without one.
const Unbounded = -1

// Repeat matches e from least to most times, in the shortest spelling.
func Repeat(e Expr, least, most int) Expr {
	var suffix string
	switch {
	case most == 0 || e.IsEmpty():
		return Expr{}
	case least == 1 && most == 1:
		return e
	case least == 0 && most == 1:
		suffix = "?"
	case least == 0 && most == Unbounded:
		suffix = "*"
	case least == 1 && most == Unbounded:
		suffix = "+"
	case most == Unbounded:
		suffix = fmt.Sprintf("{%d,}", least)
	case least == most:
		suffix = fmt.Sprintf("*%d", least)
	case least == 0:
		suffix = fmt.Sprintf("{,%d}", most)
	default:
		suffix = fmt.Sprintf("{%d,%d}", least, most)
	}
	return Expr{e.within(bindsAtom) + suffix, bindsSuffix}
}

// Option is e?.
func Option(e Expr) Expr { return Repeat(e, 0, 1) }

// Star is e*.
func Star(e Expr) Expr { return Repeat(e, 0, Unbounded) }

// And is &e.
func And(e Expr) Expr { return Expr{"&" + e.within(bindsPrefix), bindsPrefix} }

// Not is !e.
func Not(e Expr) Expr { return Expr{"!" + e.within(bindsPrefix), bindsPrefix} }

// Drop is ~e.
func Drop(e Expr) Expr { return Expr{"~" + e.within(bindsPrefix), bindsPrefix} }

// Node is { e #tag }. The tag may be empty.
func Node(tag string, e Expr) Expr { return constructor("{", tag, e) }

// Fold is {$label e #tag }.
func Fold(label, tag string, e Expr) Expr { return constructor("{$"+label, tag, e) }

func constructor(open, tag string, e Expr) Expr {
	if tag != "" {
		e = Seq(e, Atom("#"+tag))
	}
	return Atom(open + " " + e.String() + " }")
}

// Link is $label(e).
func Link(label string, e Expr) Expr { return Atom("$" + label + "(" + e.String() + ")") }

// Operator is <head e>, where the head is such as "block" or "on C".
func Operator(head string, e Expr) Expr { return Atom("<" + head + " " + e.String() + ">") }

// Token is <token 'name' e>.
func Token(name string, e Expr) Expr { return Operator("token "+rejection.Quote(name), e) }

// Use is a use of a template.
func Use(template string, arguments ...Expr) Expr {
	text := "<" + template
	for _, a := range arguments {
		text += " " + a.within(bindsPrefix)
	}
	return Atom(text + ">")
}

// Commented returns e with lines of comment after it, as a part of a sequence.
func Commented(e Expr, lines ...string) Expr {
	if len(lines) == 0 {
		return e
	}
	return Expr{e.within(bindsSeq) + " " + comment(lines), bindsSeq}
}

// Introduced returns e with comments on lines of their own before it, as a part of a sequence.
func Introduced(e Expr, lines ...string) Expr {
	if len(lines) == 0 {
		return e
	}
	return Expr{"\n" + comment(lines) + e.within(bindsSeq), bindsSeq}
}

func comment(lines []string) string {
	var b strings.Builder
	for line := range strings.SplitSeq(strings.Join(lines, "\n"), "\n") {
		b.WriteString(strings.TrimRight("// "+source.Printable(line), " \t") + "\n")
	}
	return b.String()
}
