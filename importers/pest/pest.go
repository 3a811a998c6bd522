// Package pest imports grammars of the Rust parser generator pest. The result accepts
// what pest accepts, and its tree is pest's pairs under a root with no tag.
package pest

import (
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/internal/nez"
)

// Importer is the notation "pest".
type Importer struct{}

// Name returns "pest".
func (Importer) Name() string { return "pest" }

// Extensions returns ".pest".
func (Importer) Extensions() []string { return []string{".pest"} }

// Import translates the files.
func (Importer) Import(files []importers.File, o importers.Options) (importers.Result, error) {
	source, err := nez.Read(files)
	if err != nil {
		return importers.Result{}, err
	}
	g := &grammar{Source: source, extras: o.GrammarExtras, byName: map[string]*rule{}}
	for i, file := range source.Files {
		g.read(file, files[i].Content)
	}
	if len(g.rules) == 0 && g.Err() == nil {
		g.Error(source.Files[0].At(0), "syntax", "the grammar has no rules")
	}
	if err := g.Err(); err != nil {
		return importers.Result{}, err
	}
	names := nez.NewNames(g.ruleNames())
	g.resolve()
	starts := g.starts(o.Starts)
	if err := g.Err(); err != nil {
		return names.Result(), err
	}
	for _, r := range g.rules {
		g.rewriteLists(r)
	}
	g.findModes(starts)
	g.checkPositions()
	g.nestStack()
	g.placeLabels()
	return g.Finish(g.write(names), names.Of(starts[0].name))
}
