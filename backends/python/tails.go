package python

import (
	"slices"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
)

// maxTail is the most statements that are copied to each break of a block.
const maxTail = 4

// copyTails removes each block that only a few plain statements and a jump follow, by
// putting those in place of its breaks. That saves a loop, and often a flag.
func copyTails(list []code.Stmt) []code.Stmt {
	for i, s := range slices.Backward(list) {
		block, isBlock := s.(*code.Block)
		tail := list[i+1:]
		if !isBlock || len(tail) > maxTail || code.Completes(tail) || slices.ContainsFunc(tail, isCompound) {
			continue
		}
		body := substitute(block.Body, code.Break{Name: block.Name}, tail)
		if !code.Completes(body) {
			tail = nil
		}
		return copyTails(slices.Concat(list[:i], body, tail))
	}
	return mapInside(list, copyTails)
}

func isCompound(s code.Stmt) bool {
	switch s.(type) {
	case *code.If, *code.Switch, *code.Block, *code.Loop:
		return true
	}
	return false
}

// substitute returns a copy of a list with a tail in place of a jump.
func substitute(list []code.Stmt, jump code.Stmt, tail []code.Stmt) []code.Stmt {
	list = mapInside(list, func(inner []code.Stmt) []code.Stmt { return substitute(inner, jump, tail) })
	if i := slices.Index(list, jump); i >= 0 {
		return slices.Concat(list[:i], tail)
	}
	return list
}

// mapInside returns a copy of a list, with the lists directly inside its statements rewritten.
func mapInside(list []code.Stmt, rewrite func([]code.Stmt) []code.Stmt) []code.Stmt {
	list = slices.Clone(list)
	for i, s := range list {
		switch s := s.(type) {
		case *code.If:
			list[i] = &code.If{Cond: s.Cond, Then: rewrite(s.Then), Else: rewrite(s.Else)}
		case *code.Switch:
			cases := slices.Clone(s.Cases)
			for j := range cases {
				cases[j].Body = rewrite(cases[j].Body)
			}
			list[i] = &code.Switch{MayEnd: s.MayEnd, Cases: cases, Default: rewrite(s.Default)}
		case *code.Block:
			list[i] = &code.Block{Name: s.Name, Body: rewrite(s.Body)}
		case *code.Loop:
			list[i] = &code.Loop{Name: s.Name, Cond: s.Cond, Count: s.Count, Body: rewrite(s.Body)}
		}
	}
	return list
}
