package rust

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/source"
)

// A unit is a parser being printed, and the data of its templates.
type unit struct {
	*descent.Plan
	Doc string // the grammar's comment
}

// An enum holds the parts of a declaration, as source text.
type enum struct {
	Name, Doc, Variants, All string
	Arms                     []string // of the match that gives each variant's name
}

// Enums returns the start rules, tags and labels.
func (u unit) Enums() []enum {
	var starts []descent.Constant
	for _, s := range u.Starts {
		starts = append(starts, s.Constant)
	}
	enums := []enum{newEnum("Start", "A rule at which a parse can start.", "", starts)}
	if u.Tree {
		enums = append(enums, newEnum("Tag", "The kind of a node.", "#", u.Tags), newEnum("Label", "The role of a node in its parent.", "$", u.Labels))
	}
	return enums
}

func newEnum(name, doc, sign string, list []descent.Constant) enum {
	var variants strings.Builder
	var ids, arms []string
	for _, c := range list {
		fmt.Fprintf(&variants, "/// `` %s%s ``\n%s,\n", sign, source.Printable(c.Text), strings.TrimPrefix(c.ID, name+"::"))
		id := "Self" + strings.TrimPrefix(c.ID, name)
		ids, arms = append(ids, id), append(arms, id+" => "+stringLiteral(c.Text))
	}
	return enum{name, doc, braces(variants.String()), fill(ids, "    "), arms}
}

// fill spells the elements of an array whose declaration has the indent.
func fill(elements []string, indent string) string {
	if text := strings.Join(elements, ", "); len(text) <= 50 {
		return text
	}
	next := "\n" + indent + "    "
	return next + emit.Filler{Space: ", ", Break: "," + next, Width: 100}.Fill(elements, len(next)) + ",\n" + indent
}

// table declares a slice.
func table[T any](name, element string, values []T, spell func(T) string) string {
	elements := make([]string, len(values))
	for i, value := range values {
		elements[i] = spell(value)
	}
	return fmt.Sprintf("\n#[rustfmt::skip]\nstatic %s: &[%s] = &[%s];\n", name, element, fill(elements, ""))
}

// Functions returns the block that holds the code of the rules.
func (u unit) Functions() string {
	functions := []string{u.dispatch("start_matching", func(s descent.Start) *descent.Func { return s.Match })}
	if u.Tree {
		functions = append(functions, u.dispatch("start_parsing", func(s descent.Start) *descent.Func { return s.Parse }))
	}
	for _, f := range u.Funcs {
		functions = append(functions, function(f))
	}
	return braces(strings.Join(functions, "\n"))
}

// Data declares the tables.
func (u unit) Data() string {
	var b strings.Builder
	if u.Tree {
		b.WriteString(table("REPLACEMENTS", "&[u8]", u.Texts, byteString))
	}
	if len(u.Classes) > 0 {
		fmt.Fprintf(&b, "\n/// Sets of bytes, one to a bit.\n#[rustfmt::skip]\nstatic CLASSES: [[u8; 256]; %d] = [\n", len(u.Classes))
		for _, bits := range u.Classes {
			b.WriteString("    [\n" + descent.Rows(bits, "        ") + "    ],\n")
		}
		b.WriteString("];\n")
	}
	for _, t := range u.CharTables {
		var bounds []int
		for _, r := range t.Chars {
			bounds = append(bounds, int(r.Lo), int(r.Hi)+1)
		}
		b.WriteString("\n" + emit.Comment("//", "The ranges outside ASCII of "+t.Spelling) + table(t.ID, "u32", bounds, strconv.Itoa)[1:])
	}
	return b.String() + u.explainer()
}

// dispatch returns a function that calls one function of each start rule.
func (u unit) dispatch(name string, pick func(descent.Start) *descent.Func) string {
	var arms strings.Builder
	for _, s := range u.Starts {
		fmt.Fprintf(&arms, "%s => %s,\n", s.ID, nested(spell(pick(s).Call())))
	}
	return "fn " + name + "(&mut self, start: Start, pos: usize) -> Nested " + braces("match start "+braces(arms.String())+"\n") + "\n"
}

// explainer returns the code of the machine in explain.rs, with its opcodes and tables.
func (u unit) explainer() string {
	x, text, opcode := u.Explainer, "\n// The grammar as the explainer runs it.\n", 0
	for _, part := range slices.Sorted(maps.Keys(u.Uses)) {
		if name, isOpcode := strings.CutPrefix(part, "op"); isOpcode {
			text += fmt.Sprintf("const %s: i32 = %d;\n", namer{}.identifier("Op", name), opcode)
			opcode++
		}
	}
	text += "\n#[rustfmt::skip]\nstatic EXPLAIN_CODE: &[i32] = &[\n" + x.Rows("    ") + "];\n" +
		table("EXPLAIN_STARTS", "usize", x.Starts, strconv.Itoa) +
		table("EXPLAIN_ITEMS", "&str", x.Items, stringLiteral) +
		table("EXPLAIN_LAYOUT", "&str", x.Layout, stringLiteral)
	if len(x.Literals) > 0 {
		text += table("EXPLAIN_LITERALS", "&[u8]", x.Literals, byteString)
	}
	if len(x.Masks) > 0 {
		text += table("EXPLAIN_MASKS", "u64", x.Masks, func(mask uint64) string { return fmt.Sprintf("%#x", mask) })
	}
	if len(x.Chars) > 0 {
		text += table("EXPLAIN_CHARS", "&[u32]", u.ExplainerChars, func(t descent.CharTable) string { return t.ID })
	}
	return text
}
