// Package pegjs translates grammars for Peggy and for PEG.js 0.10. One
// self-contained file serves both tools.
package pegjs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the pegjs target.
type Backend struct{}

// Name returns "pegjs".
func (Backend) Name() string { return "pegjs" }

// Emit writes NAME.pegjs and, if a driver is asked for, NAME_main.js.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.WithExpectations)
	if err != nil {
		return nil, err
	}
	name := emit.BaseName(p, o)
	g := translate(p)
	runtime := emit.Runtime("pegjs", g.needs, "GRAMMAR_NAME", name)
	text, err := g.text(runtime)
	if err != nil {
		return nil, err
	}
	files := []backends.File{{Name: name + ".pegjs", Data: []byte(header(p, name) + text)}}
	if !o.Driver {
		return files, nil
	}
	driver, err := runtime.Expand("main.js", struct{ Starts string }{startNames(p)})
	if err != nil {
		return nil, err
	}
	return append(files, backends.File{Name: name + "_main.js", Data: []byte(driver)}), nil
}

// startNames spells the names of the start rules as the elements of a JavaScript array.
func startNames(p *nezir.Program) string {
	names := make([]string, len(p.Starts))
	for i, s := range p.Starts {
		names[i] = quoteText(s.Name)
	}
	return strings.Join(names, ", ")
}

// header says how to build and call the grammar, and carries over its opening comment.
func header(p *nezir.Program, name string) string {
	result, prefix := "the tree", "{ tree, consumed }"
	if p.Options.NoTree {
		result, prefix = "the input's length", "the length that matched"
	}
	lines := []string{
		"Translated from Nez by neztrans, for Peggy and PEG.js 0.10. Build it with either:",
		"",
		fmt.Sprintf("  npx peggy -o %s.js %[1]s.pegjs", name),
		fmt.Sprintf("  npx pegjs -o %s.js %[1]s.pegjs", name),
		"",
		"parse takes a string or a Uint8Array, and throws a SyntaxError if it does not",
		"match. Offsets and lengths count bytes, in UTF-8 for a string.",
		"",
		fmt.Sprintf(`  const { parse } = require("./%s.js");`, name),
		"  parse(input);                   // " + result,
		"  parse(input, { prefix: true }); // " + prefix + "; input may be left over",
	}
	if len(p.Starts) > 1 {
		lines = append(lines, fmt.Sprintf("  parse(input, { start: %s }); // another start rule", quoteText(p.Starts[1].Name)))
	}
	if !p.Options.NoTree {
		lines = append(lines, "", "A node is { label?, tag, start, end } with either children or, in a leaf, text.")
	}
	needs := emit.NeedsOf(p)
	if needs.Symbols {
		lines = append(lines, "", "Do not build with --cache, which knows nothing of symbols and gives wrong results.")
	}
	if needs.Memo || needs.Uses(nezir.OpName) {
		lines = append(lines, "", `Memos and names need a function for each rule, so PEG.js's "--optimize size" does not work.`)
	}
	text := emit.Comment("//", lines...) + "\n"
	if slices.ContainsFunc(p.Grammar.Doc, func(line string) bool { return line != "" }) {
		text += emit.Comment("//", p.Grammar.Doc...) + "\n"
	}
	return text
}
