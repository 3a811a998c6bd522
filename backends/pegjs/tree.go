package pegjs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A value is the JavaScript for some edits, as tree.js describes them.
type value struct {
	code    string
	form    form
	setsTag bool // one of the edits may be a tag
}

// A form is what is known of a value.
type form uint8

const (
	formEdits form = iota // nothing
	formTag               // it is no edit, but the name of a tag
	formChild             // it is one child
	formList              // it is an array with a child for each iteration of a loop
)

func yieldsTag(e *nezir.Expr) bool { return yieldsOne(e, nezir.EditTag) }

func formOf(e *nezir.Expr) form {
	switch {
	case yieldsTag(e):
		return formTag
	case yieldsOne(e, nezir.EditLink):
		return formChild
	case e.Edits == nezir.EditLink && isLoop(e) && yieldsOne(e.Sub[0], nezir.EditLink):
		return formList
	}
	return formEdits
}

// edits joins values into one JavaScript expression.
func (t *translator) edits(values []value) string {
	codes := make([]string, len(values))
	for i, v := range values {
		switch codes[i] = v.code; {
		case v.form == formTag:
			codes[i] = t.invoke("setTag", v.code)
		case v.form == formList && len(values) > 1:
			codes[i] = "..." + v.code
		}
	}
	if len(codes) == 1 {
		return codes[0]
	}
	return "[" + strings.Join(codes, ", ") + "]"
}

// edit translates the tree operators.
func (t *translator) edit(e *nezir.Expr, at usage) fragment {
	var p fragment
	switch e.Op {
	case nezir.OpTag:
		return fragment{values: []value{{quoteText(e.Tag), formTag, true}}}
	case nezir.OpReplace:
		return fragment{values: []value{{code: t.invoke("setText", quoteReplacement(e.Text))}}}
	case nezir.OpLink:
		return t.link(e, at)
	case nezir.OpNode:
		p = t.node(e.Tag, e.Sub[0])
	case nezir.OpFold:
		items, arguments := t.constructor(e.Tag, e.Sub[0])
		p = yielding(items, t.invoke("fold", append([]string{quoteText(e.Label)}, arguments...)...))
	case nezir.OpResolve:
		p = t.resolved(e.Sub[0], "")
	case nezir.OpGrow:
		p = t.grown(e.Sub[0])
	default:
		panic(emit.Unexpected(e))
	}
	return t.withoutNodes(t.named(t.valued(p, e), e, at), e, at)
}

// withoutNodes keeps a constructor from taking the unlinked nodes of p, which translates e, for children.
func (t *translator) withoutNodes(p fragment, e *nezir.Expr, at usage) fragment {
	if at.inNode && !makesNoNode(e) {
		p.values[0].code = t.invoke("withoutNodes", p.values[0].code)
	}
	return p
}

// constructor translates the content of a node or fold. The arguments are its tag
// and, unless it is a plain leaf, its parts.
func (t *translator) constructor(tag string, content *nezir.Expr) (items []*expr, arguments []string) {
	p := t.fragment(content, usage{inNode: true})
	arguments = []string{quoteText(tag)}
	tags := slices.DeleteFunc(slices.Clone(p.values), func(v value) bool { return !v.setsTag })
	if len(tags) == 1 && tags[0].form == formTag {
		arguments[0], p.values = tags[0].code, slices.DeleteFunc(p.values, func(v value) bool { return v.setsTag })
	} else if tag == "" {
		t.untagged = true
	}
	switch {
	case len(p.values) == 1 && p.values[0].form == formChild:
		arguments = append(arguments, "["+p.values[0].code+"]")
	case len(p.values) > 0:
		arguments = append(arguments, t.edits(p.values))
	}
	return p.items, arguments
}

func (t *translator) node(tag string, content *nezir.Expr) fragment {
	items, arguments := t.constructor(tag, content)
	if len(arguments) == 1 {
		return yielding(items, t.invoke("leaf", arguments...))
	}
	return yielding(items, t.invoke("node", arguments...))
}

// resolved translates e with the node that its edits resolve to as the value. Unless
// e surely makes a node, that value takes its span from the action that it stands in.
func (t *translator) resolved(e *nezir.Expr, name string) fragment {
	if makesNoNode(e) {
		return t.node("", e)
	}
	p := t.fragment(e, usage{name: name})
	if t.isNode(e) {
		return p
	}
	t.untagged = t.untagged || !e.SureNode
	return yielding(p.items, t.invoke("resolve", t.edits(p.values)))
}

// grown translates the operand of an OpGrow.
func (t *translator) grown(e *nezir.Expr) fragment {
	p := t.fragment(e, usage{})
	if len(p.values) > 1 && t.isNodeThenFolds(e) {
		return yielding(p.items, t.invoke("foldLeft", p.values[0].code, t.edits(p.values[1:])))
	}
	return yielding(p.items, t.invoke("grow", t.edits(p.values)))
}

// chained folds p, which translates the sequence e, if that is a chain.
func (t *translator) chained(p fragment, e *nezir.Expr, at usage) fragment {
	if at.inNode || len(p.values) < 2 || !t.isNode(e) {
		return p
	}
	head := p.values[0].code
	return yielding(p.items, t.invoke("foldLeft", head, t.edits(p.values[1:]), head+".start"))
}

func (t *translator) link(e *nezir.Expr, at usage) fragment {
	at.name = cmp.Or(e.Label, at.name)
	p := t.resolved(e.Sub[0], at.name)
	child := p.values[0].code
	if e.Label != "" {
		child = t.invoke("labeled", quoteText(e.Label), child)
	}
	if !at.inNode {
		child = t.invoke("link", child)
	}
	if e.Sub[0].SureNode {
		return fragment{p.items, []value{{code: child, form: formChild}}}
	}
	return t.named(action(sequence(p.items...), child), e, at)
}
