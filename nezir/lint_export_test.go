package nezir

// MatchFlaws returns the expressions that the warnings about matching blame,
// each with the warning's code.
func MatchFlaws(g *Grammar) map[*Expr]string {
	codes := map[*Expr]string{}
	for _, f := range g.matchFlaws() {
		codes[f.expr] = f.code
	}
	return codes
}
