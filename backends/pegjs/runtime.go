package pegjs

import (
	"maps"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

// runtimeRule holds the runtime of a single file. The tools take code after the first rule only in actions.
const runtimeRule = "_Runtime"

// runtimeRuleDoc is the comment of runtimeRule.
const runtimeRuleDoc = `// Matches nothing, and gives the initializer the runtime. Keep it last, and
// keep its call in the first rule, or Peggy drops it as unused.
`

// fetchRuntime opens the initializer of a single file.
const fetchRuntime = `// The runtime is in the last rule, which has only a number under PEG.js's "--optimize size".
const attach = typeof peg$bytecode === "undefined" ? peg$parse` + runtimeRule + `() : peg$parseRule(peg$bytecode.length - 1);
`

// helperRules are runtimeRule and the rules of rules.pegjs, each with the function that it calls.
// No rule of a grammar may take their names.
var helperRules = map[string]string{
	"_NonAscii": "enterChar", "_Fail": "", "_Here": "", "_Progress": "", runtimeRule: "",
	"_Save": "saveSymbols", "_Keep": "keepSymbols", "_Restore": "restoreSymbols", "_Undo": "restoreSymbols",
	"_BeginIteration": "beginIteration", "_EndIteration": "endIteration", "_EndLoop": "endLoop",
}

// runtimeNames are the names of the runtime that emitted code may use. No label
// may hide them. Each is also the name of its part of the templates.
var runtimeNames = strings.Fields(`
	leaf node labeled link fold foldLeft setTag setText withoutNodes resolve grow enterChar
	newTable addSymbol hideSymbols hasAny hasSymbol isLatest isKnown matchLatest scanDecimal scanBits
	saveSymbols keepSymbols restoreSymbols beginLoop beginIteration endIteration endLoop
	memoized memoizedWithSymbols finishMatch finishTree startName named failExpectingLatest`)

// treeBasics are in every file of runtime that builds trees, for the rules that an owner adds.
var treeBasics = strings.Fields("leaf node labeled fold foldLeft")

// use notes that the grammar needs a name of the runtime, and returns the name.
func (g *grammar) use(name string) string {
	if !slices.Contains(runtimeNames, name) {
		panic("neztrans: internal error: " + name + " is not in runtimeNames")
	}
	g.imports[name] = true
	return name
}

// invoke spells a call of a function of the runtime.
func (g *grammar) invoke(function string, arguments ...string) string {
	return g.use(function) + "(" + strings.Join(arguments, ", ") + ")"
}

// texts spells the grammar. The runtime is in its last rule or, if split, a module.
func (g *grammar) texts(name string) (rules, module string, err error) {
	exports := maps.Clone(g.imports)
	if g.split && exports["finishTree"] {
		for _, function := range treeBasics {
			exports[function] = true
		}
	}
	needs := maps.Clone(exports)
	maps.Copy(needs, g.helpers)
	delete(needs, runtimeRule) // it is no part of the templates
	templates := emit.Runtime("pegjs", needs)
	helpers, err := templates.Expand("rules.pegjs", nil)
	if err != nil {
		return "", "", err
	}
	body, err := templates.Expand("runtime.js", map[string]any{"Exports": braced(withOverrides(exports), len("  return ;")), "CharTables": g.charTables})
	if err != nil {
		return "", "", err
	}
	runtime, err := templates.Expand("attach.js", struct{ Body string }{strings.TrimSuffix(indented(body), "\n")})
	if err != nil {
		return "", "", err
	}
	var initializer string
	if g.split {
		initializer = g.attachment(runtimeModule(name), needs)
		module = "// The runtime of " + name + ".pegjs, whose header says how to build the two.\n\"use strict\";\n\n" +
			runtime + "\nmodule.exports = attach;\n"
	} else {
		initializer = fetchRuntime + g.attachment("attach", needs)
	}
	parts := []string{"{\n" + indented(initializer+strings.Join(g.setup, "\n")) + "}\n"}
	for _, r := range g.rules {
		parts = append(parts, r.String())
	}
	if helpers = strings.TrimSpace(helpers); helpers != "" {
		parts = append(parts, helpers+"\n")
	}
	if !g.split {
		parts = append(parts, runtimeRuleDoc+runtimeRule+" = \"\" {\n"+indented(runtime+"\nreturn attach;")+"}\n")
	}
	return strings.Join(parts, "\n"), module, nil
}

// attachment spells the statements that hand the parser's variables to the runtime, as
// the Parser of attach.js, and take its functions.
func (g *grammar) attachment(function string, needs map[string]bool) string {
	fields := slices.Concat(g.settings, []string{"peg$parse", "peg$fail", "peg$buildSimpleError"})
	if needs["named"] {
		fields = append(fields, "peg$FAILED")
	}
	if needs["silent"] {
		fields = append(fields, "silent: () => peg$silentFails > 0")
	}
	if needs["savedPos"] {
		fields = append(fields, "savedPos: () => peg$savedPos")
	}
	fields = append(fields, "currPos: () => peg$currPos", "moveTo: (pos) => (peg$currPos = pos)")
	call := " = " + function + "(input, options, {"
	return "const " + braced(withOverrides(g.imports), len("  const "+call)) + call + filled(fields) + "});\n" +
		"({ input, peg$fail, peg$silentFails, peg$buildStructuredError } = overrides);\n\n"
}

func withOverrides(names map[string]bool) []string {
	return append(slices.Sorted(maps.Keys(names)), "overrides")
}

// codeWidth bounds the lines of an initializer.
const codeWidth = 120

// braced spells an object's fields, on one line if they fit beside so many other columns.
func braced(fields []string, taken int) string {
	if line := "{ " + strings.Join(fields, ", ") + " }"; taken+len(line) <= codeWidth {
		return line
	}
	return "{" + filled(fields) + "}"
}

// filled spells the elements of a list on lines of their own.
func filled(elements []string) string {
	return "\n  " + emit.Filler{Space: ", ", Break: ",\n  ", Width: codeWidth - len("    ,")}.Fill(elements, 2) + ",\n"
}

func indented(code string) string {
	var b strings.Builder
	for line := range strings.Lines(strings.TrimSpace(code) + "\n") {
		if line != "\n" {
			b.WriteString("  ")
		}
		b.WriteString(line)
	}
	return b.String()
}
