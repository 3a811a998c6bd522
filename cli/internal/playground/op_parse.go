package playground

import (
	"context"
	"fmt"

	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
)

// A parseResult has one of its fields.
type parseResult struct {
	Tree      *flatTree  `json:"tree,omitempty"`
	Rejection *rejection `json:"rejection,omitempty"`
}

// A flatTree lists the nodes in preorder, since a tree may be deeper than JSON
// can nest.
type flatTree struct {
	Names []string `json:"names"`
	// Nodes has six numbers for each: its depth; its span; and its label, tag and text
	// as indices into Names. A text is quoted, and is given only if it is not the
	// text of the span.
	Nodes []int32 `json:"nodes"`
}

type rejection struct {
	span              // of what was found
	Message  string   `json:"message"`
	Expected []string `json:"expected"`
	Opener   *span    `json:"opener,omitempty"` // of the bracket that the input ends in
}

func (w *workspace) parse(r *request) (any, error) {
	if len(r.Input) > maxInput {
		return nil, fmt.Errorf("the input is larger than the playground's limit of %d MiB", maxInput>>20)
	}
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	parser, err := l.parser()
	if err != nil {
		return nil, err
	}
	data := []byte(r.Input)
	result, err := host.VM{Parser: parser, Tree: true}.Parse(context.Background(), host.Input{Data: data}, host.Config{})
	if err != nil {
		return nil, err
	}
	offsets, f := newOffsetMap(data), result.Failure
	switch {
	case f == nil:
		flat, err := flatten(result.Root, offsets)
		return parseResult{Tree: flat}, err
	case f.Kind != tree.Syntax:
		return nil, fmt.Errorf("parsing was stopped: %s", f.Message)
	}
	found := f.Found
	if offsets.cuts(f.Offset) {
		found = "?" // one byte, though Found is U+FFFD
	}
	rejected := &rejection{span: offsets.span(f.Offset, f.Offset+len(found)), Message: input.Message(data, f), Expected: append([]string{}, f.Expected...)}
	if f.Opener != "" {
		rejected.Opener = new(offsets.span(f.OpenedAt, f.OpenedAt+len(f.Opener)))
	}
	return parseResult{Rejection: rejected}, nil
}

func flatten(root tree.Node, offsets offsetMap) (*flatTree, error) {
	flat, indices := &flatTree{Names: []string{""}}, map[string]int32{"": 0}
	intern := func(name string) int32 {
		if _, known := indices[name]; !known {
			indices[name] = int32(len(flat.Names))
			flat.Names = append(flat.Names, name)
		}
		return indices[name]
	}
	count := 0
	for step := range root.Walk() {
		if step.Leaving {
			continue
		}
		count++
		if count > maxNodes {
			return nil, fmt.Errorf("the input is accepted, but its tree has more than the playground's limit of %d nodes", maxNodes)
		}
		start, end := step.Span()
		var label, text string
		if step.Depth > 0 {
			label = step.Label()
		}
		if step.Len() == 0 && (offsets.cuts(start) || offsets.cuts(end) || string(step.Text()) != string(offsets.text[start:end])) {
			text = source.Quote(string(step.Text()))
		}
		at := offsets.span(start, end)
		flat.Nodes = append(flat.Nodes, int32(step.Depth), at.From, at.To, intern(label), intern(step.Tag()), intern(text))
	}
	return flat, nil
}
