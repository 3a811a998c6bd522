package lsp

import (
	"context"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// excuseLibrary drops the problems that a file has only when it is taken for a
// whole grammar. It may hold just templates; what another file imports from it is
// in use; and the other half of a table or condition may be in the importer, whose
// own check tells.
func (v *view) excuseLibrary(ctx context.Context, d *document, problems []editor.Problem) []editor.Problem {
	var exported []string
	var used map[string]bool
	isImported := func() bool {
		if used == nil {
			exported = v.exportedNames(ctx, d)
			used = d.reach(exported...)
		}
		return len(exported) > 0
	}
	return slices.DeleteFunc(slices.Clone(problems), func(p editor.Problem) bool {
		switch p.Code {
		case "no-rules":
			return len(d.syntax().Declarations) > 0
		case "unused-rule":
			name, _ := d.syntax().NameAt(p.Offset)
			return p.File == d.name() && isImported() && used[name.Name]
		case "unwritten-table", "unset-condition", "untested-condition":
			return isImported()
		}
		return false
	})
}

// exportedNames returns the names that other files import from d.
func (v *view) exportedNames(ctx context.Context, d *document) (exported []string) {
	docs, _ := v.workspace(ctx, d)
	for _, other := range docs {
		for _, i := range other.imports() {
			if other == d || v.imported(other, i) != d {
				continue
			}
			for _, n := range i.Names {
				exported = append(exported, ruleAndTemplate(n.Name.Name)...)
			}
		}
	}
	return exported
}
