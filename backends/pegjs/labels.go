package pegjs

import (
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// resultLabel is for an action that only passes a value on.
const resultLabel = "result"

// reservedLabels are refused by a tool, or would hide what an action needs.
const reservedLabels = resultLabel + ` ` + apartLabel + ` ` + startVariable + `
	arguments await break case catch class const continue debugger default delete do else enum eval export
	extends false finally for function if implements import in instanceof interface let new null package private
	protected public return static super switch this throw true try typeof undefined var void while with yield
	constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`

// label returns a new label that is like name, and starts with a small letter.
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
	if t.reserved[id] {
		id += "_"
	}
	free := id
	for t.labels[free] > 0 {
		t.labels[id]++
		free = id + strconv.Itoa(t.labels[id])
	}
	t.labels[free] = 1
	return free
}

// labelHint suggests a label for the value of e.
func labelHint(e *nezir.Expr) string {
	switch {
	case e.Op == nezir.OpCall:
		return e.Rule.Name
	case e.Op == nezir.OpNode && e.Tag != "":
		return e.Tag
	case e.Op == nezir.OpStar || e.Op == nezir.OpPlus || e.Op == nezir.OpRepeat:
		return "items"
	case e.Shape() == nezir.ShapeParts:
		return "parts"
	}
	return "value"
}
