package peggy_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/verify"
)

const ruleCount = 30

// A writer makes random grammars that Peggy accepts. Their labels and actions
// lead the importer through each of its ways to build a tree.
type writer struct {
	*rand.Rand
	rule int // the one being written
}

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// solid returns a primary expression that consumes something. Only after another
// has may it call an earlier rule.
func (w writer) solid(depth int, advanced bool) string {
	switch n := w.IntN(10); {
	case n < 4 && depth > 0:
		return "(" + w.choice(depth-1, advanced) + ")"
	case n < 6 && advanced:
		return fmt.Sprint("R", w.IntN(ruleCount))
	case n < 6 && w.rule+1 < ruleCount:
		return fmt.Sprint("R", w.rule+1+w.IntN(ruleCount-w.rule-1))
	default:
		return w.pick(`"a"`, `'b'`, `" "`, `"ab"`, `"A"i`, `[ab]`, `[^a]`, `[B]i`, `.`, `.`)
	}
}

func (w writer) choice(depth int, advanced bool) string {
	alternatives := make([]string, 1+w.IntN(3))
	for i := range alternatives {
		alternatives[i] = w.sequence(depth, advanced)
	}
	return strings.Join(alternatives, w.pick(" / ", " // comment\n / ", "\n// comment\n / "))
}

func (w writer) sequence(depth int, advanced bool) string {
	if w.IntN(6) == 0 {
		return "head:" + w.solid(depth, advanced) + " tail:(" + w.solid(depth, true) + w.pick(")*", `)|.., " "|`) +
			w.pick("", " { return f(head, tail) }", " { return [head, tail] }")
	}
	action := w.pick("", "", "", "{ return x0 }", "{ return 1 }", "{ return text() }", `{ return x1.join("") }`, `{ return { type: "T" } }`)
	elements := make([]string, 1+w.IntN(3))
	consumer := w.IntN(len(elements))
	for i := range elements {
		label := w.pick("", fmt.Sprintf("x%d:", i))
		if action == "" {
			label = w.pick("", "", "@") + label
		}
		prefix, suffix := w.pick("", "", "", "$"), w.pick("", "", "", "", "+", "|2|", "|1..2|", `|1.., " "|`, `|2..3, "b"?|`, `|2.., [ab]|`)
		if i != consumer {
			prefix, suffix = w.pick(prefix, prefix, prefix, "&", "!"), w.pick(suffix, "?", "*", "|..2|", `|.., "a"|`, `|..1, "a"|`, `|..2, " "|`)
		}
		elements[i] = label + prefix + "(" + w.solid(depth, advanced || i > consumer) + suffix + ")"
	}
	return strings.Join(elements, w.pick(" ", " ", " /* comment */\n/* comment */ ")) + " " + action
}

func TestRandomGrammarsAgree(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < 3; i++ {
		for _, c := range "abA " {
			texts = append(texts, texts[i]+string(c))
		}
	}
	for _, seed := range testenv.Seeds(t, 2, 40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w := writer{Rand: rand.New(rand.NewPCG(seed, 0))}
			var check verify.Check
			grammar := ""
			for w.rule = range ruleCount {
				name := fmt.Sprint("R", w.rule)
				grammar += name + w.pick(" = ", ` "name" = `) + w.choice(1, false) + "\n"
				check.Lower.Starts = append(check.Lower.Starts, name)
				check.Inputs = append(check.Inputs, inputsOf(name, texts...)...)
				for range 15 {
					check.Inputs = append(check.Inputs, inputsOf(name, w.pick(texts...)+w.pick(texts...))...)
				}
			}
			check.Against = sourceOf(grammar)
			check.Grammar, _ = load(t, check.Against)
			if report := run(t, check); !report.OK() {
				t.Errorf("%s\n%s", grammar, report)
			}
		})
	}
}
