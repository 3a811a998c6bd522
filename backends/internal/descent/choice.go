package descent

import (
	"slices"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/nezir"
)

// A choice is written in stages. A stage takes some leading alternatives, sorts them
// into routes that start with different bytes, and goes straight to the route for the
// byte ahead. What fails there falls through to the next stage.

// A route is alternatives, in their order, and what can come next for any of them.
type route struct {
	on           lookahead
	alternatives []*nezir.Expr
}

// A chooser writes one choice.
type chooser struct {
	*writer
	start   *savepoint
	matched *code.Name
	failed  *handler
}

func (w *writer) choice(e *nezir.Expr, next lookahead, fail *handler) {
	c := chooser{w, w.open(), &code.Name{Text: "chosen"}, fail}
	w.block(c.matched, func() {
		if !c.stages(e.Sub, next, lookahead{}).isEmpty() {
			w.fail(fail)
		}
	})
}

// stages writes alternatives. Those that come after them admit rescued. It returns
// what can come next if control falls through.
func (c chooser) stages(alternatives []*nezir.Expr, next, rescued lookahead) lookahead {
	for {
		alternatives = slices.DeleteFunc(slices.Clone(alternatives), func(a *nezir.Expr) bool { return next.and(admits(a)).isEmpty() })
		if len(alternatives) == 0 {
			return next
		}
		routes, n := nextStage(alternatives, next, c.routeDepth < maxRouteDepth)
		alternatives = alternatives[n:]
		later, left := rescued, next
		for _, a := range alternatives {
			later = later.or(admits(a))
		}
		c.dispatch(routes, next, func(r route) {
			left = left.minus(r.on).or(c.follow(r, later))
			c.now = c.start.then
		})
		next = left
	}
}

// follow is stages for one route.
func (c chooser) follow(r route, rescued lookahead) lookahead {
	if len(r.alternatives) > 1 {
		c.routeDepth++
		left := c.stages(r.alternatives, r.on, rescued)
		c.routeDepth--
		return left
	}
	match := func(fail *handler) {
		c.expr(r.alternatives[0], r.on, fail)
		c.leave(c.matched)
	}
	mayFail := r.on.minus(certain(r.alternatives[0]))
	if mayFail.and(rescued).isEmpty() {
		match(c.failed)
		return lookahead{}
	}
	c.attempt(c.start, 0, match)
	return mayFail
}

// maxRouteDepth is how many routes of several alternatives may lie inside one another
// in a function. Each nests its code, and compilers limit that.
const maxRouteDepth = 6

// nextStage returns the routes of the most leading alternatives that make more than
// one, or else of the first alone, and how many alternatives they hold. Unless they
// may share, each alternative has a route of its own.
func nextStage(alternatives []*nezir.Expr, next lookahead, mayShare bool) (routes []route, n int) {
	var sets, best []lookahead // they do not overlap
	for i, a := range alternatives {
		on := next.and(admits(a))
		joined, place := on, len(sets)
		for j, set := range slices.Backward(sets) {
			if !set.and(on).isEmpty() {
				joined, place, sets = joined.or(set), j, slices.Delete(sets, j, j+1)
			}
		}
		sets = slices.Insert(sets, place, joined)
		if !mayShare && len(sets) <= i {
			break
		}
		if i == 0 || len(sets) > 1 {
			best, n = slices.Clone(sets), i+1
		}
	}
	for _, set := range best {
		inside := slices.DeleteFunc(slices.Clone(alternatives[:n]), func(a *nezir.Expr) bool { return set.and(admits(a)).isEmpty() })
		routes = append(routes, route{set, inside})
	}
	return routes, n
}

const (
	minSwitch = 3  // routes that are worth a switch
	maxCase   = 16 // bytes in one of its cases; a larger set is tested by table
)

// dispatch writes the tests that lead to each route, and has follow write its code.
func (w *writer) dispatch(routes []route, next lookahead, follow func(route)) {
	var cases, others []route
	for _, r := range routes {
		if !r.on.end && r.on.bytes.Len() <= maxCase {
			cases = append(cases, r)
		} else {
			others = append(others, r)
		}
	}
	if len(cases) < minSwitch {
		w.testInTurn(routes, next, follow)
		return
	}
	s := &code.Switch{MayEnd: next.end}
	for _, r := range cases {
		body := w.nested(func() { follow(r) })
		if next = next.minus(r.on); next.isEmpty() { // the last route needs no test
			s.Default = body
		} else {
			s.Cases = append(s.Cases, code.Case{Bytes: r.on.bytes, Body: body})
		}
	}
	s.Default = append(s.Default, w.nested(func() { w.testInTurn(others, next, follow) })...)
	w.add(s)
}

func (w *writer) testInTurn(routes []route, next lookahead, follow func(route)) {
	if len(routes) > 0 {
		r := routes[0]
		w.add(&code.If{
			Cond: w.test(r.on, next),
			Then: w.nested(func() { follow(r) }),
			Else: w.nested(func() { w.testInTurn(routes[1:], next.minus(r.on), follow) }),
		})
	}
}
