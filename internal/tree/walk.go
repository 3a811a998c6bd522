package tree

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"io"
	"iter"
)

// A Step is the arrival at a node, or the departure from it after its children.
type Step struct {
	Node
	Leaving bool
	Depth   int // 0 where the walk began
	Index   int // the node's place among its siblings
}

// Walk yields two steps for n and for every node below it, in document order.
func (n Node) Walk() iter.Seq[Step] {
	type frame struct {
		parent *Cell
		index  int // of the parent among its own siblings
	}
	return func(yield func(Step) bool) {
		var stack []frame
		t, cell, index := n.tree, n.cell, 0
		for {
			if !yield(Step{Node{t, cell}, false, len(stack), index}) {
				return
			}
			if cell.Count > 0 {
				stack = append(stack, frame{cell, index})
				cell, index = &t.Children(cell)[0], 0
				continue
			}
			for {
				if !yield(Step{Node{t, cell}, true, len(stack), index}) || len(stack) == 0 {
					return
				}
				top := stack[len(stack)-1]
				index++
				if index < int(top.parent.Count) {
					cell = &t.Children(top.parent)[index]
					break
				}
				cell, index, stack = top.parent, top.index, stack[:len(stack)-1]
			}
		}
	}
}

// label returns the label to print, which the top of a walk does not have.
func (s Step) label() string {
	if s.Depth == 0 {
		return ""
	}
	return s.Label()
}

// An appender appends what a format prints at one step.
type appender func(b []byte, s Step) []byte

// stream writes head, the text of every step below n, and tail, holding only a
// small part of the output at a time.
func stream(w io.Writer, head []byte, n Node, step appender, tail string) error {
	const flushAt = 32 << 10
	b := head
	for s := range n.Walk() {
		b = step(b, s)
		if len(b) >= flushAt {
			if _, err := w.Write(b); err != nil {
				return err
			}
			b = b[:0]
		}
	}
	_, err := w.Write(append(b, tail...))
	return err
}

// Digest returns the hex MD5 of the tags, labels and texts of the tree at n.
func Digest(n Node) string {
	digest, _ := DigestContext(context.Background(), n) // that never ends
	return digest
}

// DigestContext is like [Digest], but gives up when ctx ends. Memos let nodes share
// children, so a quick parse can yield a tree that takes years to walk.
func DigestContext(ctx context.Context, n Node) (string, error) {
	hash := md5.New()
	if err := stream(contextWriter{ctx, hash}, nil, n, appendDigested, ""); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// A contextWriter fails once its context has ended.
type contextWriter struct {
	ctx context.Context
	io.Writer
}

func (w contextWriter) Write(b []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(b)
}

func appendDigested(b []byte, s Step) []byte {
	if s.Leaving {
		return b
	}
	if label := s.label(); label != "" {
		b = append(append(b, '$'), label...)
	}
	return append(append(append(b, '#'), s.Tag()...), s.Text()...)
}
