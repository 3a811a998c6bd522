package engine

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/builtin"
	"github.com/neztrans/neztrans/nezir"
)

// MaxSource bounds a file to import, in any encoding. The importers' own limit is lower.
const MaxSource = 16 << 20

// Notations returns the names of the notations that can be imported.
func Notations() []string {
	var names []string
	for _, importer := range builtin.Importers() {
		names = append(names, importer.Name())
	}
	return names
}

// ImporterFor returns the importer of the named notation or, without a name, the
// one for the file's extension. It returns nil if there is none.
func ImporterFor(file, notation string) importers.Importer {
	for _, importer := range builtin.Importers() {
		if importer.Name() == notation || notation == "" && slices.Contains(importer.Extensions(), strings.ToLower(filepath.Ext(file))) {
			return importer
		}
	}
	return nil
}

// loadImported makes g of a file in another notation. Its start rules are named
// as that file names them.
func (g *Grammar) loadImported(importer importers.Importer, content []byte) error {
	result, err := importer.Import([]importers.File{{Name: g.Path, Content: content}}, importers.Options{Starts: g.Options.Starts})
	if err != nil {
		return err
	}
	g.Imported, g.Options.Starts = &result, slices.Clone(g.Options.Starts)
	for i, start := range g.Options.Starts {
		g.Options.Starts[i] = cmp.Or(result.Rules[start], start)
	}
	// Positions in the grammar count in what "neztrans import" prints.
	g.Grammar, err = nezir.Load(g.Path+" (imported)", result.Text, g.Options.Starts...)
	return err
}
