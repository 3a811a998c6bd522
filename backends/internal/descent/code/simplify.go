package code

import (
	"slices"
	"strconv"
)

// Simplify returns the body of a function as a person would write it: with early
// returns, and with if and else in place of most blocks. It leaves no dead code, no
// unread local and no block that nothing breaks, since compilers complain of them.
func Simplify(body []Stmt) []Stmt {
	// A return or a loop's own jump reads better than nesting, and nesting better
	// than a jump out of a block further away.
	body = threader{}.list(tidy(body), nil)
	body = nestBlocks(tidy(body))
	body = threader{intoBlocks: true}.list(tidy(body), nil)
	body = tidy(nestBlocks(tidy(body)))
	body = tidy(threader{}.list(body, nil))
	// With a Let gone, tidy may remove the last statement that reads another local.
	for dropUnread(&body) {
		body = tidy(body)
	}
	numberNames(body)
	return body
}

// mapLists applies a rewrite to each list directly inside s.
func mapLists(s Stmt, rewrite func([]Stmt) []Stmt) {
	for _, inner := range lists(s) {
		*inner = rewrite(*inner)
	}
}

// tidy makes the simplifications that need no context.
func tidy(list []Stmt) []Stmt {
	var out []Stmt
	for _, s := range list {
		mapLists(s, tidy)
		for _, s := range tidyOne(s) {
			out = append(dropOverwritten(out, s), s)
		}
		if !Completes(out) {
			break
		}
	}
	return out
}

func tidyOne(s Stmt) []Stmt {
	switch s := s.(type) {
	case *Hole:
		return s.Body
	case *Block:
		if !Holds(s.Body, Break{s.Name}) {
			return s.Body
		}
	case *If:
		return tidyIf(s)
	case *Switch:
		if !slices.ContainsFunc(lists(s), func(branch *[]Stmt) bool { return len(*branch) > 0 }) {
			return nil
		}
	case *Loop:
		if len(s.Body) == 0 || s.Cond != nil || s.Count != nil {
			break
		}
		if test, ok := s.Body[0].(*If); ok && len(test.Else) == 0 && slices.Equal(test.Then, []Stmt{Break{s.Name}}) {
			s.Cond, s.Body = Negate(test.Cond), s.Body[1:]
		}
	}
	return []Stmt{s}
}

func tidyIf(s *If) []Stmt {
	switch {
	case s.Cond == Bool(true):
		return s.Then
	case s.Cond == Bool(false), len(s.Then)+len(s.Else) == 0:
		return s.Else
	}
	if len(s.Then) == 0 || onlyJumps(s.Else) && !onlyJumps(s.Then) {
		s.Cond, s.Then, s.Else = Negate(s.Cond), s.Else, s.Then
	}
	var after []Stmt
	if !Completes(s.Then) {
		after, s.Else = s.Else, nil
	}
	if inner, ok := s.Then[0].(*If); ok && len(s.Then) == 1 && len(s.Else)+len(inner.Else) == 0 {
		s.Cond, s.Then = Both(s.Cond, inner.Cond), inner.Then
	}
	return append([]Stmt{s}, after...)
}

func onlyJumps(list []Stmt) bool { return len(list) == 1 && isJump(list[0]) }

func isJump(s Stmt) bool {
	switch s := s.(type) {
	case Break, Continue:
		return true
	case Return:
		return s.Value == Pos || s.Value == Fail
	}
	return false
}

// dropOverwritten removes the last statements of a list while they only give Pos a
// value that next does not read.
func dropOverwritten(list []Stmt, next Stmt) []Stmt {
	set, _ := next.(Set)
	if _, restores := set.Value.(*Local); next != (Return{Fail}) && (!restores || set.Var != Pos) {
		return list
	}
	for ; len(list) > 0; list = list[:len(list)-1] {
		last, _ := list[len(list)-1].(Set)
		_, restores := last.Value.(*Local)
		if _, advances := list[len(list)-1].(Advance); !advances && (!restores || last.Var != Pos) {
			break
		}
	}
	return list
}

// A threader sends each jump straight to where it ends up.
type threader struct {
	intoBlocks bool // a Break of a Block may stand in for one of an inner Block
	loops      []*Name
}

// list threads statements whose end is as good as the jump next, if that is not nil.
func (t threader) list(list []Stmt, next Stmt) []Stmt {
	if n := len(list); n > 0 && next != nil && list[n-1] == next {
		list = list[:n-1]
	}
	var out []Stmt
	for i, s := range list {
		follow := next
		if i+1 < len(list) {
			if follow = list[i+1]; !isJump(follow) {
				follow = nil
			}
		}
		if out = append(out, t.stmt(s, follow)...); follow == (Return{Pos}) {
			out = withTailCall(out)
		}
	}
	return out
}

func (t threader) stmt(s, follow Stmt) []Stmt {
	switch s := s.(type) {
	case *Block:
		leave, leaves := follow.(Break)
		if follow != nil && (!leaves || t.intoBlocks || slices.Contains(t.loops, leave.Name)) {
			return t.list(replaced(s.Body, Break{s.Name}, follow), follow)
		}
		follow = Break{s.Name}
	case *Loop:
		t.loops, follow = append(slices.Clip(t.loops), s.Name), Continue{s.Name}
	}
	mapLists(s, func(inner []Stmt) []Stmt { return t.list(inner, follow) })
	return []Stmt{s}
}

// withTailCall is for a list after which Pos is returned. If it ends in a call, and
// perhaps a return of its failure, then the call's result is returned.
func withTailCall(list []Stmt) []Stmt {
	n := len(list)
	if n == 0 {
		return list
	}
	if test, ok := list[n-1].(*If); ok && n > 1 && test.Cond == Apply(Pos, Equal, Fail) && len(test.Else) == 0 &&
		slices.Equal(test.Then, []Stmt{Return{Fail}}) {
		n--
	}
	if set, ok := list[n-1].(Set); ok && set.Var == Pos {
		return append(list[:n-1], Return{set.Value})
	}
	return list
}

// replaced returns a copy of a list with one jump in place of another.
func replaced(list []Stmt, old, jump Stmt) []Stmt {
	list = slices.Clone(list)
	for i, s := range list {
		if s == old {
			list[i] = jump
		} else if Holds(list[i:i+1], old) {
			list[i] = shallowCopy(s)
			mapLists(list[i], func(inner []Stmt) []Stmt { return replaced(inner, old, jump) })
		}
	}
	return list
}

func shallowCopy(s Stmt) Stmt {
	switch s := s.(type) {
	case *If:
		return new(*s)
	case *Switch:
		return &Switch{s.MayEnd, slices.Clone(s.Cases), s.Default}
	case *Block:
		return new(*s)
	case *Loop:
		return new(*s)
	}
	return s
}

// dropUnread removes each Let whose local is not read, and reports whether there was one.
// No such value has a side effect.
func dropUnread(body *[]Stmt) (dropped bool) {
	read := map[Expr]bool{}
	WalkExprs(*body, func(e Expr) { read[e] = true })
	var drop func([]Stmt) []Stmt
	drop = func(list []Stmt) []Stmt {
		return slices.DeleteFunc(list, func(s Stmt) bool {
			mapLists(s, drop)
			let, ok := s.(Let)
			unread := ok && !read[let.Local]
			dropped = dropped || unread
			return unread
		})
	}
	*body = drop(*body)
	return dropped
}

// numberNames makes the names of blocks and loops unique.
func numberNames(body []Stmt) {
	uses := map[string]int{}
	Walk(body, func(s Stmt) {
		if name := nameOf(s); name != nil {
			if uses[name.Text]++; uses[name.Text] > 1 {
				name.Text += strconv.Itoa(uses[name.Text])
			}
		}
	})
}

func nameOf(s Stmt) *Name {
	switch s := s.(type) {
	case *Block:
		return s.Name
	case *Loop:
		return s.Name
	}
	return nil
}
