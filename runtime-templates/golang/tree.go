//go:build ignore

package parser

// A cell is a node, or an edit on the way to one. It holds no pointer, so the
// garbage collector never scans a tree.
type cell struct {
	start, end   uint32
	first, count uint32 // the children, a run of cells in the tree
	tag          Tag
	text         uint16 // an index of texts; 0 for the bytes of the span
	label        Label
	kind         editKind
}

type editKind uint16

const (
	nodeEdit editKind = iota
	foldEdit          // a node that has yet to get its first child
	linkEdit
	tagEdit
	textEdit
	groupEdit // its children are edits, kept together for the memo
)

const chunkBits = 14

// A tree holds runs of cells. They may be shared, and so never change.
type tree struct {
	input  []byte
	chunks [][]cell
}

func (t *tree) children(c *cell) []cell {
	if c.count == 0 {
		return nil
	}
	return t.chunks[c.first>>chunkBits][c.first&(1<<chunkBits-1):][:c.count]
}

// A builder is a stack of edits, and the tree that is made of them.
type builder struct {
	edits []cell
	top   uint // how many edits are in use
	tree  tree
	chunk []cell // the chunk being filled
	base  uint32 // its address
	used  uint   // how much of it is taken
}

// alloc returns a run of n cells, n > 0, and its address.
func (p *parser) alloc(n uint) ([]cell, uint32) {
	at := p.used
	if at+n > uint(len(p.chunk)) {
		return p.addChunk(n)
	}
	p.used = at + n
	return p.chunk[at : at+n], p.base + uint32(at)
}

// addChunk is alloc in a new chunk. Chunks double up to a fixed size, and a
// long run gets one to itself.
func (p *parser) addChunk(n uint) ([]cell, uint32) {
	if len(p.tree.chunks) == 1<<(32-chunkBits) {
		p.abort(0, "the tree is too large")
	}
	size := uint(min(max(2*len(p.chunk), 64), 1<<chunkBits))
	if n > size/8 {
		size = n
	}
	chunk, address := p.newChunk(size), uint32(len(p.tree.chunks))<<chunkBits
	if p.tree.chunks = append(p.tree.chunks, chunk); size > n {
		p.chunk, p.base, p.used = chunk, address, n
	}
	return chunk[:n], address
}

// newChunk returns the chunk that a ReusableParser's earlier tree left in the next
// place of the list, if that is about the right size, and otherwise a fresh one.
func (p *parser) newChunk(size uint) []cell {
	if n := len(p.tree.chunks); n < cap(p.tree.chunks) {
		if old := p.tree.chunks[:n+1][n]; size <= uint(cap(old)) && uint(cap(old)) <= 2*size {
			return old[:size]
		}
	}
	return make([]cell, size)
}

// push returns a new, empty edit.
func (p *parser) push() *cell {
	if p.top == uint(len(p.edits)) {
		p.edits = append(p.edits, cell{})
	}
	c := &p.edits[p.top]
	*c = cell{}
	p.top++
	return c
}

// leaf adds a node that no edit changes.
func (p *parser) leaf(start, end uint, tag Tag) {
	c := p.push()
	c.start, c.end, c.tag = uint32(start), uint32(end), tag
}

// {{if needs "retag"}}

func (p *parser) retag(tag Tag) {
	c := p.push()
	c.kind, c.tag = tagEdit, tag
}

// {{end}}

// {{if needs "replace"}}

func (p *parser) replace(text uint16) {
	c := p.push()
	c.kind, c.text = textEdit, text
}

// {{end}}

// {{if needs "attach"}}

// attach turns the node on top into a link.
func (p *parser) attach(label Label) {
	c := &p.edits[p.top-1]
	c.label, c.kind = label, linkEdit
}

// {{end}}

// {{if needs "foldLater"}}

// foldLater turns the node on top into a fold, for resolve to finish.
func (p *parser) foldLater(label Label) {
	c := &p.edits[p.top-1]
	c.label, c.kind = label, foldEdit
}

// {{end}}

// {{if needs "fold"}}{{use "foldFrom"}}

// fold is foldFrom, with a span that starts where the first child does.
func (p *parser) fold(mark, end uint, tag Tag, label Label) {
	p.foldFrom(mark, uint(p.edits[mark-1].start), end, tag, label)
}

// {{end}}

// {{if needs "foldFrom"}}

// foldFrom builds a node over a span, with the node under the edits as its first child.
func (p *parser) foldFrom(mark, start, end uint, tag Tag, label Label) {
	c := &p.edits[mark-1]
	c.label, c.kind = label, linkEdit
	p.build(mark-1, start, end, tag)
}

// {{end}}

// {{if needs "grow"}}

// grow is resolve for a node and then folds, each of which spans from start.
func (p *parser) grow(mark, start uint) {
	// {{if .Memo}}
	p.ungroup(mark)
	// {{end}}
	edits := p.edits[mark:p.top]
	for i := 1; i < len(edits); i++ {
		p.amend(&edits[i], edits[:1], nil)
		edits[0] = edits[i]
		edits[0].start = uint32(start)
	}
	edits[0].label, edits[0].kind = NoLabel, nodeEdit
	p.top = mark + 1
}

// {{end}}

// branch is build for edits that are all links.
func (p *parser) branch(mark, start, end uint, tag Tag) {
	links := p.edits[mark:p.top]
	if len(links) == 0 {
		p.leaf(start, end, tag)
		return
	}
	at, count := p.used, uint(len(links))
	first := p.base + uint32(at)
	if at+count <= uint(len(p.chunk)) { // alloc and copy, without the cost of calls
		p.used = at + count
		run := p.chunk[at:][:len(links)]
		for i := range links {
			run[i] = links[i]
		}
	} else {
		var run []cell
		run, first = p.addChunk(count)
		copy(run, links)
	}
	c := &links[0]
	c.start, c.end, c.first, c.count = uint32(start), uint32(end), first, uint32(count)
	c.tag, c.text, c.label, c.kind = tag, 0, NoLabel, nodeEdit
	p.top = mark + 1
}

// build replaces the edits from mark on with the node that they describe.
func (p *parser) build(mark, start, end uint, tag Tag) {
	var text uint16
	links := mark
	for i := mark; i < p.top; i++ {
		switch e := &p.edits[i]; e.kind {
		case linkEdit:
			if links != i {
				p.edits[links] = *e
			}
			links++
		case tagEdit:
			tag = e.tag
		case textEdit:
			text = e.text
			// {{if .Memo}}
		case groupEdit:
			p.ungroup(i)
			i--
			// {{end}}
		}
	}
	p.top = links
	p.branch(mark, start, end, tag)
	p.edits[mark].text = text
}

// resolve replaces the edits from mark on with the node that they come to.
func (p *parser) resolve(mark, start, end uint) {
	// {{if .Memo}}
	p.ungroup(mark)
	// {{end}}
	edits := p.edits[mark:p.top]
	from := -1 // the last node or, with none, the first fold
	for i := range edits {
		if kind := edits[i].kind; kind == nodeEdit || kind == foldEdit && from < 0 {
			from = i
		}
	}
	if from < 0 {
		p.build(mark, start, end, NoTag)
		return
	}
	var current []cell // none or one
	for rest := edits[from:]; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].kind != foldEdit {
			n++
		}
		p.amend(&rest[0], current, rest[1:n])
		current, rest = rest[:1], rest[n:]
	}
	edits[0] = current[0]
	edits[0].label, edits[0].kind = NoLabel, nodeEdit
	p.top = mark + 1
}

// amend gives c the cell of before, if there is one, as its first child, and
// then applies edits to it.
func (p *parser) amend(c *cell, before, edits []cell) {
	links := edits[:0]
	for _, e := range edits {
		switch e.kind {
		case linkEdit:
			links = append(links, e)
		case tagEdit:
			c.tag = e.tag
		case textEdit:
			c.text = e.text
		}
	}
	if len(before) > 0 {
		before[0].label, c.start = c.label, before[0].start
	} else if len(links) == 0 {
		return
	}
	run, first := p.alloc(uint(len(before)+len(links)) + uint(c.count))
	_ = append(append(append(run[:0], before...), p.tree.children(c)...), links...)
	c.first, c.count = first, uint32(len(run))
}

// {{if .Memo}}

// group replaces the last count edits with one that holds them.
func (p *parser) group(count uint) {
	run, first := p.alloc(count)
	p.top -= count
	copy(run, p.edits[p.top:])
	c := p.push()
	c.kind, c.first, c.count = groupEdit, first, uint32(count)
}

// ungroup spells out the groups among the edits from mark on.
func (p *parser) ungroup(mark uint) {
	for mark < p.top && p.edits[mark].kind != groupEdit {
		mark++
	}
	pending := slices.Clone(p.edits[mark:p.top]) // with the next one last
	slices.Reverse(pending)
	for p.top = mark; len(pending) > 0; {
		e, n := pending[len(pending)-1], len(pending)-1
		if pending = pending[:n]; e.kind == groupEdit {
			pending = append(pending, p.tree.children(&e)...)
			slices.Reverse(pending[n:])
		} else {
			*p.push() = e
		}
	}
}

// {{end}}

// root finishes the tree of a match. It keeps nothing else of the parser alive.
func (p *parser) root(end uint) Node {
	p.resolve(0, 0, end)
	root := p.edits[0]
	return Node{&tree{p.in, p.tree.chunks}, &root}
}
