// Package peggy imports the grammars of Peggy and PEG.js.
//
// The result matches what the grammar would without its JavaScript. Its tree is
// guessed from labels and from the shapes of actions.
package peggy

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/internal/nez"
)

// Importer is the notation "peggy".
type Importer struct{}

// Name returns "peggy".
func (Importer) Name() string { return "peggy" }

// Extensions returns ".pegjs", ".peggy".
func (Importer) Extensions() []string { return []string{".pegjs", ".peggy"} }

// Import translates the files.
func (Importer) Import(files []importers.File, o importers.Options) (importers.Result, error) {
	src, err := nez.Read(files)
	if err != nil {
		return importers.Result{}, err
	}
	g := parse(src)
	if err := src.Err(); err != nil {
		return importers.Result{}, err
	}
	g.names = nez.NewNames(g.ruleNames())
	if g.resolve(); src.Err() != nil {
		return g.names.Result(), src.Err()
	}
	starts, err := g.lookUp(o.Starts, "to start from")
	if err != nil {
		return g.names.Result(), err
	}
	if len(starts) == 0 {
		starts = g.rules[:1]
	}
	leaves, err := g.lookUp(o.Leaves, "to make a leaf")
	if err != nil {
		return g.names.Result(), err
	}
	for _, r := range leaves {
		r.body = unary(opText, r.body.at, r.body)
	}
	g.checkProgress()
	stubs := g.checkCode(o.StubPredicates)
	g.joinSurrogatePairs()
	g.warnOfSplitPairs(starts)
	g.spellTerminals()
	if err := src.Err(); err != nil {
		return g.names.Result(), err
	}

	out := nez.Grammar{Names: g.names, Header: g.header, Rules: translate(g, starts), Footer: g.footer, Stubs: stubs}
	result, err := src.Finish(out, g.names.Of(starts[0].name))
	if slices.ContainsFunc(g.blocks, func(c *code) bool { return len(c.tokens) > 0 }) {
		result.Notes = append(result.Notes, "The JavaScript is left out; the tree follows the labels and the shapes of the actions.")
	}
	return result, err
}

// lookUp returns the rules that an option names.
func (g *grammar) lookUp(names []string, purpose string) ([]*rule, error) {
	rules := make([]*rule, len(names))
	for i, name := range names {
		if rules[i] = g.byName[name]; rules[i] == nil {
			return nil, fmt.Errorf("%s has no rule %q %s%s", g.src.Files[0].Name, name, purpose, nez.Suggest(name, g.ruleNames()))
		}
	}
	return rules, nil
}
