package nezir

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
)

const (
	maxSource  = 2 << 20       // the size of a grammar as UTF-8, with all that it imports
	maxContent = 4 * maxSource // a UTF-16 CRLF is one byte of that
)

// Load reads and checks a grammar. The file's name is used in diagnostics, and
// its content may be UTF-8 or UTF-16, with any line ends. It reads no other file,
// so an import is an error; see [LoadFS].
//
// An undefined rule is an error if one of starts can reach it, or with no
// starts, if the first rule can. What is wrong in the grammar is returned as
// [Diagnostics].
func Load(file string, content []byte, starts ...string) (*Grammar, error) {
	return newLoader(nil).load(file, content, starts)
}

// LoadFS is like [Load], but reads the file, and those that it imports, from fsys.
func LoadFS(fsys fs.FS, file string, starts ...string) (*Grammar, error) {
	content, err := readMain(fsys, file)
	if err != nil {
		return nil, err
	}
	return newLoader(fsys).load(file, content, starts)
}

func readMain(fsys fs.FS, file string) ([]byte, error) {
	if fsys == nil {
		return nil, errors.New("nezir needs a file system to read from")
	}
	return readFile(fsys, file)
}

func (l *loader) load(file string, content []byte, starts []string) (*Grammar, error) {
	g, err := l.assemble(file, content, starts)
	if err != nil {
		return nil, err
	}
	if err := g.failure(g.problems); err != nil {
		return nil, err
	}
	return g, nil
}

// assemble is load, except that it returns a grammar with errors among its problems.
func (l *loader) assemble(file string, content []byte, starts []string) (*Grammar, error) {
	main, _, err := l.read(file, content, -1)
	if err != nil {
		return nil, err
	}
	g := l.link(main)
	found := l.problems
	if len(g.Rules) == 0 && !found.hasError() {
		found.add(0, Error, "no-rules", "the grammar has no rules; a rule is written Name = expression")
	}
	for _, r := range g.Rules {
		found = append(found, loopLeftRecursion(r)...)
	}
	found = append(found, leftRecursions(analyse(g.Rules))...)
	roots, err := g.startRules(starts)
	g.problems = append(found, g.undefinedRules(roots, true)...)
	if g.problems.hasError() {
		return g, nil
	}
	if err != nil {
		return nil, err
	}
	g.problems = append(g.problems, g.unusedRules(roots)...)
	return g, nil
}

// decode returns a file's content as UTF-8 with LF line ends.
func decode(file string, content []byte) (text []byte, err error) {
	if len(content) <= maxContent {
		text, err = source.GrammarText(content)
	}
	if err != nil {
		return nil, refusal(file, "encoding", err.Error())
	}
	if len(content) > maxContent || len(text) > maxSource {
		return nil, refusal(file, "limit", fmt.Sprintf("the grammar is larger than the limit of %d MiB", maxSource>>20))
	}
	return text, nil
}

// refusal is an error about a file as a whole.
func refusal(file, code, message string) Diagnostics {
	return Diagnostics{{File: file, Line: 1, Column: 1, Severity: Error, Code: code, Message: message}}
}

var errEmptyGrammar = errors.New("the grammar is empty; make one with nezir.Load")

func (g *Grammar) isEmpty() bool { return g == nil || len(g.Rules) == 0 || len(g.regions) == 0 }

// Warnings returns what is suspect in the grammar. Each call looks afresh, which
// can take longer than Load did.
func (g *Grammar) Warnings() Diagnostics {
	if g.isEmpty() {
		return nil
	}
	return g.diagnose(slices.Concat(g.problems, g.lint()), Warning)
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
