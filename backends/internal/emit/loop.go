package emit

import "github.com/neztrans/neztrans/nezir"

// Alternatives returns those of a choice, or else e alone.
//
// A loop that mostly runs through plain text, such as the inside of a string with
// escapes, is faster if it first tries the bytes that its body simply consumes,
// Facts.Single, and then the body's alternatives. That first test must expect
// nothing, or a rejection would list it.
func Alternatives(e *nezir.Expr) []*nezir.Expr {
	if e.Op == nezir.OpChoice {
		return e.Sub
	}
	return []*nezir.Expr{e}
}
