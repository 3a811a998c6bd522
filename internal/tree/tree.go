// Package tree holds parse results: trees in a compact arena, their printed
// formats, and their comparison. Nothing here recurses on the Go stack, since
// a tree may be as deep as its input is long.
package tree

// A Cell is a node as it is stored. It holds no pointer, so the garbage
// collector never scans an arena.
type Cell struct {
	Start, End   uint32 // byte span in the input
	First, Count uint32 // the children, a run in the arena
	// Tag, Label and Text index Tree.Names. A Text of 0 stands for the bytes
	// of the span.
	Tag, Label, Text uint16
	Kind             uint16 // for the builder's own use
}

// MaxNames bounds the length of Tree.Names.
const MaxNames = 1 << 16

const (
	chunkBits  = 14
	firstChunk = 64
)

// A Tree is an arena of cells over one input. The children of a node lie side
// by side, and may be shared with other nodes.
type Tree struct {
	Input []byte
	// Names holds tags, labels and replacement texts. Names[0] is "", so an
	// empty replacement needs an entry of its own.
	Names []string

	chunks [][]Cell
	free   []Cell // the unused end of the chunk being filled
	next   uint32 // the address of free[0]
	size   int
}

// Alloc returns a run of n cells, n > 0, and its address.
func (t *Tree) Alloc(n int) (run []Cell, first uint32) {
	if n > len(t.free) {
		return t.grow(n)
	}
	run, first = t.free[:n], t.next
	t.free, t.next = t.free[n:], first+uint32(n)
	return run, first
}

// grow adds a chunk. Chunks grow with the arena up to a fixed size, so that
// little of it is unused and nothing is ever copied. A long run gets a chunk to itself.
func (t *Tree) grow(n int) (run []Cell, first uint32) {
	size := min(max(t.size/8, firstChunk), 1<<chunkBits)
	if n > size/8 {
		size = n
	}
	chunk := make([]Cell, size)
	first = uint32(len(t.chunks)) << chunkBits
	t.chunks = append(t.chunks, chunk)
	t.size += size
	if size > n {
		t.free, t.next = chunk[n:], first+uint32(n)
	}
	return chunk[:n], first
}

// Size returns the number of cells that the arena has room for.
func (t *Tree) Size() int { return t.size }

// Children returns the children of c.
func (t *Tree) Children(c *Cell) []Cell {
	if c.Count == 0 {
		return nil
	}
	return t.chunks[c.First>>chunkBits][c.First&(1<<chunkBits-1):][:c.Count]
}

// Root stores c and returns it as a node.
func (t *Tree) Root(c Cell) Node {
	run, _ := t.Alloc(1)
	run[0] = c
	return Node{t, &run[0]}
}

// A Node is a handle on a node of a finished tree. The zero Node is no node.
type Node struct {
	tree *Tree
	cell *Cell
}

// IsZero reports whether n is no node.
func (n Node) IsZero() bool { return n.cell == nil }

// Tag returns the tag, without its #.
func (n Node) Tag() string { return n.tree.Names[n.cell.Tag] }

// Label returns the label under which the parent holds n, or "".
func (n Node) Label() string { return n.tree.Names[n.cell.Label] }

// Span returns the byte offsets between which n was matched.
func (n Node) Span() (start, end int) { return int(n.cell.Start), int(n.cell.End) }

// Len returns the number of children.
func (n Node) Len() int { return int(n.cell.Count) }

// Child returns the i'th child.
func (n Node) Child(i int) Node { return Node{n.tree, &n.tree.Children(n.cell)[i]} }

// Text returns the text of a leaf, and nil for a node with children. The
// result may share memory with the input.
func (n Node) Text() []byte {
	switch c := n.cell; {
	case c.Count > 0:
		return nil
	case c.Text != 0:
		return []byte(n.tree.Names[c.Text])
	default:
		return n.tree.Input[c.Start:c.End:c.End]
	}
}
