package pegtl

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

const (
	lineWidth = 120
	indent    = "    "
)

// A term is a C++ type or a template's argument.
type term struct {
	name       string
	isTemplate bool
	args       []term
	count      int // the value of a number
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

func (t term) equal(u term) bool {
	return t.name == u.name && t.isTemplate == u.isTemplate && equalTerms(t.args, u.args)
}

func equalTerms(a, b []term) bool { return slices.EqualFunc(a, b, term.equal) }

// layout spells t, which starts at a column of a line indented to a level, and has
// after bytes following it. If it does not fit, a choice gets a line for each
// alternative, and any other list of arguments is filled.
func (t term) layout(column, level, after int) string {
	if flat := t.String(); column+len(flat)+after <= lineWidth || len(t.args) == 0 {
		return flat
	}
	// Plain arguments stay on the first line. So does a last one that follows only
	// such, and would have to be broken anyway.
	head, rest, margin := t.name+"<", t.args, strings.Repeat(indent, level+1)
	if slices.ContainsFunc(rest, func(arg term) bool { return arg.isTemplate }) && t.name != "sor" {
		for len(rest) > 1 && !rest[0].isTemplate && (len(rest) == 2 || rest[0].isConstant()) && column+len(head+rest[0].name) < lineWidth/4*3 {
			head, rest = head+rest[0].name+", ", rest[1:]
		}
		if last := rest[0]; len(rest) == 1 && column+len(head+last.name) < lineWidth/4*3 && len(margin+last.String())+after >= lineWidth {
			return head + last.layout(column+len(head), level, after+1) + ">"
		}
	}
	args := make([]string, len(rest))
	for i, arg := range rest {
		following := len(",")
		if i == len(rest)-1 {
			following = len(">") + after
		}
		args[i] = arg.layout(len(margin), level+1, following)
	}
	head = strings.TrimSuffix(head, " ") + "\n" + margin
	if t.name == "sor" && slices.ContainsFunc(rest, func(arg term) bool { return arg.isTemplate }) {
		return head + strings.Join(args, ",\n"+margin) + ">"
	}
	return head + fillBefore(args, level+1, len(">")+after) + ">"
}

// isConstant reports whether t is a tag, a label or a table.
func (t term) isConstant() bool { return !t.isTemplate && strings.Contains(t.name, "::") }

// fill joins items with commas, in as few lines at a level as will hold them.
func fill(items []string, level int) string { return fillBefore(items, level, 0) }

// fillBefore also leaves room for some bytes after the last item. An item of several
// lines shares none of them.
func fillBefore(items []string, level, after int) string {
	margin := strings.Repeat(indent, level)
	var b strings.Builder
	column := len(margin)
	for i, item := range items {
		end := column + len(", ") + len(item) + len(",")
		if i == len(items)-1 {
			end += after - len(",")
		}
		switch {
		case i == 0:
		case end > lineWidth || strings.Contains(items[i-1]+item, "\n"):
			b.WriteString(",\n" + margin)
			column = len(margin)
		default:
			b.WriteString(", ")
			column += len(", ")
		}
		b.WriteString(item)
		column += len(item)
	}
	return b.String()
}

// enclose returns the lines of a list between an opening and a closing.
func enclose(opening string, items []string, closing string) string {
	if flat := opening + strings.Join(items, ", ") + closing; len(flat) <= lineWidth {
		return flat + "\n"
	}
	return strings.TrimSuffix(opening, " ") + "\n" + indent + fillBefore(items, 1, len(closing)) + strings.TrimPrefix(closing, " ") + "\n"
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
