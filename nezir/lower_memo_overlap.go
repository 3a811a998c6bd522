package nezir

// A rest is what is still to be matched: first and then next, or whatever
// follows a call of the rule after. The nil rest matches nothing more.
type rest struct {
	first    *Expr
	from     int  // bytes of a literal that are already matched
	optional bool // first is the body of a loop, and may run any number of times
	next     *rest
	after    *Rule
}

// eachWithRest visits the expressions in e, each with what follows it.
func eachWithRest(e *Expr, next *rest, visit func(e *Expr, next *rest)) {
	visit(e, next)
	switch e.Op {
	case OpStar, OpPlus, OpRepeat:
		next = &rest{first: e.Sub[0], optional: true, next: next}
	case OpAnd, OpNot:
		next = nil
	}
	for i := len(e.Sub) - 1; i >= 0; i-- {
		if eachWithRest(e.Sub[i], next, visit); e.Op == OpSeq {
			next = &rest{first: e.Sub[i], next: next}
		}
	}
}

const (
	overlapDepth  = 4    // bytes that two sides must be able to share
	overlapEffort = 3000 // steps before a test gives up and says that they may
)

// overlap reports whether x and y may both read on through the same few
// bytes. If not, trying x first wastes little: one of them is soon over.
func (m *memoAnalysis) overlap(x *Expr, y *rest) bool {
	t := overlapTest{follows: m.follows, effort: overlapEffort}
	shared := t.share(&rest{first: x}, y, x.Admits(), overlapDepth)
	m.patience -= overlapEffort - t.effort
	return shared
}

type overlapTest struct {
	follows [][]*rest
	effort  int
}

// A move reads one of some bytes, and leaves a rest.
type move struct {
	bytes ByteSet
	next  *rest
}

func (t *overlapTest) share(x, y *rest, mask ByteSet, depth int) bool {
	if depth == 0 {
		return true
	}
	ys := t.moves(y, mask)
	mask = ByteSet{}
	for _, b := range ys {
		mask = mask.Union(b.bytes)
	}
	for _, a := range t.moves(x, mask) {
		for _, b := range ys {
			if t.effort--; t.effort < 0 || a.bytes.Overlaps(b.bytes) && t.share(a.next, b.next, allBytes(), depth-1) {
				return true
			}
		}
	}
	return t.effort < 0
}

// moves lists the ways in which k may read a byte of mask next.
func (t *overlapTest) moves(k *rest, mask ByteSet) []move {
	var moves []move
	left := map[*Rule]bool{}
	var enter func(e *Expr, next *rest)
	read := func(bytes ByteSet, next *rest) {
		if bytes.Overlaps(mask) {
			moves = append(moves, move{bytes.Intersect(mask), next})
		}
	}
	readLiteral := func(e *Expr, from int, next *rest) {
		if from+1 < len(e.Text) {
			next = &rest{first: e, from: from + 1, next: next}
		}
		read(oneByte(e.Text[from]), next)
	}
	// enter lists the moves by which e itself reads its first byte.
	enter = func(e *Expr, next *rest) {
		if t.effort--; t.effort < 0 || !e.Nullable && !e.First.Overlaps(mask) {
			return
		}
		switch e.Op {
		case OpLiteral:
			readLiteral(e, 0, next)
		case OpSet:
			read(e.Set, next)
		case OpMatch:
			read(allBytes(), &rest{first: e, next: next})
		case OpCall:
			enter(e.Rule.Body, next)
		case OpSeq:
			if t.effort -= len(e.Sub) / 2; t.effort < 0 {
				return
			}
			rests := make([]rest, len(e.Sub)-1)
			for i := len(rests) - 1; i >= 0; i-- {
				rests[i] = rest{first: e.Sub[i+1], next: next}
				next = &rests[i]
			}
			for i, item := range e.Sub {
				if enter(item, next); !item.Nullable || i == len(rests) {
					break
				}
				next = next.next
			}
		case OpStar, OpPlus, OpRepeat:
			enter(e.Sub[0], &rest{first: e.Sub[0], optional: true, next: next})
		case OpAnd, OpNot:
			enter(e.Sub[0], nil)
		default:
			for i := 0; i < len(e.Sub) && t.effort >= 0; i++ {
				enter(e.Sub[i], next)
			}
		}
	}
	var walk func(k *rest)
	walk = func(k *rest) {
		for ; k != nil && t.effort >= 0; k = k.next {
			switch t.effort--; {
			case k.after != nil:
				if !left[k.after] {
					left[k.after] = true
					for _, next := range t.follows[k.after.Index] {
						if walk(next); t.effort < 0 {
							return
						}
					}
				}
			case k.from > 0:
				readLiteral(k.first, k.from, k.next)
				return
			case k.optional:
				enter(k.first, k)
			default:
				if enter(k.first, k.next); !k.first.Nullable {
					return
				}
			}
		}
	}
	walk(k)
	return moves
}
