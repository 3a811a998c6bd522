package js

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A unit is a parser being printed, and the data of its templates.
type unit struct {
	*descent.Plan
	File, Rules string
	program     *nezir.Program
}

func newUnit(plan *descent.Plan, p *nezir.Program) *unit {
	var rules []string
	if len(p.Grammar.Doc) > 0 {
		rules = append(rules, comment(p.Grammar.Doc))
	}
	for _, f := range plan.Funcs {
		rules = append(rules, printer{plan.Uses}.function(f))
	}
	return &unit{plan, source.Printable(filepath.Base(p.Grammar.File)), strings.Join(rules, "\n"), p}
}

// directive matches a comment that a compiler, a bundler or a linter might take for an order.
var directive = regexp.MustCompile(`^\s*([@#]|eslint)`)

func comment(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		if directive.MatchString(line) {
			line = "> " + line
		}
		b.WriteString(emit.Comment("//", line))
	}
	return b.String()
}

func mapped[T any](list []T, spell func(T) string) []string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = spell(item)
	}
	return texts
}

// array spells an array, on one line if it is short.
func array(elements []string) string {
	if line := strings.Join(elements, ", "); len(line) <= 80 {
		return "[" + line + "]"
	}
	return "[\n" + ecma.Rows(elements) + "\n]"
}

func quoteName(c descent.Constant) string { return ecma.Quote(c.Text) }

// names spells the texts of constants by their numbers, where 0 is no name.
func names(list []descent.Constant) []string {
	return append([]string{`""`}, mapped(list, quoteName)...)
}

func (u *unit) startNames() []string {
	return mapped(u.Starts, func(s descent.Start) string { return quoteName(s.Constant) })
}

const typeWidth = 120

func (u *unit) StartType() string { return ecma.Union(u.startNames(), typeWidth) }
func (u *unit) LabelType() string { return ecma.Union(mapped(u.Labels, quoteName), typeWidth) }

func (u *unit) TagType() string {
	if mayLackTag(u.program) {
		return ecma.Union(names(u.Tags), typeWidth)
	}
	return ecma.Union(mapped(u.Tags, quoteName), typeWidth)
}

func constant(name, value string) string { return "const " + name + " = " + value + ";\n" }

func typed(jsType, declaration string) string { return "/** @type {" + jsType + "} */\n" + declaration }

// Constants declares what the rules and the runtime know the grammar by.
func (u *unit) Constants() string {
	text := constant("STARTS", array(u.startNames()))
	text += typed("DeepRule[]", constant("MATCHERS", array(mapped(u.Starts, func(s descent.Start) string { return s.Match.Name }))))
	if u.Tree {
		text += typed("DeepRule[]", constant("BUILDERS", array(mapped(u.Starts, func(s descent.Start) string { return s.Parse.Name })))) + "\n"
		text += constant("TAGS", array(names(u.Tags))) + u.numbers(u.Tags) + "\n"
		text += constant("LABELS", array(names(u.Labels))) + u.numbers(u.Labels) + "\n"
		text += constant("TEXTS", array(mapped(append([]string{""}, u.Texts...), replacement)))
	}
	return text + u.classes()
}

func (u *unit) numbers(list []descent.Constant) string {
	var b strings.Builder
	for i, c := range list {
		if u.Uses[c.ID] {
			b.WriteString(constant(c.ID, strconv.Itoa(i+1)))
		}
	}
	return b.String()
}

// replacement spells text as a string or, if it is not UTF-8, as bytes.
func replacement(text string) string {
	if utf8.ValidString(text) {
		return ecma.Quote(text)
	}
	return "new Uint8Array([" + strings.ReplaceAll(fmt.Sprintf("% #x", text), " ", ", ") + "])"
}

func (u *unit) explainsSets() bool { return u.Uses["opSet"] || u.Uses["opClass"] }

func (u *unit) classes() string {
	var b strings.Builder
	for i, table := range u.Classes {
		if u.Uses[classesID(i)] || u.explainsSets() {
			b.WriteString("\n// Eight sets of bytes, one to a bit.\n")
			b.WriteString(constant(classesID(i), "new Uint8Array([\n"+descent.Rows(table, "  ")+"])"))
		}
	}
	for _, t := range u.CharTables {
		bounds := mapped(t.Chars, func(r nezir.CharRange) string { return fmt.Sprintf("%d,%d", r.Lo, r.Hi) })
		b.WriteString("\n" + emit.Comment("//", "The ranges outside ASCII of "+t.Spelling))
		b.WriteString(constant(t.ID, "new Int32Array("+array(bounds)+")"))
	}
	return b.String()
}

// ExplainerTables declares the code of the machine in explain.js, and what its operands refer to.
func (u *unit) ExplainerTables() string {
	x := u.Explainer
	text := constant("EXPLAIN_STARTS", array(mapped(x.Starts, strconv.Itoa)))
	text += constant("EXPLAIN_CODE", "new Int32Array([\n"+x.Rows("  ")+"])")
	text += constant("ITEMS", array(mapped(x.Items, ecma.Quote)))
	text += typed("string[]", constant("LAYOUT", array(mapped(x.Layout, ecma.Quote))))
	if len(x.Literals) > 0 {
		text += constant("LITERALS", array(mapped(x.Literals, ecma.QuoteBytes)))
	}
	if len(x.Masks) > 0 {
		text += constant("MASKS", array(mapped(x.Masks, func(mask uint64) string { return fmt.Sprintf("%#xn", mask) })))
	}
	if u.explainsSets() {
		tables := make([]string, len(u.Classes))
		for i := range tables {
			tables[i] = classesID(i)
		}
		text += constant("CLASSES", array(tables))
	}
	if len(x.Chars) > 0 {
		text += constant("CHARS", array(mapped(u.ExplainerChars, func(t descent.CharTable) string { return t.ID })))
	}
	return text
}
