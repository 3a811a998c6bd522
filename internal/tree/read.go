package tree

import (
	"bytes"
	"encoding/hex"
	"math"
	"unicode/utf8"
)

// ReadJSON reads a line in the form that WriteJSON prints, as the result for
// input. Members may come in any order. The result does not refer to line.
func ReadJSON(line, input []byte) (file string, r Result, err error) {
	rd := reader{
		scanner: scanner{data: line},
		tree:    &Tree{Input: input, Names: []string{""}},
		names:   map[string]uint16{},
	}
	file, r = rd.result()
	if rd.skipSpace(); rd.pos < len(line) {
		rd.fail("text follows the result")
	}
	if rd.err != nil {
		return "", Result{}, rd.err
	}
	return file, r, nil
}

type reader struct {
	scanner
	tree  *Tree
	names map[string]uint16
}

// members is a set of the members that an object was seen to have.
type members uint32

const (
	hasFile members = 1 << iota
	hasOK
	hasConsumed
	hasTree
	hasError
	hasKind
	hasOffset
	hasLine
	hasColumn
	hasMessage
	hasExpected
	hasFound
	hasLabel
	hasTag
	hasStart
	hasEnd
	hasText
	hasChildren
)

func (rd *reader) note(seen *members, m members) {
	if *seen&m != 0 {
		rd.fail("a member is given twice")
	}
	*seen |= m
}

func (rd *reader) result() (file string, r Result) {
	var seen members
	var accepted bool
	rd.expect('{')
	for key, ok := rd.member(true); ok; key, ok = rd.member(false) {
		switch string(key) {
		case "file":
			rd.note(&seen, hasFile)
			file = string(rd.string())
		case "ok":
			rd.note(&seen, hasOK)
			accepted = rd.bool()
		case "consumed":
			rd.note(&seen, hasConsumed)
			r.Consumed = rd.offset()
		case "tree":
			rd.note(&seen, hasTree)
			r.Root = rd.root()
		case "error":
			rd.note(&seen, hasError)
			r.Failure = rd.failure()
		default:
			rd.fail("unknown member %q", key)
		}
	}
	if accepted && seen&^hasTree != hasFile|hasOK|hasConsumed || !accepted && seen != hasFile|hasOK|hasError {
		rd.fail(`a result needs "file", "ok", and "consumed" or "error" to suit`)
	}
	return file, r
}

func (rd *reader) offset() int { return rd.number(len(rd.tree.Input)) }

func (rd *reader) failure() *Failure {
	var seen members
	f := new(Failure)
	rd.expect('{')
	for key, ok := rd.member(true); ok; key, ok = rd.member(false) {
		switch string(key) {
		case "kind":
			rd.note(&seen, hasKind)
			f.Kind = Kind(rd.string())
			if f.Kind != Syntax && f.Kind != Limit {
				rd.fail("unknown kind %q", f.Kind)
			}
		case "offset":
			rd.note(&seen, hasOffset)
			f.Offset = rd.offset()
		case "line":
			rd.note(&seen, hasLine)
			f.Line = rd.number(math.MaxInt32)
		case "column":
			rd.note(&seen, hasColumn)
			f.Column = rd.number(math.MaxInt32)
		case "message":
			rd.note(&seen, hasMessage)
			f.Message = string(rd.string())
		case "expected":
			rd.note(&seen, hasExpected)
			f.Expected = rd.strings()
		case "found":
			rd.note(&seen, hasFound)
			f.Found = string(rd.string())
		default:
			rd.fail("unknown member %q", key)
		}
	}
	if (seen&hasExpected == 0) != (seen&hasFound == 0) {
		rd.fail(`an error needs both "expected" and "found", or neither`)
	}
	if seen&^(hasExpected|hasFound) != hasKind|hasOffset|hasLine|hasColumn|hasMessage {
		rd.fail(`an error needs "kind", "offset", "line", "column" and "message"`)
	}
	return f
}

// An openNode is a node whose object has not been read to its end.
type openNode struct {
	cell Cell
	seen members
	mark int // where its children start among the finished cells
}

func (rd *reader) root() Node {
	var (
		parents  []openNode
		finished []Cell
		node     openNode
		text     []byte // of node: only a leaf has one, so it needs no stack
	)
	rd.expect('{')
	for rd.err == nil {
		key, ok := rd.member(node.seen == 0)
		switch {
		case ok && string(key) == "children":
			rd.note(&node.seen, hasChildren)
			node.mark = len(finished)
			parents, node = append(parents, node), openNode{}
			rd.expect('[')
			rd.expect('{')
		case ok:
			text = rd.field(&node, key, text)
		case len(parents) == 0:
			return rd.tree.Root(rd.finish(node, text))
		default:
			finished = append(finished, rd.finish(node, text))
			if rd.accept(',') {
				node = openNode{}
				rd.expect('{')
				continue
			}
			rd.expect(']')
			parents, node = parents[:len(parents)-1], parents[len(parents)-1]
			run, first := rd.tree.Alloc(len(finished) - node.mark)
			node.cell.First, node.cell.Count = first, uint32(copy(run, finished[node.mark:]))
			finished = finished[:node.mark]
		}
	}
	return Node{}
}

// field reads the value of a node's member, and returns the node's text so far.
func (rd *reader) field(node *openNode, key, text []byte) []byte {
	switch string(key) {
	case "label":
		rd.note(&node.seen, hasLabel)
		node.cell.Label = rd.name(rd.string())
	case "tag":
		rd.note(&node.seen, hasTag)
		node.cell.Tag = rd.name(rd.string())
	case "start":
		rd.note(&node.seen, hasStart)
		node.cell.Start = uint32(rd.offset())
	case "end":
		rd.note(&node.seen, hasEnd)
		node.cell.End = uint32(rd.offset())
	case "text":
		rd.note(&node.seen, hasText)
		return rd.string()
	case "hex":
		rd.note(&node.seen, hasText)
		text, err := hex.AppendDecode(nil, rd.string())
		if err != nil || utf8.Valid(text) {
			rd.fail(`"hex" must spell bytes that are not UTF-8`)
		}
		return text
	default:
		rd.fail("unknown member %q", key)
	}
	return text
}

func (rd *reader) finish(node openNode, text []byte) Cell {
	const always = hasTag | hasStart | hasEnd
	c := node.cell
	switch seen := node.seen &^ hasLabel; {
	case seen == always|hasChildren:
		// Its span may run backwards: a fold starts where its first child does,
		// and a lookahead can put that child beyond the fold's end.
	case seen != always|hasText:
		rd.fail(`a node needs "tag", "start", "end", and one of "text", "hex" and "children"`)
	case c.Start > c.End:
		rd.fail("a leaf starts at %d, after its end at %d", c.Start, c.End)
	case !bytes.Equal(text, rd.tree.Input[c.Start:c.End]):
		c.Text = rd.intern(text)
	}
	return c
}

func (rd *reader) name(b []byte) uint16 {
	if len(b) == 0 {
		return 0
	}
	return rd.intern(b)
}

// intern returns an index of b in the tree's names, other than 0.
func (rd *reader) intern(b []byte) uint16 {
	index, ok := rd.names[string(b)]
	if ok {
		return index
	}
	if len(rd.tree.Names) == MaxNames {
		rd.fail("more than %d distinct tags, labels and texts that differ from their spans", MaxNames-1)
		return 0
	}
	name := string(b)
	index = uint16(len(rd.tree.Names))
	rd.tree.Names, rd.names[name] = append(rd.tree.Names, name), index
	return index
}
