package nezir

// leftFactor runs a head that neighbouring alternatives share only once:
// A x / A y becomes A (x / y), and { A x } / { A y } becomes { A (x / y) }.
// That is safe since A, given the same offset and symbols, does the same.
// A shared terminal alone is cheaper than the loss in readability.
func (p *Program) leftFactor() {
	p.rewriteRules(func(e *Expr) *Expr {
		if e.Op != OpChoice {
			return e
		}
		return p.factor(e.Sub, maxFactorDepth)
	})
}

// maxFactorDepth bounds the nesting that factoring adds to a choice.
const maxFactorDepth = 8

func (p *Program) factor(alternatives []*Expr, depth int) *Expr {
	var factored []*Expr
	for len(alternatives) > 0 {
		first := alternatives[0]
		n, shared, inside := sharedHead(alternatives, (*Expr).Items), 0, false
		if n == 1 && (first.Op == OpNode || first.Op == OpFold) {
			inside = true
			n = sharedHead(alternatives, func(a *Expr) []*Expr {
				if a.Op != first.Op || a.Label != first.Label {
					return nil
				}
				return a.Sub[0].Items()
			})
		}
		if n == 1 || depth == 0 {
			factored, alternatives = append(factored, first), alternatives[1:]
			continue
		}
		lists := make([][]*Expr, n)
		for i, a := range alternatives[:n] {
			if inside {
				a = a.Sub[0]
			}
			lists[i] = a.Items()
			if common := commonPrefix(lists[0], lists[i]); i == 0 || common < shared {
				shared = common
			}
		}
		tails := make([]*Expr, n)
		for i, items := range lists {
			tails[i] = seq(items[shared:]...)
		}
		joined := seq(append(lists[0][:shared:shared], p.factor(tails, depth-1))...)
		if inside {
			first.Sub[0], joined = joined, first
		}
		factored, alternatives = append(factored, joined), alternatives[n:]
	}
	if !p.Options.Expectations {
		factored = mergeSets(factored)
	}
	return simplify(&Expr{Op: OpChoice, Sub: factored})
}

// sharedHead counts the leading alternatives whose items start as those of the
// first do, up to and including one that is not a terminal.
func sharedHead(alternatives []*Expr, itemsOf func(*Expr) []*Expr) int {
	first := itemsOf(alternatives[0])
	need := 1
	for need <= len(first) && isTerminal(first[need-1]) {
		need++
	}
	n := 1
	for n < len(alternatives) && commonPrefix(first, itemsOf(alternatives[n])) >= need {
		n++
	}
	return n
}

func isTerminal(e *Expr) bool {
	return e.Op == OpLiteral || e.Op == OpCaseless || e.Op == OpSet || e.Op == OpClass
}

func commonPrefix(a, b []*Expr) int {
	n := 0
	for n < len(a) && n < len(b) && equal(a[n], b[n]) {
		n++
	}
	return n
}
