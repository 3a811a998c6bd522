//go:build ignore

package parser

// A Node is a node of a finished tree. It is a small value, to be passed as it
// is. The zero Node stands for none: it has no tag, no text and no children.
type Node struct {
	tree *tree
	cell *cell
}

// IsZero reports whether n stands for no node.
func (n Node) IsZero() bool { return n.cell == nil }

func (n Node) data() *cell {
	if n.cell == nil {
		return &cell{}
	}
	return n.cell
}

// Tag returns the node's tag, or NoTag.
func (n Node) Tag() Tag { return n.data().tag }

// Label returns the label under which the parent holds the node, or NoLabel.
func (n Node) Label() Label { return n.data().label }

// Span returns the byte offsets between which the node was matched.
func (n Node) Span() (start, end int) { return int(n.data().start), int(n.data().end) }

// Len returns the number of children.
func (n Node) Len() int { return int(n.data().count) }

// Child returns the i'th child. It panics if i is out of range.
func (n Node) Child(i int) Node { return Node{n.tree, &n.tree.children(n.data())[i]} }

// Children yields the children in order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		cells := n.tree.children(n.data())
		for i := 0; i < len(cells) && yield(Node{n.tree, &cells[i]}); i++ {
		}
	}
}

// Get returns the first child with the label, or the zero Node.
func (n Node) Get(label Label) Node {
	for child := range n.Children() {
		if child.cell.label == label {
			return child
		}
	}
	return Node{}
}

// Bytes returns the text of a leaf, and nil for a node with children. The
// result may share memory with the input.
func (n Node) Bytes() []byte {
	switch c := n.cell; {
	case c == nil || c.count > 0:
		return nil
	case c.text != 0:
		return []byte(texts[c.text])
	default:
		return n.tree.input[c.start:c.end:c.end]
	}
}

// Text returns the text of a leaf, and "" for a node with children.
func (n Node) Text() string { return string(n.Bytes()) }

// Walk visits n and all below it, parents first. It calls enter before the
// children of a node, skips them if enter returns false, and then calls leave,
// which may be nil. It does not recurse, so a tree may be of any depth.
func (n Node) Walk(enter func(Node) bool, leave func(Node)) {
	type frame struct {
		parent Node
		rest   []cell
	}
	for open := []frame(nil); ; {
		f := frame{parent: n}
		if enter(n) {
			f.rest = n.tree.children(n.data())
		}
		for len(f.rest) == 0 {
			if leave != nil {
				leave(f.parent)
			}
			if len(open) == 0 {
				return
			}
			f, open = open[len(open)-1], open[:len(open)-1]
		}
		n.cell = &f.rest[0]
		open = append(open, frame{f.parent, f.rest[1:]})
	}
}

// String spells the tree on one line, as in [#Add $left=[#Int "1"] $right=[#Int "2"]].
func (n Node) String() string {
	var b []byte
	n.Walk(func(m Node) bool {
		if m != n {
			b = append(b, ' ')
			if m.Label() != NoLabel {
				b = fmt.Appendf(b, "$%s=", m.Label())
			}
		}
		b = fmt.Appendf(b, "[#%s", m.Tag())
		if m.Len() == 0 {
			b = fmt.Appendf(b, " %q", m.Bytes())
		}
		return true
	}, func(Node) { b = append(b, ']') })
	return string(b)
}

// String returns the tag as the grammar spells it, without the #.
func (t Tag) String() string { return nameOf(tagNames[:], int(t)) }

// String returns the label as the grammar spells it, without the $.
func (l Label) String() string { return nameOf(labelNames[:], int(l)) }

func nameOf(names []string, i int) string {
	if i >= len(names) {
		return strconv.Itoa(i)
	}
	return names[i]
}
