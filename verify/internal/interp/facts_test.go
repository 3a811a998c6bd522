package interp

import (
	"fmt"
	"slices"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func TestFactsHold(t *testing.T) {
	eachSample(t, 500, func(s sample) error {
		return s.eachProgram(func(p *nezir.Program) error {
			for _, c := range s.cases {
				if err := auditFacts(p.Starts[0].Rule, c.input); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// auditFacts checks the facts of every expression that a run tries.
func auditFacts(rule *nezir.Rule, input []byte) (err error) {
	m := newMatcher(input, Config{})
	m.audit = func(e *nezir.Expr, from state, got outcome) {
		if fact := brokenFact(e, input, from, got); fact != "" && err == nil {
			err = fmt.Errorf("on %q at %d: %s is wrong for operator %d at offset %d", input, from.pos, fact, e.Op, e.Offset)
		}
	}
	m.match(rule.Body, state{})
	return err
}

// brokenFact names a fact of e that an outcome refutes, if there is one.
func brokenFact(e *nezir.Expr, input []byte, from state, got outcome) string {
	next := func(set nezir.ByteSet) bool { return from.pos < len(input) && set.Has(input[from.pos]) }
	pure := got.ok && len(got.edits) == 0 && got.symbols == from.symbols
	var kinds nezir.Edits
	for _, edit := range got.edits {
		kinds |= edit.kind
	}
	switch {
	case e.Infallible && !got.ok:
		return "Infallible"
	case next(e.Single) && (!pure || got.end != from.pos+1):
		return "Single"
	case next(e.Skip) && (!pure || got.end != from.pos):
		return "Skip"
	case !readsHold(e, input, from, got):
		return "Reads"
	case !got.ok:
		return ""
	case got.end == from.pos && !e.Nullable:
		return "Nullable"
	case got.end == from.pos && next(e.EmptyOn.Complement()):
		return "EmptyOn"
	case got.end > from.pos && !next(e.First):
		return "First"
	case kinds&^e.Edits != 0:
		return "Edits"
	case len(got.edits) > 1 && !e.ManyEdits:
		return "ManyEdits"
	case e.SureNode && kinds&nezir.EditsOfTrees == 0:
		return "SureNode"
	case slices.ContainsFunc(pushed(from, got), func(s symbol) bool { return !e.Writes.Has(s.table) }):
		return "Writes"
	}
	return ""
}

// readsHold runs e again without the symbols that it should not depend on.
func readsHold(e *nezir.Expr, input []byte, from state, got outcome) bool {
	var keep func(*symbol) *symbol
	keep = func(s *symbol) *symbol {
		if s == nil {
			return nil
		}
		if !e.Reads.Has(s.table) {
			return keep(s.below)
		}
		return &symbol{s.table, s.text, s.hides, keep(s.below)}
	}
	if from.symbols == nil {
		return true
	}
	bare := state{pos: from.pos, symbols: keep(from.symbols)}
	again := newMatcher(input, Config{}).match(e, bare)
	return again.ok == got.ok && again.end == got.end && slices.Equal(pushed(bare, again), pushed(from, got)) &&
		fmt.Sprint(again.edits) == fmt.Sprint(got.edits)
}

// pushed lists the symbols that an outcome added.
func pushed(from state, got outcome) []symbol {
	var added []symbol
	for s := got.symbols; got.ok && s != from.symbols; s = s.below {
		added = append(added, symbol{table: s.table, text: s.text})
	}
	return added
}
