package lsp

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// checkExtent returns an error if the import graph may lack an edge to or from the
// files of a rename, which could then miss a use of the name.
func (r *renaming) checkExtent() error {
	if r.old.kind == editor.Parameter {
		return nil
	}
	inside := map[*document]bool{}
	for _, f := range r.files {
		inside[f.before] = true
	}
	for _, d := range r.workspace {
		at, broken := r.before.brokenImport(d)
		if broken && r.mayConcern(d, inside[d]) {
			return fmt.Errorf("the import at %s may hide a use of it; mend that first", d.where(at))
		}
	}
	if err := r.checkSymbolicLinks(inside); err != nil {
		return err
	}
	return r.checkHardLinks()
}

// brokenImport returns the offset of an import that has bad syntax or leads to no file.
func (v *view) brokenImport(d *document) (offset int, found bool) {
	first := bytes.Index(d.text, []byte("import"))
	if first < 0 {
		return 0, false
	}
	if len(d.syntax().Tokens) == 0 {
		return first, true // the file has too many to scan
	}
	for _, t := range d.syntax().Tokens {
		if t.Kind != editor.Keyword || d.spelling(t.Span) != "import" {
			continue
		}
		if i, isRead := d.syntax().ImportAt(t.Start); !isRead || v.imported(d, i) == nil {
			return t.Start, true
		}
	}
	return 0, false
}

// mayConcern reports whether mending a file's imports could bring in another use of the symbol.
func (r *renaming) mayConcern(d *document, inside bool) bool {
	isCommon := r.old.home == nil // a condition, tag or label, which no import lists
	if inside {
		return isCommon // checkNames finds any other name in a broken import
	}
	mentions := func(text string) bool { return bytes.Contains(d.text, []byte(text)) }
	return (isCommon || mentions(bare(r.old.name))) && slices.ContainsFunc(r.files, func(f fileChange) bool {
		return mentions(f.before.name()) && !slices.Contains(r.before.importsOf(d), f.before)
	})
}

// checkSymbolicLinks looks for a file whose imports depend on the path by which it is
// reached. The graph has the imports of one path only.
func (r *renaming) checkSymbolicLinks(inside map[*document]bool) error {
	known := r.before.paths()
	for _, name := range slices.Sorted(maps.Keys(known)) {
		d := known[name]
		for _, i := range d.imports() {
			own := r.before.imported(d, i)
			other, _ := r.before.file(join(name, "../"+i.Path)) // if there is none, that path is of no use to an importer
			if other != nil && other != own && (inside[d] || inside[other]) {
				return fmt.Errorf("%s and %s are one file, but import different ones as %s", d.path, name, d.spelling(i.PathSpan))
			}
		}
	}
	return nil
}

// checkHardLinks looks for another name of a file that is to change, which the graph
// takes for a file of its own. Where the file system ignores case, a path in
// another case is one too.
func (r *renaming) checkHardLinks() error {
	infos := map[*document]os.FileInfo{}
	for _, d := range r.workspace {
		infos[d], _ = os.Stat(filepath.FromSlash(d.path)) // an unsaved file has no other name
	}
	for _, f := range r.files {
		for _, d := range r.workspace {
			if f.after != f.before && d != f.before && os.SameFile(infos[d], infos[f.before]) {
				return fmt.Errorf("%s and %s are one file", f.before.path, d.path)
			}
		}
	}
	return nil
}
