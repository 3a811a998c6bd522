package pegtl

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// templateData is the C++ that the runtime's templates take from the grammar.
// Each field is whole lines.
type templateData struct {
	Title, Doc                 string // comments
	Imports, Enums, Rules      string
	CharTableNames, CharTables string
	Layout, Spellings          string // for errors
	StartTable                 string // the driver's rows
	// Declarations of lists of rules.
	StartRules, FunctionRules, MemoRules, SymbolMemoRules string
}

// runtimeInputs returns the data for the templates, and the parts of the runtime
// that the grammar needs.
func (g *grammar) runtimeInputs(spellings []emit.Spelling) (templateData, map[string]bool) {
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
		"repeat":      n.Uses(nezir.OpRepeat),
		"index":       n.Symbols || n.Memo,
	}

	var starts []*nezir.Rule
	var startTable strings.Builder
	for _, s := range g.Starts {
		if !slices.Contains(starts, s.Rule) {
			starts = append(starts, s.Rule)
		}
		fmt.Fprintf(&startTable, "    {%ssv, &parser::parse<parser::rules::%s>},\n", emit.CString(s.Name), g.rules[s.Rule.Index])
	}
	data := templateData{
		Title:           emit.Comment("//", fmt.Sprintf("Translated by neztrans from %q.", filepath.Base(g.Grammar.File))),
		Imports:         imports(),
		Layout:          layoutDefinition(g.Program),
		Spellings:       spellingsDefinition(spellings),
		Rules:           g.definitions(),
		StartTable:      startTable.String(),
		StartRules:      g.list("start_rules", starts, func(*nezir.Rule) bool { return true }),
		FunctionRules:   g.list("function_rules", g.Rules, func(r *nezir.Rule) bool { return functions[r.Index] }),
		MemoRules:       g.list("memo_rules", g.Rules, func(r *nezir.Rule) bool { return r.Memo }),
		SymbolMemoRules: g.list("symbol_memo_rules", g.Rules, func(r *nezir.Rule) bool { return r.Memo && emit.TouchesSymbols(r.Body) }),
	}
	data.CharTableNames, data.CharTables = g.charTables()
	if needs["tree"] {
		data.Enums = g.tags.spelled() + g.labels.spelled()
	}
	if needs["symbols"] {
		data.Enums += g.tables.plain()
	}
	if len(g.Grammar.Doc) > 0 {
		data.Doc = "\n" + emit.Comment("//", g.Grammar.Doc...)
	}
	return data, needs
}
