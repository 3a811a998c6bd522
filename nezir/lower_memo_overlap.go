package nezir

// A continuation is what is still to be matched: first and then next, or whatever
// follows a call of the rule after. The nil continuation matches nothing more.
type continuation struct {
	first    *Expr
	from     int  // bytes of a literal that are already matched
	optional bool // first is the body of a loop, and may run any number of times
	next     *continuation
	after    *Rule
}

// eachWithContinuation visits the expressions in e, each with what follows it.
func eachWithContinuation(e *Expr, next *continuation, visit func(e *Expr, next *continuation)) {
	visit(e, next)
	switch e.Op {
	case OpStar, OpPlus, OpRepeat:
		next = &continuation{first: e.Sub[0], optional: true, next: next}
	case OpAnd, OpNot:
		next = nil
	}
	for i := len(e.Sub) - 1; i >= 0; i-- {
		eachWithContinuation(e.Sub[i], next, visit)
		if e.Op == OpSeq {
			next = &continuation{first: e.Sub[i], next: next}
		}
	}
}

const (
	overlapDepth  = 4    // bytes that two sides must be able to share
	overlapBudget = 3000 // steps before a test gives up and says that they may
)

// overlap reports whether x and y may both read on through the same few
// bytes. If not, trying x first wastes little: one of them is soon over.
func (m *memoAnalysis) overlap(x *Expr, y *continuation) bool {
	t := overlapTest{follows: m.follows, budget: overlapBudget, stack: m.moves}
	shared := t.share(&continuation{first: x}, y, x.Admits(), overlapDepth)
	m.budget -= overlapBudget - t.budget
	m.moves = t.stack
	return shared
}

type overlapTest struct {
	follows [][]*continuation
	budget  int
	stack   []move // holds the lists of the calls of share that are under way
}

// continuationByte matches any byte of a character but its first.
var continuationByte = withHead(&Expr{Op: OpSet, Set: ByteRange{0x80, 0xBF}.Set()})

// A move reads one of some bytes, and leaves a continuation.
type move struct {
	bytes ByteSet
	next  *continuation
}

func (t *overlapTest) share(x, y *continuation, mask ByteSet, depth int) bool {
	if depth == 0 {
		return true
	}
	defer func(height int) { t.stack = t.stack[:height] }(len(t.stack))
	ys := t.moves(y, mask)
	mask = ByteSet{}
	for _, b := range ys {
		mask = mask.Union(b.bytes)
	}
	for _, a := range t.moves(x, mask) {
		for _, b := range ys {
			if t.budget--; t.budget < 0 || a.bytes.Overlaps(b.bytes) && t.share(a.next, b.next, allBytes(), depth-1) {
				return true
			}
		}
	}
	return t.budget < 0
}

// moves lists the ways in which k may read a byte of mask next.
func (t *overlapTest) moves(k *continuation, mask ByteSet) []move {
	height := len(t.stack)
	left := map[*Rule]bool{}
	var enter func(e *Expr, next *continuation)
	read := func(bytes ByteSet, next *continuation) {
		if bytes.Overlaps(mask) {
			t.stack = append(t.stack, move{bytes.Intersect(mask), next})
		}
	}
	readLiteral := func(e *Expr, from int, next *continuation) {
		if from+1 < len(e.Text) {
			next = &continuation{first: e, from: from + 1, next: next}
		}
		if e.Op == OpCaseless {
			read(caselessItem(e.Text[from:], 0).firstBytes(), next)
		} else {
			read(oneByte(e.Text[from]), next)
		}
	}
	// enter lists the moves by which e itself reads its first byte.
	enter = func(e *Expr, next *continuation) {
		if t.budget--; t.budget < 0 || !e.Nullable && !e.First.Overlaps(mask) {
			return
		}
		switch e.Op {
		case OpLiteral, OpCaseless:
			readLiteral(e, 0, next)
		case OpSet:
			read(e.Set, next)
		case OpClass:
			read(e.Set, next)
			read(e.First.Minus(e.Single), &continuation{first: continuationByte, optional: true, next: next})
		case OpMatch:
			read(allBytes(), &continuation{first: e, next: next})
		case OpCall:
			enter(e.Rule.Body, next)
		case OpSeq:
			if t.budget -= len(e.Sub) / 2; t.budget < 0 {
				return
			}
			tails := make([]continuation, len(e.Sub)-1)
			for i := len(tails) - 1; i >= 0; i-- {
				tails[i] = continuation{first: e.Sub[i+1], next: next}
				next = &tails[i]
			}
			for i, item := range e.Sub {
				enter(item, next)
				if !item.Nullable || i == len(tails) {
					break
				}
				next = next.next
			}
		case OpStar, OpPlus, OpRepeat:
			enter(e.Sub[0], &continuation{first: e.Sub[0], optional: true, next: next})
		case OpAnd, OpNot:
			enter(e.Sub[0], nil)
		default:
			for i := 0; i < len(e.Sub) && t.budget >= 0; i++ {
				enter(e.Sub[i], next)
			}
		}
	}
	var walk func(k *continuation)
	walk = func(k *continuation) {
		for ; k != nil && t.budget >= 0; k = k.next {
			switch t.budget--; {
			case k.after != nil:
				if !left[k.after] {
					left[k.after] = true
					for _, next := range t.follows[k.after.Index] {
						walk(next)
						if t.budget < 0 {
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
				enter(k.first, k.next)
				if !k.first.Nullable {
					return
				}
			}
		}
	}
	walk(k)
	return t.stack[height:]
}
