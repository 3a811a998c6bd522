package examples

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// Report prints the failures and notes among g's outcomes, and if verbose the
// passes too, then the totals. It returns how many failed.
func Report(w io.Writer, g *nezir.Grammar, outcomes []Outcome, verbose bool) (failed int, err error) {
	out := bufio.NewWriter(w)
	printLine := func(format string, args ...any) {
		out.WriteString(source.Printable(fmt.Sprintf(format, args...)) + "\n")
	}
	for _, o := range outcomes {
		at := g.Position(o.Offset)
		rule := o.Rule
		if o.Negated {
			rule = "!" + rule
		}
		switch {
		case o.Failed:
			failed++
			printLine("%s: FAIL: %s: %s", at, rule, o.Message)
		case o.Message != "":
			printLine("%s: note: %s: %s", at, rule, o.Message)
		case verbose:
			printLine("%s: ok: %s", at, rule)
		}
		for text := range strings.Lines(o.Detail) {
			printLine("  %s", strings.TrimSuffix(text, "\n"))
		}
	}
	if len(outcomes) == 0 {
		printLine("%s: no examples", g.File)
	} else {
		printLine("%s: %d passed, %d failed", g.File, len(outcomes)-failed, failed)
	}
	return failed, out.Flush()
}
