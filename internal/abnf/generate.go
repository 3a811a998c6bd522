package abnf

import (
	"math/rand/v2"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Endless is the cost of what has no derivation that ends.
const Endless = 1 << 60

// Costs gives for each rule the number of steps in its smallest derivation.
type Costs map[*Rule]int

// NewCosts measures rules, among which must be all that they call.
func NewCosts(rules []*Rule) Costs {
	c := Costs{}
	callers := map[*Rule][]*Rule{}
	queued := map[*Rule]bool{}
	var queue []*Rule
	for i := range rules {
		r := rules[len(rules)-1-i]
		c[r], queued[r], queue = Endless, true, append(queue, r)
		r.Body.Walk(func(e *Expr) { callers[e.Rule] = append(callers[e.Rule], r) })
	}
	for ; len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		queued[r] = false
		if cost := c.of(r.Body); cost < c[r] {
			c[r] = cost
			for _, caller := range callers[r] {
				if !queued[caller] {
					queued[caller], queue = true, append(queue, caller)
				}
			}
		}
	}
	return c
}

func (c Costs) of(e *Expr) int {
	const huge = 1 << 40 // finite costs stop here, so that they do not overflow
	cost, times := 0, 1
	switch e.Op {
	case Choice:
		cost = Endless
		for _, item := range e.Items {
			cost = min(cost, c.of(item))
		}
	case Seq:
		for _, item := range e.Items {
			cost = min(cost+c.of(item), Endless)
		}
	case Repeat:
		if times = e.Min; times > 0 {
			cost = c.of(e.Items[0])
		}
	case Call:
		cost = c[e.Rule]
	default:
		cost = len(e.Values)
	}
	if cost == Endless {
		return Endless
	}
	return min(min(cost, huge)*times+1, huge)
}

type generator struct {
	costs  Costs
	known  map[*Expr]int
	random *rand.Rand
	bytes  bool
	free   int // steps left before every choice is the cheapest
	steps  int // steps left before the derivation is given up
	out    []byte
}

// Generate derives n different inputs of at most maxSize bytes from start, or
// as many as it finds. It picks alternatives evenly, so rare forms are common.
func (g *Grammar) Generate(start *Rule, n, maxSize int, seed uint64) [][]byte {
	gen := &generator{costs: NewCosts(Reached(start)), known: map[*Expr]int{}, random: rand.New(rand.NewPCG(seed, 0)), bytes: g.Bytes}
	var inputs [][]byte
	seen := map[string]bool{}
	for tries, work := 0, 0; len(inputs) < n && tries < 10*n && work < 20_000*(n+100); tries++ {
		limit := min(10_000+20*maxSize, 1_000_000)
		gen.free, gen.steps, gen.out = 20<<gen.random.IntN(6), limit, nil
		if gen.derive(start.Body) && len(gen.out) <= maxSize && !seen[string(gen.out)] {
			seen[string(gen.out)], inputs = true, append(inputs, gen.out)
		}
		work += limit - gen.steps
	}
	return inputs
}

func (g *generator) cost(e *Expr) int {
	if g.known[e] == 0 {
		g.known[e] = g.costs.of(e)
	}
	return g.known[e]
}

func (g *generator) derive(e *Expr) bool {
	g.free--
	g.steps--
	if g.steps < 0 {
		return false
	}
	switch e.Op {
	case Seq:
		for _, item := range e.Items {
			if !g.derive(item) {
				return false
			}
		}
	case Choice:
		first := g.random.IntN(len(e.Items))
		pick := e.Items[first]
		for i := 1; g.free < 0 && i < len(e.Items); i++ {
			if item := e.Items[(first+i)%len(e.Items)]; g.cost(item) < g.cost(pick) {
				pick = item
			}
		}
		return g.derive(pick)
	case Repeat:
		for i := 0; i < e.Min || i != e.Max && g.free > 0 && g.random.IntN(5) < 3; i++ {
			if !g.derive(e.Items[0]) {
				return false
			}
		}
	case Call:
		return g.derive(e.Rule.Body)
	case Literal:
		for _, c := range e.Values {
			if e.Caseless && g.random.IntN(4) == 0 {
				c = OtherCase(c)
			}
			g.write(c)
		}
	case Range:
		g.write(g.between(e.Values[0], e.Values[1]))
	case Unknown:
		return false
	}
	return true
}

// between picks a value of a range, and often one of its ends.
func (g *generator) between(lo, hi rune) rune {
	for {
		c := []rune{lo, hi, lo + g.random.Int32N(hi-lo+1), lo + g.random.Int32N(min(hi-lo+1, 96))}[g.random.IntN(4)]
		if !utf16.IsSurrogate(c) {
			return c
		}
	}
}

func (g *generator) write(c rune) {
	if g.bytes {
		g.out = append(g.out, byte(c))
	} else {
		g.out = utf8.AppendRune(g.out, c)
	}
}

// OtherCase returns an ASCII letter in its other case, and anything else as it is.
func OtherCase(c rune) rune {
	if c < utf8.RuneSelf && unicode.IsLetter(c) {
		return c ^ 0x20
	}
	return c
}
