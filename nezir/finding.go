package nezir

import (
	"io/fs"
	"slices"
	"sync"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
)

// A Finding is a diagnostic that can work out its fixes. Unlike a Diagnostic,
// which is plain data, it keeps its whole grammar in memory.
type Finding struct {
	Diagnostic
	fixes func() []Fix // may be nil
}

// Fixes returns the ways to mend the grammar that a program can apply, the
// likeliest first. The first call works them out. It is safe for concurrent use.
func (f Finding) Fixes() []Fix {
	if f.fixes == nil {
		return nil
	}
	return f.fixes()
}

// A Fix is a change to the text of a diagnostic's file.
type Fix struct {
	Title   string   // what it does, as in "Change to Number"
	Splices []Splice // in order of position; they do not overlap
}

// A Splice replaces the bytes from Start up to End, which count as
// [Diagnostic.Offset] does.
type Splice struct {
	Start, End int
	Text       string
}

// Check is [LoadFS] and [Grammar.Warnings] for a program that offers fixes. It
// returns the grammar and its warnings, or nil and its errors. The error is for
// what stops the check itself: a file that cannot be read as text, or an unknown start.
func Check(fsys fs.FS, file string, starts ...string) (*Grammar, []Finding, error) {
	content, err := readMain(fsys, file)
	if err != nil {
		return nil, nil, err
	}
	g, err := newLoader(fsys).assemble(file, content, starts)
	if err != nil {
		return nil, nil, err
	}
	if g.problems.hasError() {
		return nil, g.findings(g.problems, Error), nil
	}
	return g, g.findings(slices.Concat(g.problems, g.lint()), Warning), nil
}

func (g *Grammar) findings(ps problems, severity Severity) (found []Finding) {
	finder := &fixFinder{outlines: map[*sourceFile]*syntax.Outline{}}
	for _, p := range g.shown(ps, severity) {
		f := Finding{Diagnostic: g.diagnostic(p)}
		if file, at := g.regions.locate(p.offset); p.fixer != nil {
			f.fixes = sync.OnceValue(func() []Fix { return finder.find(p.fixer, file, at) })
		}
		found = append(found, f)
	}
	return found
}

// maxFixBytes bounds the fixes of one list of findings, since each of them may
// repeat much of the grammar. Once it is spent, the remaining findings get none.
const maxFixBytes = 2 * maxSource

// A fixFinder works out the fixes for one list of findings.
type fixFinder struct {
	mu       sync.Mutex // also guards the state that the fixers of one check share
	outlines map[*sourceFile]*syntax.Outline
	bytes    int
}

func (f *fixFinder) find(fixer syntax.Fixer, file *sourceFile, at int) (fixes []Fix) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.bytes > maxFixBytes {
		return nil
	}
	if f.outlines[file] == nil {
		f.outlines[file] = syntax.NewOutline(string(file.text))
	}
	for _, found := range fixer(syntax.Site{Outline: f.outlines[file], At: at}) {
		fix := Fix{Title: source.Printable(found.Title)}
		for _, s := range found.Splices {
			const overhead = 32
			f.bytes += overhead + len(s.Text)
			fix.Splices = append(fix.Splices, Splice(s))
		}
		fixes = append(fixes, fix)
	}
	return fixes
}
