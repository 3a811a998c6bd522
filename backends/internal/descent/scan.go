package descent

import (
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/nezir"
)

// maxScan bounds the expressions in one item of a scan, with its calls written out. That
// also bounds how deep the host's compiler of patterns recurs.
const maxScan = 150

// maxGuard is the most bytes that may start a scan for it to be likely to match nothing,
// as layout is. It then pays to test for them first.
const maxGuard = 9

// scanned writes the leading items as one scan, if the target wants that, and returns
// how many it took.
func (w *writer) scanned(items []*nezir.Expr, fail *handler) int {
	if w.target.Scans == nil {
		return 0
	}
	n, infallible, first := 0, true, nezir.ByteSet{}
	for ; n < len(items) && (!w.tree || items[n].Edits == 0) && w.analysis.regularSize(items[n]) <= maxScan; n++ {
		infallible, first = infallible && items[n].Infallible, first.Union(items[n].First)
	}
	if n == 0 || !w.target.Scans(items[:n]) {
		return 0
	}
	needed := always
	if infallible && first.Len() <= maxGuard {
		needed = w.test(lookahead{bytes: first}, anything)
	}
	w.when(needed, func() { w.moveTo(&code.Scan{Items: items[:n], Infallible: infallible}) })
	w.change(offset)
	if !infallible {
		w.require(matched(code.Pos), fail)
	}
	return n
}

// scannedSpan is scanned for a loop over the bytes of a set.
func (w *writer) scannedSpan(set nezir.ByteSet) bool {
	one := &nezir.Expr{Op: nezir.OpSet, Set: set, Facts: nezir.Facts{First: set, Single: set}}
	loop := &nezir.Expr{Op: nezir.OpStar, Sub: []*nezir.Expr{one}, Facts: nezir.Facts{First: set, Nullable: true, Infallible: true}}
	return !set.IsEmpty() && w.scanned([]*nezir.Expr{loop}, nil) > 0
}

// regularSize counts the expressions of e with its calls written out. It is more than
// maxScan if e is not regular, relies on a memo, or has a class that needs a table.
func (s *analysis) regularSize(e *nezir.Expr) int {
	size, known := s.regularSizes[e]
	switch {
	case known:
		return size
	case e.Table != nil, isStretch(e), s.isBigClass(e), e.Op == nezir.OpCall && (e.Rule.Recursive || e.Rule.Memo):
		size = maxScan + 1
	case e.Op == nezir.OpCall:
		size = s.regularSize(e.Rule.Body)
	default:
		size = 1
		for _, sub := range e.Sub {
			size = min(size+s.regularSize(sub), maxScan+1)
		}
	}
	s.regularSizes[e] = size
	return size
}
