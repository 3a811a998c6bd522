package abnf

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

// This file runs the grammar as what it is, context-free. A state is a stack of
// what is still to be matched, and reading a symbol leads to a set of stacks, its
// partial derivatives. Equal terms, stacks and sets are one object each.

// A term is an expression as a language, wherever it stands.
type term struct {
	id       int
	op       abnf.Op // Seq, Choice, Repeat, Call, or Range for one symbol
	items    []*term
	min, max int
	callee   *rule
	nullable bool
	first    symbols
	// A marker is an empty Seq that records a level of recursion on a stack.
	marker bool
}

// A stack is terms to be matched in turn.
type stack struct {
	id       int
	top      *term // nil in the empty stack
	rest     *stack
	nullable bool
	first    symbols
	// overflows is set if it holds some marker twice. Proofs stop there, so the
	// stacks that they meet are finite in number.
	overflows bool
}

// A stackSet matches what any of its stacks does.
type stackSet struct {
	stacks    []*stack // by id
	nullable  bool
	first     symbols
	overflows bool
	next      map[int]*stackSet
}

type language struct {
	alphabet alphabet
	empty    *stack
	none     *stackSet
	work     int // steps so far, a measure of time that is the same on every machine
	ceiling  int // work beyond this panics with outOfWork

	terms    map[string]*term
	bodies   map[*rule]*term
	markers  map[any]*term
	stacks   map[[2]int]*stack
	sets     map[string]*stackSet
	derived  map[[2]int][]*stack
	appended map[appendKey]*stackSet
}

// outOfWork ends a search in which one step, such as a derivative, is too large.
// Nothing is remembered before it is complete, so the next search can go on.
type outOfWork struct{}

func (l *language) spend(steps int) {
	if l.work += steps; l.work > l.ceiling {
		panic(outOfWork{})
	}
}

type appendKey struct {
	set    *stackSet
	suffix *stack
}

func newLanguage(rules []*rule) *language {
	l := &language{
		alphabet: newAlphabet(rules), empty: &stack{nullable: true}, ceiling: math.MaxInt,
		terms: map[string]*term{}, bodies: map[*rule]*term{}, markers: map[any]*term{}, stacks: map[[2]int]*stack{},
		sets: map[string]*stackSet{}, derived: map[[2]int][]*stack{}, appended: map[appendKey]*stackSet{},
	}
	l.none = l.set()

	// A call's facts come first, since its rule may hold it. Without left
	// recursion, the calls that decide what a rule starts with form no cycle.
	nullable := spread(rules, isNullable)
	calls := map[*rule]*term{}
	var first func(n *node) symbols
	call := func(r *rule) *term {
		if calls[r] == nil {
			t := &term{op: abnf.Call, callee: r, nullable: nullable[r], first: first(r.body)}
			calls[r] = l.intern(fmt.Sprint("call ", len(calls)), t)
		}
		return calls[r]
	}
	first = func(n *node) (set symbols) {
		switch {
		case n.callee != nil:
			return call(n.callee).first
		case n.leaf != nil:
			return l.alphabet.symbols(positions(n.leaf)[0])
		}
		for _, item := range n.items {
			if set = set.union(first(item)); n.op == abnf.Seq && !isNullable(item, nullable) {
				break
			}
		}
		return set
	}
	var convert func(n *node) *term
	convert = func(n *node) *term {
		var items []*term
		for _, item := range n.items {
			items = append(items, convert(item))
		}
		switch {
		case n.callee != nil:
			n.term = call(n.callee)
		case n.leaf != nil:
			for _, spans := range positions(n.leaf) {
				items = append(items, l.symbol(l.alphabet.symbols(spans)))
			}
			n.term = l.group(abnf.Seq, items...)
		case n.op == abnf.Repeat:
			n.term = l.repeat(items[0], n.min, n.max)
		default:
			n.term = l.group(n.op, items...)
		}
		return n.term
	}
	for _, r := range rules {
		l.bodies[r] = convert(r.body)
	}
	l.work = 0
	return l
}

func (l *language) intern(key string, t *term) *term {
	l.spend(10)
	if l.terms[key] == nil {
		t.id = len(l.terms) + 1
		l.terms[key] = t
	}
	return l.terms[key]
}

func (l *language) symbol(set symbols) *term {
	return l.intern(fmt.Sprint("symbol ", set), &term{op: abnf.Range, first: set})
}

func (l *language) group(op abnf.Op, items ...*term) *term {
	if len(items) == 1 {
		return items[0]
	}
	t := &term{op: op, items: items, nullable: op == abnf.Seq}
	key := []byte{byte(op)}
	for _, item := range items {
		key = binary.AppendUvarint(key, uint64(item.id))
		if op == abnf.Choice {
			t.first, t.nullable = t.first.union(item.first), t.nullable || item.nullable
		} else if t.nullable {
			t.first, t.nullable = t.first.union(item.first), item.nullable
		}
	}
	if op == abnf.Choice && !slices.ContainsFunc(items, func(item *term) bool { return l.single(item) == nil }) {
		return l.symbol(t.first)
	}
	return l.intern(string(key), t)
}

// single returns the term for one symbol that t is known to equal, or nil.
func (l *language) single(t *term) *term {
	for t != nil && t.op == abnf.Call {
		t = l.bodies[t.callee]
	}
	if t == nil || t.op != abnf.Range {
		return nil
	}
	return t
}

func (l *language) repeat(body *term, least, most int) *term {
	if most == 0 {
		return l.group(abnf.Seq)
	}
	t := &term{op: abnf.Repeat, items: []*term{body}, min: least, max: most, nullable: least == 0 || body.nullable, first: body.first}
	return l.intern(fmt.Sprint("repeat ", body.id, least, most), t)
}

// afterTurns returns what is left of a repetition after some turns.
func (l *language) afterTurns(t *term, turns int) *term {
	least, most := remaining(t.min, t.max, turns)
	if least == t.min && most == t.max {
		return t
	}
	return l.repeat(t.items[0], least, most)
}

func (l *language) marker(of any) *term {
	if l.markers[of] == nil {
		l.markers[of] = l.intern(fmt.Sprint("marker ", len(l.markers)), &term{op: abnf.Seq, nullable: true, marker: true})
	}
	return l.markers[of]
}

// push returns rest with terms on top, the first of them uppermost.
func (l *language) push(rest *stack, terms ...*term) *stack {
	for _, t := range slices.Backward(terms) {
		if t.op == abnf.Seq && len(t.items) == 0 && !t.marker {
			continue
		}
		l.spend(1)
		key := [2]int{t.id, rest.id}
		s := l.stacks[key]
		if s == nil {
			s = &stack{id: len(l.stacks) + 1, top: t, rest: rest, nullable: t.nullable && rest.nullable, first: t.first, overflows: rest.overflows}
			if t.nullable {
				s.first = t.first.union(rest.first)
			}
			for below := rest; t.marker && below.top != nil; below = below.rest {
				s.overflows = s.overflows || below.top == t
			}
			l.stacks[key] = s
		}
		rest = s
	}
	return rest
}

// derive returns what may be left of s once it has read the symbol c.
func (l *language) derive(s *stack, c int) []*stack {
	if !s.first.has(c) {
		return nil
	}
	key := [2]int{s.id, c}
	if l.derived[key] == nil {
		all := l.deriveTerm(nil, s.top, s.rest, c)
		if s.top.nullable {
			all = append(all, l.derive(s.rest, c)...)
		}
		l.derived[key] = l.set(all...).stacks
	}
	return l.derived[key]
}

// deriveTerm adds to all the stacks that are left if t itself reads c.
func (l *language) deriveTerm(all []*stack, t *term, rest *stack, c int) []*stack {
	if !t.first.has(c) {
		return all
	}
	l.spend(1)
	switch t.op {
	case abnf.Choice:
		for _, item := range t.items {
			all = l.deriveTerm(all, item, rest, c)
		}
	case abnf.Seq:
		s := l.push(rest, t.items...)
		for ; s != rest; s = s.rest {
			if all = l.deriveTerm(all, s.top, s.rest, c); !s.top.nullable {
				break
			}
		}
	case abnf.Repeat:
		all = l.deriveTerm(all, t.items[0], l.push(rest, l.afterTurns(t, 1)), c)
	case abnf.Call:
		if t.callee.recursive && rest.top != nil && !rest.top.marker { // a tail call adds no level
			rest = l.push(rest, l.marker(t.callee))
		}
		// A rule's derivatives are found once, however many ways lead to it.
		for _, s := range l.derive(l.push(l.empty, l.bodies[t.callee]), c) {
			all = append(all, l.concat(s, rest))
		}
	default:
		all = append(all, rest)
	}
	return all
}

func (l *language) concat(s, suffix *stack) *stack {
	if s.top == nil {
		return suffix
	}
	return l.push(l.concat(s.rest, suffix), s.top)
}

// set returns the set of the stacks, whose slice it takes over.
func (l *language) set(stacks ...*stack) *stackSet {
	l.spend(1 + len(stacks))
	slices.SortFunc(stacks, func(a, b *stack) int { return a.id - b.id })
	stacks = slices.Compact(stacks)
	key := make([]byte, 0, 64)
	for _, s := range stacks {
		key = binary.AppendUvarint(key, uint64(s.id))
	}
	set := l.sets[string(key)]
	if set == nil {
		set = &stackSet{stacks: stacks}
		for _, s := range stacks {
			set.nullable, set.overflows, set.first = set.nullable || s.nullable, set.overflows || s.overflows, set.first.union(s.first)
		}
		l.sets[string(key)] = set
	}
	return set
}

func (l *language) step(set *stackSet, c int) *stackSet {
	if !set.first.has(c) {
		return l.none
	}
	if set.next[c] == nil {
		var all []*stack
		for _, s := range set.stacks {
			all = append(all, l.derive(s, c)...)
		}
		if set.next == nil {
			set.next = map[int]*stackSet{}
		}
		set.next[c] = l.set(all...)
	}
	return set.next[c]
}

// followedBy returns the stacks of set, each with suffix below it.
func (l *language) followedBy(set *stackSet, suffix *stack) *stackSet {
	if suffix.top == nil || set == l.none {
		return set
	}
	key := appendKey{set, suffix}
	if l.appended[key] == nil {
		all := make([]*stack, len(set.stacks))
		for i, s := range set.stacks {
			all[i] = l.concat(s, suffix)
		}
		l.appended[key] = l.set(all...)
	}
	return l.appended[key]
}

func (l *language) union(a, b *stackSet) *stackSet {
	switch {
	case a == l.none:
		return b
	case b == l.none:
		return a
	}
	return l.set(slices.Concat(a.stacks, b.stacks)...)
}

func (l *language) minus(a, b *stackSet) *stackSet {
	if a == l.none || b == l.none {
		return a
	}
	return l.set(slices.DeleteFunc(slices.Clone(a.stacks), func(s *stack) bool {
		_, found := slices.BinarySearchFunc(b.stacks, s.id, func(t *stack, id int) int { return t.id - id })
		return found
	})...)
}
