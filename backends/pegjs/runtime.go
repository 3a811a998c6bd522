package pegjs

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/hosttemplate"
)

// helperRules are the rules of rules.pegjs. No rule of a grammar may take their names.
var helperRules = strings.Fields("_Here _Progress _Save _Keep _Restore _Undo _BeginIteration _EndIteration _EndLoop")

// runtimeNames are the names of the runtime that emitted code may use. No label
// may hide them. Each is also the name of its part of the templates.
var runtimeNames = strings.Fields(`
	leaf node labeled link fold setTag setText withoutNodes resolve grow lookaheadEdits enterChar
	newTable addSymbol hideSymbols hasAny hasSymbol isLatest isKnown matchLatest scanDecimal scanBits beginLoop
	memoized memoizedWithSymbols finishMatch finishTree chooseStart named failExpectingLatest`)

// use notes that the grammar needs a name of the runtime, and returns the name.
func (t *translator) use(name string) string {
	if !slices.Contains(runtimeNames, name) {
		panic("neztrans: internal error: " + name + " is not in runtimeNames")
	}
	t.needs[name] = true
	return name
}

// invoke spells a call of a function of the runtime.
func (t *translator) invoke(function string, arguments ...string) string {
	return t.use(function) + "(" + strings.Join(arguments, ", ") + ")"
}

// text spells the initializer and the rules, with the runtime that they need.
func (g *grammar) text(runtime *hosttemplate.Set) (string, error) {
	// The helper rules are expanded first, because they use parts of the initializer.
	helpers, err := runtime.Expand("rules.pegjs", nil)
	if err != nil {
		return "", err
	}
	initializer, err := runtime.Expand("initializer.js", struct{ Setup []string }{g.setup})
	if err != nil {
		return "", err
	}
	var b strings.Builder
	b.WriteString("{\n")
	for line := range strings.Lines(strings.TrimSpace(initializer) + "\n") {
		if line != "\n" {
			b.WriteString("  ")
		}
		b.WriteString(line)
	}
	b.WriteString("}\n")
	for _, r := range g.rules {
		b.WriteString("\n" + r.String())
	}
	helpers = strings.TrimSpace(helpers)
	if helpers != "" {
		b.WriteString("\n" + helpers + "\n")
	}
	return b.String(), nil
}
