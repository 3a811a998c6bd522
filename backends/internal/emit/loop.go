package emit

import "github.com/neztrans/neztrans/nezir"

// SplitLoop speeds up a loop that mostly runs through plain text, such as the
// inside of a string with escapes. It returns the bytes that the loop's body
// simply consumes, and the alternatives that remain of it. A host that tries
// those bytes first, and then the alternatives, matches what the body does.
func SplitLoop(body *nezir.Expr) (common nezir.ByteSet, rest []*nezir.Expr) {
	alternatives := []*nezir.Expr{body}
	if body.Op == nezir.OpChoice {
		alternatives = body.Sub
	}
	for _, a := range alternatives {
		if a.IsSet() && a.Single.Minus(body.Single).IsEmpty() {
			continue
		}
		if a.Op == nezir.OpSet {
			narrowed := *a
			narrowed.Set = a.Set.Minus(body.Single)
			narrowed.First, narrowed.Single = narrowed.Set, narrowed.Set
			a = &narrowed
		}
		rest = append(rest, a)
	}
	return body.Single, rest
}
