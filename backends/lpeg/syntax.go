package lpeg

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

const lineWidth = 100

var keywords = strings.Fields(`and break do else elseif end false for function goto if in
	local nil not or repeat return then true until while`)

// A precedence is that of a Lua expression's outermost operator.
type precedence int

const (
	precList precedence = iota
	precDifference
	precSum
	precQuotient
	precProduct
	precPrefix
	precPower
	precAtom
)

// A code is a Lua expression: open, then the parts with an operator between
// them, then close.
type code struct {
	open, operator, close string
	parts                 []code
	precedence            precedence
	width                 int // on one line
	values                int // at most how many Lua values LPeg stores for it
}

func atom(text string, values int) code {
	return code{open: text, precedence: precAtom, width: len(text), values: values}
}

func around(open string, c code, close string, b precedence) code {
	return code{open: open, close: close, parts: []code{c}, precedence: b, width: len(open) + c.width + len(close), values: c.values}
}

// atLeast puts c in parentheses if it binds less tightly than b.
func (c code) atLeast(b precedence) code {
	if c.precedence >= b {
		return c
	}
	return around("(", c, ")", precAtom)
}

func power(c code, exponent string) code {
	return around("", c.atLeast(precAtom), "^"+exponent, precPower)
}

func sum(parts ...code) code { return chain("+", precSum, parts) }

// prefix applies a unary operator. Two minus signs in a row would start a comment.
func prefix(operator string, c code) code {
	return around(operator, c.atLeast(precPower), "", precPrefix)
}

func product(parts ...code) code { return chain("*", precProduct, parts) }

func chain(operator string, b precedence, parts []code) code {
	if len(parts) == 1 {
		return parts[0]
	}
	c := code{operator: operator, precedence: b, width: -3}
	for _, part := range parts {
		if part.operator == operator {
			c.parts = append(c.parts, part.parts...)
		} else {
			part = part.atLeast(b)
			c.parts = append(c.parts, part)
		}
		c.width, c.values = c.width+3+part.width, c.values+part.values
	}
	return c
}

// A printer lays out code.
type printer struct {
	strings.Builder
	column int
}

func (w *printer) text(s string) {
	w.WriteString(s)
	w.column = emit.ColumnAfter(w.column, s)
}

// code writes c. A choice that is too long gets a line for each alternative, and
// a sequence fills its lines.
func (w *printer) code(c code, indent string) {
	fits := w.column+c.width <= lineWidth
	w.text(c.open)
	for i, part := range c.parts {
		switch {
		case i == 0:
		case c.operator == "," && (fits || w.column+2+part.width <= lineWidth):
			w.text(", ")
		case c.operator == ",":
			w.text(",\n" + indent)
		case fits || c.operator == "*" && w.column+3+part.width <= lineWidth:
			w.text(" " + c.operator + " ")
		default:
			w.text("\n" + indent + c.operator + " ")
		}
		if c.operator == "" || c.operator == "," {
			w.code(part, indent)
		} else {
			w.code(part, indent+"  ")
		}
	}
	w.text(c.close)
}

// quote spells text as a Lua string. Lua 5.1 has only decimal escapes.
func quote(text string) string { return quoteUpTo(text, unicode.MaxRune) }

// quoteBytes is quote for bytes that do not form characters.
func quoteBytes(text string) string { return quoteUpTo(text, unicode.MaxASCII) }

func quoteUpTo(text string, last rune) string {
	mark := `"`
	if strings.Contains(text, `"`) && !strings.Contains(text, "'") {
		mark = "'"
	}
	escaper := emit.Escaper{Signs: mark, Numeric: `\%03d`}
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\f':
			b.WriteString(`\f`)
		case r == '\v':
			b.WriteString(`\v`)
		case r > unicode.MaxASCII && r <= last && r != utf8.RuneError && unicode.IsPrint(r):
			b.WriteRune(r)
		default:
			size = 1
			b.WriteString(escaper.Byte(text[0]))
		}
		text = text[size:]
	}
	return mark + b.String() + mark
}

// quoteLabel spells a label, or its absence.
func quoteLabel(label string) string {
	if label == "" {
		return "nil"
	}
	return quote(label)
}
