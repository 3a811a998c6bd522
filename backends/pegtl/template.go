package pegtl

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// templateData is the C++ that the runtime's templates take from the grammar.
// Each field is whole lines.
type templateData struct {
	Title, Doc               string // comments
	TagsAndLabels, Tables    string // enumerations
	Imports, Rules           string
	CharTables               string
	Items, Layout, Spellings string // for errors
	StartTable               string // the driver's rows
	// Declarations of lists of rules.
	StartRules, FunctionRules, MemoRules, SymbolMemoRules string
}

// runtimeInputs returns the data for the templates, and the parts of the runtime
// that the grammar needs.
func (g *grammar) runtimeInputs(spellings []emit.Spelling) (templateData, map[string]bool) {
	definitions := g.definitions() // fills g.used
	functions := chooseFunctions(g.Program)
	n := emit.NeedsOf(g.Program)
	needs := map[string]bool{
		"tree":        !g.Options.NoTree,
		"symbols":     n.Symbols,
		"functions":   slices.Contains(functions, true),
		"memo":        n.Memo,
		"symbol-memo": n.SymbolMemo,
		"classes":     n.Uses(nezir.OpClass),
		"char-tables": slices.ContainsFunc(g.chars.All, isLarge),
		"items":       len(g.items.ids) > 0,
		"index":       n.Symbols || n.Memo,
	}
	maps.Copy(needs, g.used)

	starts := make([]bool, len(g.Rules))
	var startTable strings.Builder
	for _, s := range g.Starts {
		starts[s.Rule.Index] = true
		fmt.Fprintf(&startTable, "    {%ssv, &parser::parse<parser::rules::%s>},\n", emit.CString(s.Name), g.rules[s.Rule.Index])
	}
	data := templateData{
		Title:           emit.Comment("//", fmt.Sprintf("Translated by neztrans from %q.", filepath.Base(g.Grammar.File))),
		TagsAndLabels:   g.tags.declaration("std::uint16_t") + "\n" + g.labels.declaration("std::uint16_t") + g.tags.nameFunction() + g.labels.nameFunction(),
		Tables:          g.tables.declaration("std::uint32_t") + fmt.Sprintf("inline constexpr std::size_t table_count = %d;\n", len(g.Tables)),
		Imports:         g.imports(),
		CharTables:      g.charTables(),
		Items:           g.items.definitions.String(),
		Layout:          layoutDefinition(g.Program),
		Spellings:       spellingsDefinition(spellings),
		Rules:           definitions,
		StartTable:      startTable.String(),
		StartRules:      g.list("start_rules", func(r *nezir.Rule) bool { return starts[r.Index] }),
		FunctionRules:   g.list("function_rules", func(r *nezir.Rule) bool { return functions[r.Index] }),
		MemoRules:       g.list("memo_rules", func(r *nezir.Rule) bool { return r.Memo }),
		SymbolMemoRules: g.list("symbol_memo_rules", func(r *nezir.Rule) bool { return r.Memo && emit.TouchesSymbols(r.Body) }),
	}
	if len(g.Grammar.Doc) > 0 {
		data.Doc = "\n" + emit.Comment("//", g.Grammar.Doc...)
	}
	return data, needs
}
