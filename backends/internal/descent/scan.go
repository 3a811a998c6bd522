package descent

import (
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/nezir"
)

// maxScan bounds the expressions in one item of a scan, with its calls written out.
const maxScan = 300

// scanned writes the leading items as one scan, if the target wants that, and returns
// how many it took.
func (w *writer) scanned(items []*nezir.Expr, fail *handler) int {
	if w.target.Scans == nil {
		return 0
	}
	n, infallible := 0, true
	for ; n < len(items) && (!w.tree || items[n].Edits == 0) && w.analysis.regularSize(items[n]) <= maxScan; n++ {
		infallible = infallible && items[n].Infallible
	}
	if n == 0 || !w.target.Scans(items[:n]) {
		return 0
	}
	w.moveTo(&code.Scan{Items: items[:n], Infallible: infallible})
	w.change(offset)
	if !infallible {
		w.require(matched(code.Pos), fail)
	}
	return n
}

// regularSize counts the expressions of e with its calls written out. It is more than
// maxScan if e is not regular, or relies on a memo.
func (s *analysis) regularSize(e *nezir.Expr) int {
	size, known := s.regularSizes[e]
	switch {
	case known:
		return size
	case e.Table != nil, e.Op == nezir.OpCall && (e.Rule.Recursive || e.Rule.Memo):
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
