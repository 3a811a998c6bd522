package rats

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A call that fails costs several times as much as a test of one byte, so a long choice
// tests first. The module does not say which bytes pass: the parser finds that out by
// running the production, and so the test follows an edit.

const (
	minTestedChoice = 4    // the number of alternatives from which a choice tests
	maxFirstSets    = 1000 // one Java method lists them all
)

// A firstSet is the Java constant that stands for the first bytes of a production.
type firstSet struct{ Name, Production string }

// firstSets holds those of a module.
type firstSets struct {
	all   []firstSet
	names map[*production]string
	scope *emit.Scope
}

// testFirstByte appends a test for the first byte of e, if e starts with a call whose
// result depends on the input alone.
func (s *sequence) testFirstByte(e *nezir.Expr) {
	wrappers := []nezir.Op{
		nezir.OpSeq, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpResolve, nezir.OpGrow, nezir.OpDrop, nezir.OpName, nezir.OpToken,
	}
	for slices.Contains(wrappers, e.Op) {
		e = e.Sub[0]
	}
	calls := e.Op == nezir.OpCaseless || e.Op == nezir.OpCall && !isSmallClass(e.Rule.Body)
	sets := &s.m.firstSets
	if !calls || e.Nullable || emit.TouchesSymbols(e) || e.First.Len() >= 128 || len(sets.all) == maxFirstSets {
		return
	}
	p := s.m.lift(s.p, nil, e)
	if sets.names[p] == "" {
		sets.names[p] = sets.scope.Claim(strings.ToUpper(p.name) + "_FIRST")
		sets.all = append(sets.all, firstSet{sets.names[p], p.name})
		p.public, s.m.uses["first"] = true, true
	}
	s.predicate("nextIn(" + sets.names[p] + ", yyStart)")
}
