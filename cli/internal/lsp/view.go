package lsp

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// A view is the files at one moment: the open documents, and behind them the
// disk, of which each file is read once.
type view struct {
	store    *disk
	units    encoding
	roots    []string             // the folders of the workspace
	overlays map[string]*document // the open documents, by place.key

	// The files that were asked for so far.
	mu     sync.Mutex
	byPath map[string]*document
	byKey  map[string]*document
}

func (s *server) newView() *view {
	empty := &view{store: s.disk, units: s.encoding, roots: s.folders}
	return empty.with(slices.Collect(maps.Values(s.open))...)
}

// viewOf returns the document that a URI names, open or not, and a view that has it.
func (s *server) viewOf(uri string) (*view, *document, error) {
	v := s.newView()
	if d := s.open[uri]; d != nil {
		return v.with(d), d, nil // its file may be open under another name too
	}
	file := placeOf(uri).path
	if file == "" {
		return nil, nil, fmt.Errorf("%q is neither open nor a file", uri)
	}
	d, err := v.file(file)
	return v, d, err
}

// with returns a view in which the given documents stand in for their files.
func (v *view) with(docs ...*document) *view {
	next := &view{
		store: v.store, units: v.units, roots: v.roots,
		overlays: map[string]*document{}, byPath: map[string]*document{}, byKey: map[string]*document{},
	}
	maps.Copy(next.overlays, v.overlays)
	for _, d := range docs {
		next.overlays[d.key] = d
	}
	return next
}

var errNoFolder = errors.New("this document is not a file yet; save it")

// file returns the document at an absolute path.
func (v *view) file(name string) (*document, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if d := v.byPath[name]; d != nil {
		return d, nil
	}
	key := keyOf(name)
	d := cmp.Or(v.overlays[key], v.byKey[key])
	if d == nil {
		var err error
		d, err = v.store.read(name, key, v.units)
		if err != nil {
			return nil, err
		}
	}
	v.byPath[name], v.byKey[key] = d, d
	return d, nil
}

// paths returns the documents that were asked for so far, by each path that was used.
func (v *view) paths() map[string]*document {
	v.mu.Lock()
	defer v.mu.Unlock()
	return maps.Clone(v.byPath)
}

// beside returns the document at a path that is relative to another's folder.
func (v *view) beside(d *document, name string) (*document, error) {
	switch {
	case name == d.name():
		return d, nil
	case d.path == "":
		return nil, errNoFolder
	}
	return v.file(join(d.path, "../"+name))
}

// imported returns the document that an import names, or nil.
func (v *view) imported(d *document, i editor.Import) *document {
	from, _ := v.beside(d, i.Path) // checking says what is wrong
	return from
}

// importsOf returns the documents that one imports directly.
func (v *view) importsOf(d *document) (docs []*document) {
	for _, i := range d.imports() {
		if from := v.imported(d, i); from != nil {
			docs = append(docs, from)
		}
	}
	return docs
}

// closure returns the given documents and all that they import, directly or not.
func (v *view) closure(docs ...*document) []*document {
	return visit(map[*document]bool{}, v.importsOf, docs...)
}

// imports returns a document's imports. Most files of a workspace have none, and are not scanned.
func (d *document) imports() []editor.Import {
	if !bytes.Contains(d.text, []byte("import")) || !bytes.Contains(d.text, []byte("from")) {
		return nil
	}
	return d.syntax().Imports
}

// workspace returns, in a fixed order, the given documents, the open ones, and
// the grammars of the workspace and of the given ones' folders. It also reports
// whether the search was complete.
func (v *view) workspace(ctx context.Context, near ...*document) (docs []*document, complete bool) {
	var searches []search
	for _, folder := range v.roots {
		searches = append(searches, search{folder, true})
	}
	for _, d := range near {
		if d.path != "" {
			searches = append(searches, search{join(d.path, ".."), false})
		}
	}
	docs, complete = slices.AppendSeq(slices.Clone(near), maps.Values(v.overlays)), true
	for _, s := range searches {
		found := v.store.list(ctx, s)
		complete = complete && found.complete
		for _, name := range found.files {
			if d, err := v.file(name); err == nil {
				docs = append(docs, d)
			}
		}
	}
	slices.SortStableFunc(docs, func(a, b *document) int { return cmp.Compare(a.key, b.key) })
	return slices.CompactFunc(docs, func(a, b *document) bool { return a.key == b.key }), complete
}
