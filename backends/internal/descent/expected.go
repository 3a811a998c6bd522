package descent

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

const (
	endOfInput   = "end of input"
	maxItem      = 40 // characters in an expected item
	maxRuleItems = 12 // items that stand for a rule; with more, its name does
)

// clip makes text printable, and at most n characters long.
func clip(text string, n int) string {
	text = source.Printable(text)
	if utf8.RuneCountInString(text) > n {
		return string([]rune(text)[:n-3]) + "..."
	}
	return text
}

// missOf numbers a list of expected items.
func (pl *planner) missOf(items []string) string {
	text := strings.Join(items, "\n")
	n, ok := pl.misses[text]
	if !ok {
		n = len(pl.Expected)
		pl.misses[text], pl.Expected = n, append(pl.Expected, text)
	}
	return strconv.Itoa(n)
}

// isSpanLoop reports whether e is a loop that runs over some bytes without trying
// its body. Such loops are mostly layout or the rest of a token, and an error
// is clearer without them.
func isSpanLoop(e *nezir.Expr) bool { return e.Op == nezir.OpStar && !e.Sub[0].Single.IsEmpty() }

// expected lists what e can start with, for people.
func (pl *planner) expected(e *nezir.Expr) []string {
	switch {
	case e.Op == nezir.OpSet && e.Set.IsFull():
		return []string{"any byte"}
	case e.Op == nezir.OpSet && e.Set.Len() > 128:
		return []string{clip("any byte but "+e.Set.Complement().String(), maxItem)}
	case e.Op == nezir.OpLiteral, e.Op == nezir.OpCaseless, e.Op == nezir.OpSet, e.Op == nezir.OpClass:
		return []string{clip(e.String(), maxItem)}
	case e.Op == nezir.OpCall:
		return pl.expectedOfRule(e.Rule)
	case e.Op == nezir.OpMatch:
		return []string{clip("the latest "+e.Table.Name, maxItem)}
	case e.Op == nezir.OpNot && e.Sub[0].Single.IsFull():
		return []string{endOfInput}
	case e.Op == nezir.OpNot, isSpanLoop(e):
		return nil
	}
	var items []string
	for _, sub := range e.Sub {
		for _, item := range pl.expected(sub) {
			if !slices.Contains(items, item) {
				items = append(items, item)
			}
		}
		if e.Op == nezir.OpSeq && !sub.Nullable {
			break
		}
	}
	return items
}

func (pl *planner) expectedOfRule(r *nezir.Rule) []string {
	items, ok := pl.ruleItems[r]
	if !ok {
		items = pl.expected(r.Body)
		if len(items) > maxRuleItems {
			items = []string{clip(r.Name, maxItem)}
		}
		pl.ruleItems[r] = items
	}
	return items
}

// expectedByTest says what a predicate or a test of symbols wanted.
func expectedByTest(e *nezir.Expr) []string {
	var item string
	switch e.Op {
	case nezir.OpNot:
		item = "anything but " + e.Sub[0].String()
		if e.Sub[0].Single.IsFull() {
			item = endOfInput
		}
	case nezir.OpIs, nezir.OpMatch:
		item = "the latest " + e.Table.Name
	case nezir.OpIsa:
		item = "a known " + e.Table.Name
	case nezir.OpScan:
		item = "a count below 2^31"
	default:
		item = e.String()
	}
	return []string{clip(item, maxItem)}
}
