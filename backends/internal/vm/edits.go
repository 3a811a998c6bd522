package vm

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/tree"
)

// An edit is a tree.Cell on the machine's stack of edits, told apart by Kind.
// A node's children are copied to the arena when it is built, and the node
// itself when its parent is, so edits are values and backtracking undoes none.
const (
	kindNode    = iota + 1
	kindLink    // a node with its label
	kindFold    // a node whose first child is a blank cell, to be filled and given Label
	kindTag     // sets Tag
	kindReplace // sets Text
	kindGroup   // stands for its children, which are edits; a memo holds one edit
)

func (m *machine) addEdit(c tree.Cell, pos int) {
	if len(m.edits) == cap(m.edits) {
		m.growEdits(pos)
	}
	m.edits = append(m.edits, c)
}

func (m *machine) growEdits(pos int) {
	m.edits = grown(m.edits, maxEdits, "tree edits that wait for their node", pos)
}

func (m *machine) alloc(n int, pos uint32) ([]tree.Cell, uint32) {
	if m.tree.Size()+n > maxCells {
		panic(halt{fmt.Sprintf("the parse builds more than the limit of %d tree nodes", maxCells), int(pos)})
	}
	return m.tree.Alloc(n)
}

// build replaces the edits from the given height by node, with them applied.
func (m *machine) build(from int, node tree.Cell) {
	blank := 0
	if node.Kind == kindFold {
		blank = 1
	}
	parts, links := m.edits[from:], 0
	for i := range parts {
		switch part := &parts[i]; part.Kind {
		case kindLink:
			links++
		case kindTag:
			node.Tag = part.Tag
		case kindReplace:
			node.Text = part.Text
		case kindGroup:
			m.ungroup(from+i, int(node.End))
			m.build(from, node)
			return
		}
	}
	if node.Count = uint32(blank + links); node.Count > 0 {
		var children []tree.Cell
		children, node.First = m.alloc(blank+links, node.End)
		copyLinks(children[blank:], parts)
	}
	if from == cap(m.edits) {
		m.growEdits(int(node.End))
	}
	m.edits = m.edits[:from+1]
	// A copy of the whole would stall, loading at once what was just stored in pieces.
	c := &m.edits[from]
	c.Start, c.End, c.First, c.Count = node.Start, node.End, node.First, node.Count
	c.Tag, c.Label, c.Text, c.Kind = node.Tag, node.Label, node.Text, node.Kind
}

func copyLinks(children, parts []tree.Cell) {
	n := 0
	for i := range parts {
		if parts[i].Kind == kindLink {
			children[n] = parts[i]
			n++
		}
	}
}

// ungroup replaces the groups among the edits from the given height by their members.
func (m *machine) ungroup(from, pos int) {
	pending := append(m.scratch[:0], m.edits[from:]...)
	slices.Reverse(pending)
	m.edits = m.edits[:from]
	for len(pending) > 0 {
		last := len(pending) - 1
		edit := pending[last]
		if pending = pending[:last]; edit.Kind == kindGroup {
			pending = append(pending, m.tree.Children(&edit)...)
			slices.Reverse(pending[last:])
		} else {
			m.addEdit(edit, pos)
		}
	}
	m.scratch = pending
}

// resolve replaces the edits from the given height, which were made between
// two offsets, by the node that they resolve to, and returns that. With grow,
// each fold spans from the first offset.
func (m *machine) resolve(from, start, end int, grow bool) *tree.Cell {
	for i := from; i < len(m.edits); i++ {
		if m.edits[i].Kind == kindGroup {
			m.ungroup(i, end)
			break
		}
	}
	var current tree.Cell
	for rest := m.edits[from:]; len(rest) > 0; {
		n := 1
		switch rest[0].Kind {
		case kindNode:
			current = rest[0]
		case kindFold:
			m.fold(&current, &rest[0])
			if grow {
				current.Start = uint32(start)
			}
		default:
			for n < len(rest) && rest[n].Kind != kindNode && rest[n].Kind != kindFold {
				n++
			}
			if current.Kind != 0 {
				m.amend(&current, rest[:n])
			}
		}
		rest = rest[n:]
	}
	if current.Kind == 0 {
		m.build(from, tree.Cell{Start: uint32(start), End: uint32(end), Kind: kindNode})
	} else {
		m.edits = append(m.edits[:from], current)
	}
	return &m.edits[from]
}

// fold makes current, if there is one, the first child of f, and f current.
func (m *machine) fold(current, f *tree.Cell) {
	node := *f
	node.Kind, node.Label = kindNode, 0
	if current.Kind == 0 {
		node.First, node.Count = f.First+1, f.Count-1
		*current = node
		return
	}
	children := m.tree.Children(f)
	if children[0].Kind != 0 { // a memo has handed this fold out before
		shared := children
		children, node.First = m.alloc(len(shared), f.End)
		copy(children, shared)
	}
	children[0] = *current
	children[0].Label, node.Start = f.Label, current.Start
	*current = node
}

// amend applies tags, replacements and links to a finished node.
func (m *machine) amend(node *tree.Cell, parts []tree.Cell) {
	links := 0
	for i := range parts {
		switch part := &parts[i]; part.Kind {
		case kindTag:
			node.Tag = part.Tag
		case kindReplace:
			node.Text = part.Text
		default:
			links++
		}
	}
	if links > 0 {
		old := m.tree.Children(node)
		children, first := m.alloc(len(old)+links, node.End)
		copyLinks(children[copy(children, old):], parts)
		node.First, node.Count = first, uint32(len(children))
	}
}

// condense turns the edits from the given height, two or more, into one.
func (m *machine) condense(from, pos int) {
	edits := m.edits[from:]
	if edits[0].Kind == kindNode && !slices.ContainsFunc(edits[1:], func(c tree.Cell) bool { return c.Kind != kindFold }) {
		m.resolve(from, pos, pos, false)
		return
	}
	members, first := m.alloc(len(edits), uint32(pos))
	copy(members, edits)
	m.edits = append(m.edits[:from], tree.Cell{Kind: kindGroup, First: first, Count: uint32(len(members))})
}
