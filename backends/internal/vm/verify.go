package vm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/tree"
)

// verify checks stored code: every operand names something that exists, no loop
// can spin where a cancellation would not reach it, and the stack is used in
// order. No instruction may have one of the forbidden marks.
func (p *program) verify(forbidden operand) error {
	size := int32(len(p.code))
	outside := func(pc int32) bool { return pc >= size }
	entryOutside := func(e entry) bool { return outside(e.pc) }
	runOutside := func(run jumpRun) bool { return outside(run.pc) }
	switch {
	case size == 0 || p.code[0] != instr{} || len(p.starts) == 0 || len(p.names) == 0 || len(p.names) > tree.MaxNames,
		p.explains && len(p.items) == 0:
		return errors.New("a program is incomplete")
	case slices.ContainsFunc(p.starts, entryOutside) || slices.ContainsFunc(p.rules, entryOutside),
		slices.ContainsFunc(p.jumps, func(t jumpTable) bool { return slices.ContainsFunc(t, runOutside) }):
		return errors.New("a jump leaves the code")
	}
	for pc := range p.code {
		in := &p.code[pc]
		if in.Op >= numOpcodes || outside(in.Next) || outside(in.Alt) || !p.validOperands(in) || in.has(forbidden) {
			return fmt.Errorf("instruction %d is not valid", pc)
		}
	}
	graph := *p
	graph.jumps = p.distinctTargets()
	if graph.hasIdleLoop() {
		return errors.New("the code loops without consuming")
	}
	return graph.verifyStack()
}

// distinctTargets returns each jump table with only the first run for each target.
// That is all that the checks of control flow need, and far less to go through.
func (p *program) distinctTargets() []jumpTable {
	tables := make([]jumpTable, len(p.jumps))
	seenIn := make([]int32, len(p.code)) // the latest table that led there, from 1
	var runs jumpTable
	for i, t := range p.jumps {
		runs = runs[:0]
		for _, run := range t {
			if seenIn[run.pc] != int32(i+1) {
				seenIn[run.pc], runs = int32(i+1), append(runs, run)
			}
		}
		tables[i] = slices.Clone(runs)
	}
	return tables
}

func (p *program) validOperands(in *instr) bool {
	within := func(o operand, index int32, size int) bool { return !in.has(o) || int(index) < size }
	return (in.has(hasNext) || in.Next == 0) && (in.has(hasAlt) || in.Alt == 0) &&
		within(hasSet, in.X, len(p.sets)) && within(hasClass, in.X, len(p.classes)) && within(hasJumps, in.Y, len(p.jumps)) &&
		within(hasTable, in.X, len(p.tables)) && within(hasText, in.Y, len(p.texts)) &&
		within(hasItem, in.X, len(p.items)) && (in.Op != opExpect || in.B != expectsSymbol || int(in.Y) < len(p.tables)) &&
		within(hasMemo, in.X, min(p.memos, 1<<ruleBits)) && int(max(in.Tag, in.Label)) < len(p.names) &&
		(!in.has(hasWord) || in.B >= 1 && in.B <= wordSize) &&
		(in.Op != opLeaf && in.Op != opNode || in.B == kindNode || in.B == kindLink) &&
		(in.Op != opMarks || in.B >= 1) &&
		(!in.has(hasMemo) || in.B == 0 || in.B == 1 && p.keyed)
}

// hasIdleLoop reports whether some cycle of instructions neither advances nor polls.
func (p *program) hasIdleLoop() bool {
	idle := func(in *instr, visit func(pc int32)) {
		p.targets(in, func(pc *int32) {
			if !in.has(polls) && (pc != &in.Next || !in.has(advances)) {
				visit(*pc)
			}
		})
	}
	// Sort the instructions topologically. Those of a cycle are left over.
	sources := make([]int32, len(p.code))
	for pc := range p.code {
		idle(&p.code[pc], func(target int32) { sources[target]++ })
	}
	sorted := make([]int32, 0, len(p.code))
	for pc, n := range sources {
		if n == 0 {
			sorted = append(sorted, int32(pc))
		}
	}
	for i := 0; i < len(sorted); i++ {
		idle(&p.code[sorted[i]], func(target int32) {
			sources[target]--
			if sources[target] == 0 {
				sorted = append(sorted, target)
			}
		})
	}
	return len(sorted) < len(p.code)
}
