package code

import "slices"

// maxHeight is how deep statements may come to nest for the sake of removing a block.
const maxHeight = 7

// nestBlocks replaces blocks by nested tests, where that copies no code.
func nestBlocks(list []Stmt) []Stmt {
	var out []Stmt
	for _, s := range list {
		mapLists(s, nestBlocks)
		if block, ok := s.(*Block); ok {
			block.Body = tidy(block.Body)
			nested, ok := withoutBreaks(block.Body, Break{block.Name})
			if ok && height(nested) <= max(maxHeight, height(block.Body)+1) {
				out = append(out, nested...)
				continue
			}
		}
		out = append(out, s)
	}
	return out
}

// withoutBreaks returns a copy of a list that ends where the list would leave. What
// follows a test that may leave moves into the one branch of it that carries on.
func withoutBreaks(list []Stmt, leave Break) ([]Stmt, bool) {
	i := slices.IndexFunc(list, func(s Stmt) bool { return Holds([]Stmt{s}, leave) })
	switch {
	case i < 0:
		return list, true
	case list[i] == leave:
		return list[:i:i], true
	}
	before, rest := list[:i:i], list[i+1:]
	if inner := nameOf(list[i]); inner != nil {
		return append(before, replaced(list[i:i+1], leave, Break{inner})...), len(rest) == 0
	}
	test, moved := shallowCopy(list[i]), false
	for _, branch := range lists(test) {
		if len(rest) > 0 && Completes(*branch) {
			if moved {
				return nil, false
			}
			*branch, moved = slices.Concat(*branch, rest), true
		}
		var ok bool
		if *branch, ok = withoutBreaks(*branch, leave); !ok {
			return nil, false
		}
	}
	return append(before, test), true
}

// height returns how deep statements nest in a list. An "else if" adds nothing.
func height(list []Stmt) int {
	most := 0
	for _, s := range list {
		if test, ok := s.(*If); ok && test.ElseIf() != nil {
			most = max(most, 1+height(test.Then), height(test.Else))
			continue
		}
		for _, inner := range lists(s) {
			most = max(most, 1+height(*inner))
		}
	}
	return most
}
