package govm

import (
	"iter"
	"strings"

	"github.com/neztrans/neztrans/internal/tree"
)

// A Node is a node of a tree: a tag, a span, and either children or a text. It
// is a small handle, to be passed by value. The zero Node, which comes with an
// error, is an empty leaf.
type Node tree.Node

func (n Node) get() tree.Node {
	if tree.Node(n).IsZero() {
		return (&tree.Tree{Names: []string{""}}).Root(tree.Cell{})
	}
	return tree.Node(n)
}

// Tag returns the tag, without its #.
func (n Node) Tag() string { return n.get().Tag() }

// Label returns the label under which the parent holds the node, or "".
func (n Node) Label() string { return n.get().Label() }

// Span returns the offsets between which the node was matched.
func (n Node) Span() (start, end int) { return n.get().Span() }

// Text returns the text of a leaf, which may share memory with the input. It
// is nil for a node with children.
func (n Node) Text() []byte { return n.get().Text() }

// Len returns the number of children.
func (n Node) Len() int { return n.get().Len() }

// Child returns the i'th child. As with a slice, i must be less than Len.
func (n Node) Child(i int) Node { return Node(n.get().Child(i)) }

// Children returns the children in order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for i := range n.Len() {
			if !yield(n.Child(i)) {
				return
			}
		}
	}
}

// Get returns the first child with the given label.
func (n Node) Get(label string) (child Node, found bool) {
	for child := range n.Children() {
		if child.Label() == label {
			return child, true
		}
	}
	return Node{}, false
}

// Field is Get for chains such as n.Field("left").Field("name"): without such a
// child, it returns the zero Node.
func (n Node) Field(label string) Node {
	child, _ := n.Get(label)
	return child
}

// IsZero reports whether n stands for no node.
func (n Node) IsZero() bool { return tree.Node(n).IsZero() }

// Walk visits n and all below it, parents first. It calls enter before the
// children of a node, skips them if enter returns false, and then calls leave,
// which may be nil. It does not recurse, so a tree may be of any depth.
func (n Node) Walk(enter func(Node) bool, leave func(Node)) {
	type frame struct {
		node Node
		next int // the child to visit next
	}
	var open []frame
	visit := func(n Node) {
		f := frame{n, 0}
		if !enter(n) {
			f.next = n.Len()
		}
		open = append(open, f)
	}
	for visit(n); len(open) > 0; {
		f := &open[len(open)-1]
		if f.next < f.node.Len() {
			f.next++
			visit(f.node.Child(f.next - 1))
			continue
		}
		if leave != nil {
			leave(f.node)
		}
		open = open[:len(open)-1]
	}
}

// Digest returns the hex digest of the tree, as a grammar's examples give it.
func (n Node) Digest() string { return tree.Digest(n.get()) }

// String returns the tree in the one-line format.
func (n Node) String() string {
	var b strings.Builder
	_ = tree.Line.Write(&b, n.get()) // a Builder takes any write
	return strings.TrimSuffix(b.String(), "\n")
}
