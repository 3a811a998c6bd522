package pegjs

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// resultLabel is for an action that only passes a value on.
const resultLabel = "result"

// reservedLabels are refused by a tool, or would hide what an action needs.
var reservedLabels = slices.Concat(runtimeNames, []string{resultLabel, apartLabel, lookaheadVariable}, strings.Fields(`
	arguments await break case catch class const continue debugger default delete do else enum eval export
	extends false finally for function if implements import in instanceof interface let new null package private
	protected public return static super switch this throw true try typeof undefined var void while with yield
	constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`))

// label returns a label that is like name, starts with a small letter, and is not yet in scope.
func (t *translator) label(name string) string {
	id := strings.TrimLeft(emit.Identifier(name), "_0123456789")
	switch {
	case id == "":
		id = "value"
	case id == strings.ToUpper(id):
		id = strings.ToLower(id)
	default:
		id = strings.ToLower(id[:1]) + id[1:]
	}
	if slices.Contains(reservedLabels, id) {
		id += "_"
	}
	free := id
	for n := 2; t.labels[free]; n++ {
		free = id + strconv.Itoa(n)
	}
	t.labels[free] = true
	return free
}

// release ends the scope of the labels in x, the latest expression.
func (t *translator) release(x *expr) {
	x.walk(func(e *expr) {
		if e.kind == kindLabeled {
			delete(t.labels, e.text)
		}
	})
}

// itemLabels suggests labels for the items of a sequence. A list or a chain has a head and a tail.
func (t *translator) itemLabels(e *nezir.Expr, at usage) map[*nezir.Expr]string {
	switch items := itemsWithEdits(e); {
	case len(items) == 1:
		return map[*nezir.Expr]string{items[0]: at.name}
	case len(items) == 2 && (isLoop(items[1]) && items[0].Edits == nezir.EditLink || t.isNodeThenFolds(e)):
		return map[*nezir.Expr]string{items[0]: "head", items[1]: "tail"}
	}
	return nil
}

// labelHint suggests a label for the value of e.
func labelHint(e *nezir.Expr) string {
	switch form := formOf(e); {
	case form == formTag:
		return "tag"
	case e.Op == nezir.OpCall:
		return shortName(e.Rule.Name)
	case e.Op == nezir.OpNode && e.Tag != "":
		return shortName(e.Tag)
	case e.Op == nezir.OpLink && e.Label != "":
		return e.Label
	case isLoop(e):
		return "items"
	case e.Op == nezir.OpOption || e.Op == nezir.OpLink || e.Op == nezir.OpName || e.Op == nezir.OpToken:
		return labelHint(e.Sub[0])
	case e.Op == nezir.OpSeq && len(itemsWithEdits(e)) == 1:
		return labelHint(itemsWithEdits(e)[0])
	case e.Edits == nezir.EditFold:
		return "step"
	case form == formChild:
		return "child"
	case e.Edits == nezir.EditLink:
		return "children"
	case e.Shape() == nezir.ShapeParts:
		return "parts"
	}
	return "value"
}

var lastWord = regexp.MustCompile(`[A-Z][a-z]+$`)

// shortName drops the suffix of a copy or a helper rule and, from a long name, all but the last word.
func shortName(name string) string {
	const longest = 10
	name, _, _ = strings.Cut(strings.TrimLeft(emit.Identifier(name), "_"), "_")
	if len(name) > longest {
		name = cmp.Or(lastWord.FindString(name), name)
	}
	return cmp.Or(name, "value")
}
