package pegtl

import (
	"fmt"
	"strings"
)

const (
	lineWidth = 110
	indent    = "    "
)

// A term is a C++ type or a template's argument.
type term struct {
	name       string
	isTemplate bool
	args       []term
}

func (t term) String() string {
	if !t.isTemplate {
		return t.name
	}
	args := make([]string, len(t.args))
	for i, arg := range t.args {
		args[i] = arg.String()
	}
	return t.name + "<" + strings.Join(args, ", ") + ">"
}

// layout spells t, which starts at a column of a line indented to a level.
func (t term) layout(column, level int) string {
	if flat := t.String(); column+len(flat) <= lineWidth || len(t.args) == 0 {
		return flat
	}
	args, nested := make([]string, len(t.args)), false
	for i, arg := range t.args {
		args[i], nested = arg.layout((level+1)*len(indent), level+1), nested || arg.isTemplate
	}
	newline := "\n" + strings.Repeat(indent, level+1)
	if nested {
		return t.name + "<" + newline + strings.Join(args, ","+newline) + ">"
	}
	return t.name + "<" + newline + fill(args, level+1) + ">"
}

// fill joins items with commas, in as few lines at a level as will hold them.
func fill(items []string, level int) string {
	var b strings.Builder
	room := lineWidth - level*len(indent)
	left := room
	for i, item := range items {
		switch {
		case i == 0:
		case len(item) < left:
			b.WriteString(", ")
		default:
			b.WriteString(",\n" + strings.Repeat(indent, level))
			left = room
		}
		b.WriteString(item)
		left -= len(item) + len(", ")
	}
	return b.String()
}

var escapes = map[byte]string{'\t': `\t`, '\n': `\n`, '\r': `\r`, '\\': `\\`, '\'': `\'`}

func character(b byte) term {
	switch {
	case escapes[b] != "":
		return term{name: "'" + escapes[b] + "'"}
	case b < ' ' || b > '~':
		return term{name: fmt.Sprintf(`'\x%02x'`, b)}
	}
	return term{name: fmt.Sprintf("'%c'", b)}
}

func characters(text string) []term {
	terms := make([]term, len(text))
	for i := range terms {
		terms[i] = character(text[i])
	}
	return terms
}

// stringLiteral escapes in octal, since a hex escape would swallow the digits
// after it, and escapes "?", which could start a trigraph.
func stringLiteral(text string) string {
	literal := []byte{'"'}
	for _, b := range []byte(text) {
		switch {
		case b == '"' || b == '\\' || b == '?':
			literal = append(literal, '\\', b)
		case b < ' ' || b > '~':
			literal = fmt.Appendf(literal, `\%03o`, b)
		default:
			literal = append(literal, b)
		}
	}
	return string(append(literal, '"'))
}

// comment spells lines of printable text as comments. One that ends in a
// backslash, or its trigraph, gets a full stop, or it would take in the next line.
func comment(lines ...string) string {
	var b strings.Builder
	for _, line := range lines {
		line = strings.TrimRight("// "+line, " \t")
		if strings.HasSuffix(line, `\`) || strings.HasSuffix(line, "??/") {
			line += " ."
		}
		b.WriteString(line + "\n")
	}
	return b.String()
}
