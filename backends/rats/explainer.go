package rats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/explain"
	"github.com/neztrans/neztrans/nezir"
)

// An explainer is the data of NezExplainer.java. Rats! has no hook for a terminal
// that fails, so errors cannot come from the productions.
type explainer struct {
	Tables int
	// Each of these is the arguments of the template's function entries.
	Starts, Code, Items, Layout, Literals, Sets, Chars string
	Masks                                              string

	numbers map[nezir.ByteSet]int
	sets    []string
}

var wordStart = regexp.MustCompile(`\B[A-Z]`)

// Opcode spells an instruction as a Java constant.
func (x *explainer) Opcode(name string) string {
	return strings.ToUpper(wordStart.ReplaceAllString(name, "_$0"))
}

// SetNumber returns the place of a set in SETS.
func (x *explainer) SetNumber(set nezir.ByteSet) int {
	if _, known := x.numbers[set]; !known {
		var bounds strings.Builder
		for _, r := range set.Ranges() {
			fmt.Fprintf(&bounds, "%d,%d,", r.Lo, int(r.Hi)+1)
		}
		x.numbers[set], x.sets = len(x.sets), append(x.sets, bounds.String())
	}
	return x.numbers[set]
}

// addExplainer assembles the explainer of p, and notes the parts of the runtime that it needs.
func (m *module) addExplainer(p *nezir.Program) error {
	x := &explainer{numbers: map[nezir.ByteSet]int{}}
	code, err := explain.Assemble(p, x)
	if err != nil {
		return err
	}
	needs := emit.NeedsOf(code.Program)
	m.uses["explain-symbols"], m.uses["interned"] = needs.Symbols, needs.SymbolMemo
	m.uses["search"] = m.uses["search"] || needs.Search

	var chars, literals []string
	for _, t := range code.Chars {
		var bounds strings.Builder
		for _, r := range t.Chars {
			fmt.Fprintf(&bounds, "%d,%d,", r.Lo, r.Hi+1)
		}
		chars = append(chars, bounds.String())
	}
	for _, text := range code.Literals {
		literals = append(literals, string(utf16.Decode(byteUnits(text))))
	}
	for _, mask := range code.Masks {
		x.Masks += fmt.Sprintf("%#xL, ", mask)
	}
	x.Tables, x.Starts = len(code.Program.Tables), entries(strings.ReplaceAll(strings.Trim(fmt.Sprint(code.Starts), "[]"), " ", ","))
	x.Code, x.Items, x.Layout = entries(strings.ReplaceAll(code.Rows(""), "\n", "")), entries(code.Items...), entries(code.Layout...)
	x.Literals, x.Sets, x.Chars = entries(literals...), entries(x.sets...), entries(chars...)
	m.explainer = x
	return nil
}

// entries spells texts, as Java strings that each fit a constant. U+FEFF stands between
// them: an item has it only as an escape, and a literal holds only bytes.
func entries(texts ...string) string {
	const perLine = 90
	var pieces []string
	for piece := range slices.Chunk(utf16.Encode([]rune(strings.Join(texts, "\ufeff"))), maxConstant) {
		var lines []string
		for line := range slices.Chunk(piece, perLine) {
			lines = append(lines, javaString(line))
		}
		pieces = append(pieces, "\n      "+strings.Join(lines, "\n          + "))
	}
	return strings.Join(pieces, ",")
}
