package interp

import (
	"slices"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// A node is a tree node. Nodes are values, so changing one changes a copy.
type node struct {
	label, tag string
	start, end int
	replaced   bool
	text       string
	children   []node
}

// An edit is one step in the making of a tree.
type edit struct {
	kind nezir.Edits
	text string // the tag, the replacement, or the label of a link or fold
	node node   // what is linked, or what a node or fold builds
}

func (m *matcher) applyTree(e *nezir.Expr, s state) outcome {
	switch e.Op {
	case nezir.OpTag:
		return s.empty().withEdits(edit{kind: nezir.EditTag, text: e.Tag})
	case nezir.OpReplace:
		return s.empty().withEdits(edit{kind: nezir.EditReplace, text: e.Text})
	}
	got := m.match(e.Sub[0], s)
	if !got.ok {
		return got
	}
	switch e.Op {
	case nezir.OpNode:
		return got.withEdits(edit{kind: nezir.EditNode, node: build(e.Tag, got.edits, s.pos, got.end)})
	case nezir.OpFold:
		return got.withEdits(edit{kind: nezir.EditFold, text: e.Label, node: build(e.Tag, got.edits, s.pos, got.end)})
	case nezir.OpResolve:
		return got.withEdits(edit{kind: nezir.EditNode, node: resolve(got.edits, s.pos, got.end)})
	case nezir.OpGrow:
		grown := got.edits[0]
		for _, fold := range got.edits[1:] {
			grown.node = resolve([]edit{grown, fold}, 0, 0)
			grown.node.start = s.pos
		}
		return got.withEdits(grown)
	case nezir.OpLink:
		return got.withEdits(edit{kind: nezir.EditLink, text: e.Label, node: resolve(got.edits, s.pos, got.end)})
	case nezir.OpDrop:
		return got.withEdits()
	}
	panic("interp: " + e.Op.String() + " is not a tree operator")
}

// changed returns n after a tag, replace or link. Other edits do nothing.
func (n node) changed(e edit) node {
	switch e.kind {
	case nezir.EditTag:
		n.tag = e.text
	case nezir.EditReplace:
		n.text, n.replaced = e.text, true
	case nezir.EditLink:
		e.node.label = e.text
		n.children = append(slices.Clip(n.children), e.node)
	}
	return n
}

func build(tag string, edits []edit, start, end int) node {
	n := node{tag: tag, start: start, end: end}
	for _, e := range edits {
		n = n.changed(e)
	}
	return n
}

func resolve(edits []edit, start, end int) node {
	var current node
	found := false
	for _, e := range edits {
		switch {
		case e.kind == nezir.EditFold && found:
			first := current
			first.label = e.text
			current = e.node
			current.start = first.start
			current.children = append([]node{first}, current.children...)
		case e.kind == nezir.EditFold, e.kind == nezir.EditNode:
			current, found = e.node, true
		case found:
			current = current.changed(e)
		}
	}
	if !found {
		return build("", edits, start, end)
	}
	return current
}

// store copies a tree into an arena.
func store(root node, input []byte) tree.Node {
	t := &tree.Tree{Input: input, Names: []string{""}}
	name := func(s string) uint16 { // never 0, which as a text means the span
		i := slices.Index(t.Names[1:], s) + 1
		if i == 0 {
			i, t.Names = len(t.Names), append(t.Names, s)
		}
		return uint16(i)
	}
	var cell func(node) tree.Cell
	cell = func(n node) tree.Cell {
		c := tree.Cell{Start: uint32(n.start), End: uint32(n.end), Tag: name(n.tag), Label: name(n.label)}
		if n.replaced {
			c.Text = name(n.text)
		}
		if len(n.children) > 0 {
			var run []tree.Cell
			run, c.First = t.Alloc(len(n.children))
			c.Count = uint32(len(run))
			for i, child := range n.children {
				run[i] = cell(child)
			}
		}
		return c
	}
	return t.Root(cell(root))
}
