// Package pegjs translates grammars for Peggy and for PEG.js 0.10. The same files
// serve both tools.
package pegjs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the pegjs target.
type Backend struct{}

// Name returns "pegjs".
func (Backend) Name() string { return "pegjs" }

// Emit writes NAME.pegjs, its types in NAME.d.ts and, if they are asked for,
// NAME_runtime.cjs and the driver NAME_main.js.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.WithExpectations)
	if err != nil {
		return nil, err
	}
	name := emit.BaseName(p, o)
	g := translate(p, o.Split)
	rules, runtime, err := g.texts(name)
	if err != nil {
		return nil, err
	}
	files := []backends.File{{Name: name + ".pegjs", Data: []byte(header(p, name, o.Split) + rules)}}
	if o.Split {
		files = append(files, backends.File{Name: runtimeFile(name), Data: []byte(runtime)})
	}
	templates := emit.Runtime("pegjs", nil, "GRAMMAR_NAME", name)
	types, err := templates.Expand("types.d.ts", g.types(p))
	if err != nil {
		return nil, err
	}
	files = append(files, backends.File{Name: name + ".d.ts", Data: []byte(types), Optional: true})
	if !o.Driver {
		return files, nil
	}
	driver, err := templates.Expand("main.js", struct{ Starts string }{strings.Join(startNames(p), ", ")})
	if err != nil {
		return nil, err
	}
	return append(files, backends.File{Name: name + "_main.js", Data: []byte(driver)}), nil
}

// runtimeModule is what a split grammar calls the module that it depends on.
func runtimeModule(name string) string { return name + "_runtime" }

// runtimeFile is CommonJS under any package.json, so both kinds of module can load it.
func runtimeFile(name string) string { return runtimeModule(name) + ".cjs" }

// buildArguments are those with which either tool makes a parser, with the given extension, of a grammar.
func buildArguments(name, extension string, split bool) []string {
	var dependency []string
	if split {
		dependency = []string{"-d", runtimeModule(name) + ":./" + runtimeFile(name)}
	}
	return append(dependency, "-o", name+extension, name+".pegjs")
}

// startNames spells the names of the start rules as JavaScript strings.
func startNames(p *nezir.Program) []string {
	names := make([]string, len(p.Starts))
	for i, s := range p.Starts {
		names[i] = quoteText(s.Name)
	}
	return names
}

// declarations is the data of types.d.ts.
type declarations struct {
	Tree                 bool
	Starts, Tags, Labels string
}

func (g *grammar) types(p *nezir.Program) declarations {
	tags := p.Tags
	if g.untagged {
		tags = append([]string{""}, tags...)
	}
	union := func(members []string) string { return ecma.Union(members, lineWidth) }
	return declarations{!p.Options.NoTree, union(startNames(p)), union(quoteEach(tags)), union(quoteEach(p.Labels))}
}

// header says how to build and call the grammar, and carries over its opening comment.
func header(p *nezir.Program, name string, split bool) string {
	result, prefix := "the tree", "{ tree, consumed }"
	if p.Options.NoTree {
		result, prefix = "the input's length", "the length that matched"
	}
	build := func(extension string) string { return strings.Join(buildArguments(name, extension, split), " ") }
	lines := []string{
		"Translated from Nez by neztrans, for Peggy 3 to 5 and PEG.js 0.10. Build it with one of:",
		"",
		"  npx peggy " + build(".js"),
		"  npx peggy --format es " + build(".mjs"),
		"  npx pegjs " + build(".js"),
		"",
		"parse takes a string or a Uint8Array, and throws a SyntaxError if it does not",
		"match. The rules match bytes, in UTF-8 for a string, and offsets count those.",
		"",
		fmt.Sprintf(`  const { parse } = require("./%s.js");`, name),
		"  parse(input);                       // " + result,
		"  parse(input, { prefix: true });     // " + prefix + "; input may be left over",
		`  parse(input, { offsets: "utf16" }); // offsets are indexes into the string`,
	}
	if len(p.Starts) > 1 {
		lines = append(lines, fmt.Sprintf("  parse(input, { start: %s }); // another start rule", quoteText(p.Starts[1].Name)))
	}
	if !p.Options.NoTree {
		lines = append(lines, "", "A node is { label?, tag, start, end } with either children or, in a leaf, text.")
	}
	if needs := emit.NeedsOf(p); needs.Memo || needs.Uses(nezir.OpName) {
		lines = append(lines, "", `Memos and names need a function for each rule, so PEG.js's "--optimize size" does not work.`)
	}
	text := emit.Comment("//", lines...) + "\n"
	if slices.ContainsFunc(p.Grammar.Doc, func(line string) bool { return line != "" }) {
		text += emit.Comment("//", p.Grammar.Doc...) + "\n"
	}
	return text
}
