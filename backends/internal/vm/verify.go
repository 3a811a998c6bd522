package vm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/tree"
)

// verify checks stored code: every operand names something that exists, and no
// loop can spin where a cancellation would not reach it.
func (p *program) verify() error {
	size := int32(len(p.code))
	outside := func(pc int32) bool { return pc >= size }
	astray := func(e entry) bool { return outside(e.pc) }
	switch {
	case size == 0 || p.code[0] != instr{} || len(p.starts) == 0 || len(p.names) == 0 || len(p.names) > tree.MaxNames:
		return errors.New("a program is incomplete")
	case slices.ContainsFunc(p.starts, astray) || slices.ContainsFunc(p.rules, astray),
		slices.ContainsFunc(p.jumps, func(t jumpTable) bool { return slices.ContainsFunc(t[:], outside) }):
		return errors.New("a jump leaves the code")
	}
	for pc := range p.code {
		if in := &p.code[pc]; in.Op >= opExpect || outside(in.Next) || outside(in.Alt) || !p.validOperands(in) {
			return fmt.Errorf("instruction %d is not valid", pc)
		}
	}
	if p.spins() {
		return errors.New("the code loops without consuming")
	}
	return nil
}

func (p *program) validOperands(in *instr) bool {
	within := func(o operand, index int32, size int) bool { return !in.has(o) || int(index) < size }
	return (in.has(hasNext) || in.Next == 0) && (in.has(hasAlt) || in.Alt == 0) &&
		within(hasSet, in.X, len(p.sets)) && within(hasJumps, in.Y, len(p.jumps)) &&
		within(hasTable, in.X, len(p.tables)) && within(hasText, in.Y, len(p.texts)) &&
		within(hasNumber, in.X, min(p.memos, 1<<ruleBits)) && int(max(in.Tag, in.Label)) < len(p.names) &&
		(!in.has(hasWord) || in.B >= 1 && in.B <= wordSize) &&
		(in.Op != opLeaf && in.Op != opNode || in.B == kindNode || in.B == kindLink) &&
		(!in.has(hasNumber) || in.B == 0 || in.B == 1 && p.keyed)
}

// spins reports whether some cycle of instructions neither advances nor polls.
func (p *program) spins() bool {
	idle := func(in *instr, visit func(pc int32)) {
		p.targets(in, func(pc *int32) {
			if !in.has(polls) && (pc != &in.Next || !in.has(advances)) {
				visit(*pc)
			}
		})
	}
	// Peel off the instructions that nothing leads to; a cycle is what remains.
	sources := make([]int, len(p.code))
	for pc := range p.code {
		idle(&p.code[pc], func(target int32) { sources[target]++ })
	}
	var peeled []int32
	for pc, n := range sources {
		if n == 0 {
			peeled = append(peeled, int32(pc))
		}
	}
	for i := 0; i < len(peeled); i++ {
		idle(&p.code[peeled[i]], func(target int32) {
			if sources[target]--; sources[target] == 0 {
				peeled = append(peeled, target)
			}
		})
	}
	return len(peeled) < len(p.code)
}
