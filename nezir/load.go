package nezir

import (
	"errors"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir/internal/syntax"
)

// maxSource bounds the size of a grammar, as UTF-8.
const maxSource = 2 << 20

// Load reads and checks a grammar. The file's name is used in diagnostics, and
// its content may be UTF-8 or UTF-16, with any line ends.
//
// An undefined rule is an error if one of starts can reach it, or with no
// starts, if the first rule can. What is wrong in the grammar is returned as
// [Diagnostics].
func Load(file string, content []byte, starts ...string) (*Grammar, error) {
	g, parsed, found, err := read(file, content)
	if err != nil {
		return nil, err
	}
	found = append(found, build(g, parsed)...)
	if len(g.Rules) == 0 && g.failure(found) == nil {
		found.add(0, Error, "no-rules", "the grammar has no rules; a rule is written Name = expression")
	}
	found = append(found, leftRecursions(analyse(g.Rules))...)
	roots, err := g.startRules(starts)
	found = append(found, g.undefinedRules(roots, true)...)
	if failure := g.failure(found); failure != nil {
		return nil, failure
	}
	if err != nil {
		return nil, err
	}
	g.warnings = append(found, g.unusedRules(roots)...)
	return g, nil
}

// read decodes and parses a file into a Grammar that has no rules yet.
func read(file string, content []byte) (*Grammar, *syntax.File, problems, error) {
	g := &Grammar{File: file, byName: map[string]*Rule{}}
	var found problems
	var err error
	const widest = 4 // a UTF-16 CRLF is one byte of Source
	if len(content) <= widest*maxSource {
		g.Source, err = source.GrammarText(content)
	}
	if err != nil {
		return nil, nil, nil, refusal(file, "encoding", err.Error())
	}
	if len(content) > widest*maxSource || len(g.Source) > maxSource {
		return nil, nil, nil, refusal(file, "limit", fmt.Sprintf("the grammar is larger than the limit of %d MiB", maxSource>>20))
	}
	parsed, mistakes := syntax.Parse(string(g.Source))
	found.addSyntax(mistakes...)
	return g, parsed, found, nil
}

// refusal is an error about a file as a whole.
func refusal(file, code, message string) Diagnostics {
	return Diagnostics{{File: file, Line: 1, Column: 1, Severity: Error, Code: code, Message: message}}
}

var errEmptyGrammar = errors.New("the grammar is empty; make one with nezir.Load")

func (g *Grammar) isEmpty() bool { return g == nil || len(g.Rules) == 0 }

// Warnings returns what is suspect in the grammar. Each call looks afresh, which
// can take longer than Load did.
func (g *Grammar) Warnings() Diagnostics {
	if g.isEmpty() {
		return nil
	}
	return g.diagnose(slices.Concat(g.warnings, g.lint()), Warning)
}

// Rule returns the defined rule of that name, or nil. A quoted name is given
// with its quotes.
func (g *Grammar) Rule(name string) *Rule {
	if g.isEmpty() {
		return nil
	}
	if r := g.byName[name]; r != nil && r.Body != nil {
		return r
	}
	return nil
}

// CheckStart returns why the named rule cannot start a parse, or nil: it is
// not defined, or it can reach a rule that is not.
func (g *Grammar) CheckStart(name string) error {
	_, err := g.checkedStarts([]string{name})
	return err
}

func (g *Grammar) checkedStarts(names []string) ([]*Rule, error) {
	if g.isEmpty() {
		return nil, errEmptyGrammar
	}
	roots, err := g.startRules(names)
	if err != nil {
		return nil, err
	}
	return roots, g.failure(g.undefinedRules(roots, false))
}

// startRules looks up start rules, each once. No names mean the first rule.
func (g *Grammar) startRules(names []string) ([]*Rule, error) {
	if len(names) == 0 {
		return slices.Clip(g.Rules[:min(1, len(g.Rules))]), nil
	}
	var roots []*Rule
	seen := map[*Rule]bool{}
	for _, name := range names {
		r := g.Rule(name)
		if r == nil {
			message := fmt.Sprintf("%s has no rule %s%s", g.File, name, newSpeller(g.ruleNames()).suggest(name))
			return nil, errors.New(source.Printable(message))
		}
		if !seen[r] {
			seen[r] = true
			roots = append(roots, r)
		}
	}
	return roots, nil
}

func (g *Grammar) ruleNames() []string {
	names := make([]string, len(g.Rules))
	for i, r := range g.Rules {
		names[i] = r.Name
	}
	return names
}
