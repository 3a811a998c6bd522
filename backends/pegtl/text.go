package pegtl

import (
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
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
	margin := strings.Repeat(indent, level)
	filler := emit.Filler{Space: ", ", Break: ",\n" + margin, Width: lineWidth - len(",")}
	return filler.Fill(items, len(margin))
}

var characterEscaper = emit.Escaper{Signs: "'", Numeric: `\x%02x`}

func character(b byte) term { return term{name: "'" + characterEscaper.Byte(b) + "'"} }

func characters(text string) []term {
	terms := make([]term, len(text))
	for i := range terms {
		terms[i] = character(text[i])
	}
	return terms
}
