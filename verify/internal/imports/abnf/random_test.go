package abnf_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// Random grammars are over three letters, so they are full of conflicts. Their
// languages are worked out here from the definition, up to this length.
const longest = 7

type words map[string]bool

func (a words) then(b words) words {
	var byLength [longest + 1][]string
	for y := range b {
		byLength[len(y)] = append(byLength[len(y)], y)
	}
	all := words{}
	for x := range a {
		for _, ys := range byLength[:longest-len(x)+1] {
			for _, y := range ys {
				all[x+y] = true
			}
		}
	}
	return all
}

func (a words) add(b words) words {
	for y := range b {
		a[y] = true
	}
	return a
}

// An expr is some ABNF, and its words given those of the rules.
type expr struct {
	text  string
	words func(rules []words) words
}

func literal(word string) expr {
	return expr{`%s"` + word + `"`, func([]words) words { return words{word: true} }}
}

func seq(a, b expr) expr {
	return expr{"(" + a.text + " " + b.text + ")", func(rules []words) words { return a.words(rules).then(b.words(rules)) }}
}

func choice(a, b expr) expr {
	return expr{"(" + a.text + " / " + b.text + ")", func(rules []words) words { return words{}.add(a.words(rules)).add(b.words(rules)) }}
}

// randomExpr may call the rules from lo up to hi.
func randomExpr(r *rand.Rand, depth, lo, hi int) expr {
	kind := r.IntN(10)
	if depth == 0 {
		kind = r.IntN(3)
	}
	switch {
	case kind == 0 && lo < hi:
		i := lo + r.IntN(hi-lo)
		return expr{fmt.Sprint("r", i), func(rules []words) words { return rules[i] }}
	case kind < 3:
		if r.IntN(8) == 0 {
			return expr{"%x61-62", func([]words) words { return words{"a": true, "b": true} }}
		}
		word := []string{"a", "a", "b", "b", "c", "c", "ab", "aa", "bc", ""}[r.IntN(10)]
		return literal(word)
	}
	a := randomExpr(r, depth-1, lo, hi)
	if kind < 8 {
		b := randomExpr(r, depth-1, lo, hi)
		if kind < 6 {
			return seq(a, b)
		}
		return choice(a, b)
	}
	form := []struct {
		prefix      string
		least, most int
	}{{"*", 0, longest}, {"*", 0, longest}, {"1*", 1, longest}, {"2*", 2, longest}, {"*1", 0, 1}, {"*1", 0, 1}, {"*2", 0, 2}, {"1*3", 1, 3}, {"2", 2, 2}}[r.IntN(9)]
	return expr{form.prefix + "(" + a.text + ")", func(rules []words) words {
		all, turns, body := words{}, words{"": true}, a.words(rules)
		for n := 0; ; n++ {
			before := len(all)
			if n >= form.least && len(all.add(turns)) == before || n == form.most {
				return all
			}
			turns = turns.then(body)
		}
	}}
}

// randomGrammar returns a text, and the words of its rules r0, r1 and so on.
func randomGrammar(seed uint64, recursive bool) (string, []words) {
	r := rand.New(rand.NewPCG(seed, 13))
	bodies := make([]expr, 2+r.IntN(3))
	var text strings.Builder
	for i := range bodies {
		lo := i + 1
		if recursive && r.IntN(6) == 0 {
			lo = 0
		}
		a, b := randomExpr(r, 1+r.IntN(3), lo, len(bodies)), randomExpr(r, r.IntN(3), lo, len(bodies))
		call := func(i int) expr { return expr{fmt.Sprint("r", i), func(rules []words) words { return rules[i] }} }
		letter := func() expr { return literal("abc"[r.IntN(3):][:1]) }
		switch back := call(r.IntN(i + 1)); {
		case i == 0 && seed%4 < 2: // one rule, with different things after it
			bodies[i] = seq(call(1), seq(a, seq(call(1), b)))
		case i == 0:
			bodies[i] = seq(call(1), b)
		case !recursive:
			bodies[i] = choice(a, b)
		default:
			bodies[i] = []expr{
				choice(a, b),
				choice(seq(letter(), seq(back, letter())), b),
				choice(b, seq(letter(), seq(back, a))),
				choice(seq(letter(), seq(a, back)), b),
				choice(seq(call(i), seq(letter(), b)), letter()),
				choice(seq(letter(), seq(back, b)), choice(seq(letter(), seq(back, letter())), letter())),
			}[r.IntN(6)]
		}
		fmt.Fprintf(&text, "r%d = %s\n", i, bodies[i].text)
	}
	rules := make([]words, len(bodies))
	for changed := true; changed; {
		changed = false
		for i := len(bodies) - 1; i >= 0; i-- {
			found := bodies[i].words(rules)
			changed, rules[i] = changed || len(found) > len(rules[i]), found
		}
	}
	return text.String(), rules
}

func allInputs() []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		all = append(all, all[i]+"a", all[i]+"b", all[i]+"c")
	}
	return all
}

func TestExactMeansExact(t *testing.T) {
	inputs := allInputs()
	for _, recursive := range []bool{false, true} {
		counts := map[string]int{}
		seeds := testenv.Seeds(t, 100, 3000)
		for _, seed := range seeds {
			text, rules := randomGrammar(seed, recursive)
			starts := []string{"r0", "r1"}[:1+seed%2]
			m, err := load(t, starting(starts...), text)
			if ds, ok := errors.AsType[nezir.Diagnostics](err); ok && recursive && (ds[0].Code == "left-recursion" || ds[0].Code == "endless") {
				counts["refused"]++
				continue
			}
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, text)
			}
			counts[m.verdict()]++
			if !recursive && m.verdict() != "exact" {
				t.Logf("seed %d: %s\n%s", seed, m.Notes, text)
			}
			for i, start := range starts {
				exact := m.Notes[i] == start+": exact"
				if !exact && !recursive && !strings.Contains(m.Notes[i], "limit") {
					t.Errorf("seed %d: %s\n%s", seed, m.Notes[i], text)
				}
				for _, input := range inputs {
					if got, want := m.accepts(t, start, input), rules[i][input]; got != want && (exact || got) {
						t.Fatalf("seed %d: %s, yet on %q it gives %v\n%s\n%s", seed, m.Notes[i], input, got, text, m.Text)
					}
				}
			}
		}
		t.Logf("recursive %v: %v", recursive, counts)
		if least := map[bool]int{false: 97, true: 25}[recursive]; len(seeds) >= 100 && 100*counts["exact"] < least*len(seeds) {
			t.Errorf("recursive %v: under %d%% are exact: %v", recursive, least, counts)
		}
	}
}

func TestRandomGrammarsAgreeWithTheEngine(t *testing.T) {
	testenv.Slow(t)
	for _, seed := range testenv.Seeds(t, 5, 200) {
		text, _ := randomGrammar(seed, false)
		m := mustLoad(t, starting("r0"), text)
		if report := m.crosscheckUpTo(t, 1000, 16); !report.OK() {
			t.Errorf("seed %d: %s\n%s%v", seed, m.Notes, text, report)
		}
	}
}

// The check must be able to fail, and on inputs that only the source can suggest.
func TestEngineFindsThePlainReadingWrong(t *testing.T) {
	m := mustLoad(t, starting("n"), "n = DIGIT / DIGIT DIGIT\n")
	plain, err := nezir.Load("plain.nez", []byte("n = [0-9]\n"))
	if err != nil {
		t.Fatal(err)
	}
	if m.grammar = plain; m.crosscheck(t, 30).OK() {
		t.Error("a grammar that rejects two digits agrees with its source")
	}
}

func TestEngineReadsWhatTheImporterDoes(t *testing.T) {
	m := mustLoad(t, importers.Options{Starts: []string{"list"}, Bytes: true},
		"   list = 1#3item ; café\n   item = <item, see the other file> \n",
		"item = item %x80-FF / %s\"a\" / \"b\" HEXDIG\nDIGIT = \"0\"\n")
	var inputs []host.Input
	for input, want := range map[string]bool{"a\xff\x80 ,\tB0": true, "A": false, "b1": false, "a,a,a,a": false, "a,": false} {
		if m.accepts(t, "list", input) != want {
			t.Errorf("%q: want %v", input, want)
		}
		inputs = append(inputs, host.Input{Name: input, Data: []byte(input)})
	}
	if report := m.crosscheck(t, 100, inputs...); !report.OK() {
		t.Error(report)
	}
}

func TestEngineAvoidsTheFaultsOfItsRecogniser(t *testing.T) {
	for text, input := range map[string]string{`r = 3*("a" / "aaa" / "b")`: "aaab", `r = %s"a" "b" / "a"`: "A"} {
		m := mustLoad(t, starting("r"), text)
		if report := m.crosscheck(t, 0, host.Input{Data: []byte(input)}); !report.OK() || !m.accepts(t, "r", input) {
			t.Error(report)
		}
	}
}
