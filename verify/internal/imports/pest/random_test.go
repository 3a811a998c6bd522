package pest_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/verify/host"
)

// A build is dear, so each file holds several groups of rules that share only their trivia.
const groups, groupSize = 12, 5

func TestRandomGrammars(t *testing.T) {
	for _, seed := range testenv.Seeds(t, 2, 40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := &generator{Rand: rand.New(rand.NewPCG(seed, 13))}
			var o importers.Options
			var inputs []host.Input
			for g.group = range groups {
				g.rules()
				start := g.name(0)
				o.Starts = append(o.Starts, start)
				for range 60 {
					var text string
					for range g.IntN(10) {
						text += g.pick("a", "a", "a", "b", "b", "b", " ", " ", "#", "A", "é")
					}
					inputs = append(inputs, host.Input{Name: fmt.Sprintf("%q", text), Start: start, Data: []byte(text)})
				}
			}
			g.trivia()
			agree(t, source(g.text.String(), o), inputs, 0, 0)
		})
	}
}

// A generator writes grammars that pest takes: every rule and every turn of a loop
// consumes, and only the last alternative of a choice may be one that cannot fail.
type generator struct {
	*rand.Rand
	text        strings.Builder
	group, rule int
	tight       bool // the rule is marked @ or $
	pushed      bool // the stack is not empty
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) name(rule int) string { return fmt.Sprintf("g%d_%d", g.group, rule) }

func (g *generator) modifier() string { return g.pick("", "", "", "_", "@", "@", "$", "!") }

func (g *generator) rules() {
	for g.rule = range groupSize {
		modifier := g.modifier()
		g.tight = modifier == "@" || modifier == "$"
		fmt.Fprintf(&g.text, "%s = %s{ %s ~ %s }\n", g.name(g.rule), modifier, g.consuming(1), g.optional(2))
	}
}

func (g *generator) trivia() {
	fmt.Fprintf(&g.text, "blank = %s{ \" \" }\nremark = %s{ \"#\" ~ blank? }\n", g.modifier(), g.modifier())
	if g.IntN(8) > 0 {
		fmt.Fprintf(&g.text, "WHITESPACE = %s{ blank }\n", g.pick("_", g.modifier()))
	}
	if g.IntN(2) > 0 {
		fmt.Fprintf(&g.text, "COMMENT = %s{ remark ~ \"a\"? }\n", g.modifier())
	}
}

func (g *generator) terminal() string {
	return g.pick(`"a"`, `"b"`, `"ab"`, `^"a"`, `'a'..'b'`, `'a'..'b'`, "ANY", "ANY", "ASCII_ALPHA", "LOWERCASE_LETTER", "blank", "remark")
}

func (g *generator) consuming(depth int) string {
	if depth == 0 {
		switch later := groupSize - g.rule - 1; {
		case g.pushed && g.IntN(4) == 0:
			return "PEEK"
		case later > 0 && g.IntN(3) > 0:
			return g.name(g.rule + 1 + g.IntN(later))
		}
		return g.terminal()
	}
	e := g.consuming(depth - 1)
	switch g.IntN(10) {
	case 0, 1:
		// Outside tight rules, old releases of pest wrongly run a ~ b | a as a ~ b?.
		if !g.tight {
			return fmt.Sprintf(`(%s | %s | "#")`, e, g.consuming(depth-1))
		}
		return fmt.Sprintf("(%s | %s)", e, g.consuming(depth-1))
	case 2:
		return fmt.Sprintf("(%s ~ %s)", e, g.optional(depth-1))
	case 3:
		return "(" + e + g.pick("+", "+", "{2}", "{1,}", "{1,2}") + ")"
	case 4:
		return fmt.Sprintf("(%s%s ~ %s)", g.pick("&", "!"), g.consuming(0), e)
	case 5:
		return fmt.Sprintf("(%s ~ %s?)", g.terminal(), g.name(g.IntN(groupSize)))
	case 6:
		return fmt.Sprintf("(%s ~ ((%s ~ %s)* ~ %[2]s)?)", g.terminal(), e, g.terminal())
	case 7:
		outer := g.pushed
		g.pushed = true
		inner := g.optional(depth - 1)
		g.pushed = outer
		return fmt.Sprintf("(PUSH(%s) ~ %s ~ %s)", e, inner, g.pick("POP", "DROP"))
	}
	return e
}

func (g *generator) optional(depth int) string {
	if g.IntN(15) == 0 {
		return "EOI?"
	}
	return g.consuming(depth) + g.pick("?", "?", "*", "*", "{,2}", "{0,}")
}
