package examples

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
)

// Cover measures what the examples reach of the whole grammar, with the given
// conditions on. It runs again those that came to a verdict.
func Cover(ctx context.Context, g *nezir.Grammar, on []string, outcomes []Outcome) (*verify.Coverage, error) {
	meter, err := verify.NewCoverage(g, nezir.Options{Starts: runnableRules(g), On: on})
	if err != nil {
		return nil, err
	}
	for _, o := range outcomes {
		if f := o.Result.Failure; o.Digest != "" || f != nil && f.Kind == tree.Syntax {
			if err := meter.Add(ctx, o.Rule, []byte(o.Text)); err != nil {
				return nil, err
			}
		}
	}
	return meter, nil
}

// runnableRules returns the rules that cannot reach an undefined one.
func runnableRules(g *nezir.Grammar) []string {
	callers := map[*nezir.Rule][]*nezir.Rule{}
	var pending []*nezir.Rule
	for _, r := range g.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op != nezir.OpCall {
				return
			}
			callers[e.Rule] = append(callers[e.Rule], r)
			if e.Rule.Body == nil {
				pending = append(pending, e.Rule)
			}
		})
	}
	broken := map[*nezir.Rule]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if r := pending[0]; !broken[r] {
			broken[r] = true
			pending = append(pending, callers[r]...)
		}
	}
	var names []string
	for _, r := range slices.DeleteFunc(slices.Clone(g.Rules), func(r *nezir.Rule) bool { return broken[r] }) {
		names = append(names, r.Name)
	}
	return names
}

// ReportCoverage prints the rules that were not reached, the alternatives that
// were not in the other rules, and the totals. It calls the inputs by the given noun.
func ReportCoverage(w io.Writer, g *nezir.Grammar, meter *verify.Coverage, noun string) error {
	out := bufio.NewWriter(w)
	missedRule := map[string]bool{}
	printed := map[string]bool{} // a template may put one alternative in a rule several times
	for _, site := range meter.Missed() {
		what := "rule " + site.Rule
		switch {
		case site.Alternative == 0:
			missedRule[site.Rule] = true
		case missedRule[site.Rule]:
			continue
		default:
			what = fmt.Sprintf("alternative %d in %s", site.Alternative, site.Rule)
		}
		line := fmt.Sprintf("%s: not reached: %s", g.Position(site.Offset), what)
		if !printed[line] {
			printed[line] = true
			out.WriteString(source.Printable(line) + "\n")
		}
	}
	file := source.Printable(g.File)
	if n := meter.Unfinished(); n > 0 {
		fmt.Fprintf(out, "%s: this report is incomplete: measuring met a limit or a time-out on %d of the %s\n", file, n, noun)
	}
	fmt.Fprintf(out, "%s: the %s reach %s\n", file, noun, meter)
	return out.Flush()
}
