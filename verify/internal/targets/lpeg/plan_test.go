package lpeg_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/lpeg"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// LPeg would take too long to walk the left calls of a rule that starts with
// costlyAlternative, so such a rule is set apart. The alternative never matches.
const costlyAlternative = `&'\x7fnever' Costly0 Costly0 '!' / `

// fillerRules defines Costly0, whose calls double at each level, and Crowd, which
// reaches more rules than an LPeg grammar holds, none of which can be inlined.
func fillerRules() string {
	return numbered("Costly%[1]d = Costly%[2]d Costly%[2]d\n", "", 12) + "Costly12 = 'x'?\n" +
		"Crowd = " + numbered("Filler%[1]d", " / ", 250) + "\n" + numbered("Filler%[1]d = '%[1]d' Filler%[1]d?\n", "", 250)
}

// Few grammars are large enough to have rules set apart or inlined, so random
// ones are padded until they meet the real limits. With an even seed, every rule
// is set apart. With an odd one the start rule is, and the others are inlined
// where they can be, because an unused start rule reaches both them and Crowd.
func TestRulesSetApart(t *testing.T) {
	testenv.Slow(t)
	b := lpeg.Backend{}
	var o nezir.Options
	var grammars []randgram.Grammar
	var padded strings.Builder
	for _, seed := range testenv.Seeds(t, 200, 2000) {
		g := randgram.New(seed, 8)
		grammars, o.Starts = append(grammars, g), append(o.Starts, g.Start)
		rules, _, _ := strings.Cut(string(randgram.Text(g)), "\n\n")
		crowd := "Crowd"
		for line := range strings.SplitSeq(rules, "\n") {
			name, body, _ := strings.Cut(line, " = ")
			if seed%2 == 0 || name == g.Start {
				body = costlyAlternative + body
			} else {
				crowd += " / " + name
			}
			fmt.Fprintf(&padded, "%s = %s\n", name, body)
		}
		fmt.Fprintf(&padded, "Crowd_%d = %s\n", seed, crowd)
		o.Starts = append(o.Starts, fmt.Sprintf("Crowd_%d", seed))
	}
	text := padded.String() + string(randgram.Text()) + fillerRules()
	checkKinds(t, string(module(t, "random.nez", text, o).Data), len(grammars))

	original, err := nezir.Load("random.nez", randgram.Text(grammars...))
	if err != nil {
		t.Fatal(err)
	}
	var inputs []host.Input
	var wants []tree.Result
	for _, g := range grammars {
		for _, data := range g.Inputs {
			want, err := interp.Run(original.Rule(g.Start), data, interp.Config{Prefix: true, Tree: true})
			if !errors.Is(err, interp.ErrBudget) {
				inputs = append(inputs, host.Input{Name: fmt.Sprintf("%s %q", g.Start, data), Start: g.Start, Data: data})
				wants = append(wants, want)
			}
		}
	}
	t.Parallel()
	hosttest.Each(t, b, func(t *testing.T, h host.Host) {
		for i, got := range hosttest.Run(t, hosttest.Build(t, h, "random.nez", text, o), true, inputs...) {
			if d := tree.Compare(wants[i], got); d != nil {
				t.Fatalf("%s: %v", inputs[i].Name, d)
			}
		}
	})
}

// checkKinds checks that the padding had its effect on the random rules of a module.
func checkKinds(t *testing.T, lua string, grammars int) {
	t.Helper()
	count := map[string]int{}
	_, inlined, _ := strings.Cut(lua, "\n  inline = {")
	inlined, _, _ = strings.Cut(inlined, "}")
	count["inline"] = len(regexp.MustCompile(`"G\d`).FindAllString(inlined, -1))
	for _, m := range regexp.MustCompile(`(?m)^  G\.(G\d\w*) = (.*(?:\n    .*)*)`).FindAllStringSubmatch(lua, -1) {
		switch name, body := m[1], m[2]; {
		case strings.HasPrefix(body, "apart("):
			count["apart"]++
		case strings.Contains(body, "Costly0"):
			t.Errorf("%s is padded, but is not set apart", name)
		}
	}
	if count["apart"] < grammars || count["inline"] < grammars/4 {
		t.Fatalf("too few rules of %d grammars are set apart or inlined: %v", grammars, count)
	}
}

// At one of these sizes the operand of a grow is too large for its rule, and its
// left calls have it set apart. Its nodes must still span the parentheses.
func TestOperandOfGrowSetApart(t *testing.T) {
	var grammar strings.Builder
	var o nezir.Options
	for size := 150; size < 200; size++ {
		name := fmt.Sprint("R", size)
		o.Starts = append(o.Starts, name)
		fmt.Fprintf(&grammar, "%s = { $(%[1]s) Costly0 '+' %s #Add } / Costly0 ('(' { 'x' #X } ')')?\n",
			name, rep("(Costly12 "+rep("[ab] ", 200)+")? ", 4)+"('c' "+rep("[ab] ", size)+")?")
	}
	text := grammar.String() + fillerRules()
	if !regexp.MustCompile(`G\.R\d+_\w+ = apart\(resolved`).Match(module(t, "grow.nez", text, o).Data) {
		t.Fatal("no operand of a grow is set apart")
	}
	g, err := nezir.Load("grow.nez", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	each(t, func(t *testing.T, h host.Host) {
		var inputs []host.Input
		for _, start := range o.Starts {
			inputs = append(inputs, host.Input{Start: start, Data: []byte("(x)++")})
		}
		want, err := interp.Run(g.Rule(o.Starts[0]), inputs[0].Data, interp.Config{Tree: true})
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range hosttest.Run(t, hosttest.Build(t, h, "grow.nez", text, o), false, inputs...) {
			if d := tree.Compare(want, got); d != nil {
				t.Errorf("%s: %v", o.Starts[i], d)
			}
		}
	})
}
