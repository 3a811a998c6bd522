package descent_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/c"
	"github.com/neztrans/neztrans/backends/golang"
	"github.com/neztrans/neztrans/backends/js"
	"github.com/neztrans/neztrans/backends/python"
	"github.com/neztrans/neztrans/backends/rust"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

func eachHost(t *testing.T, test func(*testing.T, host.Host)) {
	hosttest.Each(t, golang.Backend{}, test)
	hosttest.Each(t, c.Backend{}, test)
	hosttest.Each(t, rust.Backend{}, test)
	hosttest.Each(t, js.Backend{}, test)
	hosttest.Each(t, python.Backend{}, test)
}

func buildTraps(t *testing.T, h host.Host) *host.Driver {
	starts := strings.Fields("Undone Sure Later Retry Links Replay Known Under Append Quoted Word Pair")
	return hosttest.Build(t, h, "traps.nez", testenv.ReadFile(t, "testdata/traps.nez"), nezir.Options{Starts: starts})
}

func TestFolds(t *testing.T) {
	eachHost(t, func(t *testing.T, h host.Host) {
		d := buildTraps(t, h)
		hosttest.Expect(t, d, "Undone", map[string]string{"1+": "[#N '1']", "1+2": "[#N '2']", "1+2!": "[#Add $a=[#N '1'] [#N '2']]"})
		hosttest.Expect(t, d, "Sure", map[string]string{"1+": "[#N '1']", "1- +2+": "[#Add $a=[#Dec $b=[#N '1']] [#N '2']]"})
		hosttest.Expect(t, d, "Later", map[string]string{"1+2+3": "[#Last $a=[#Add $a=[#N '1'] [#N '2']] [#N '3']]"})
	})
}

// These inputs would not finish if the time grew much faster than they do.
func TestLongInputs(t *testing.T) {
	const many = 100_000
	rep := strings.Repeat
	var names strings.Builder
	for i := range many {
		names.WriteString(strings.Map(func(digit rune) rune { return digit - '0' + 'a' }, fmt.Sprint(i)) + ",z,")
	}
	leaf := func(tag, input string) map[string]string {
		return map[string]string{input: "[#" + tag + " '" + input + "']"}
	}
	cases := map[string]map[string]string{
		"Retry": {
			rep("(", 2000) + "1" + rep(")", 2000):             rep("[#Alone ", 2001) + "[#N '1']" + rep("]", 2001),
			rep("(", 50) + "1" + rep(")"+rep(",2", 2000), 50): rep("[#Alone ", 51) + "[#N '1']" + rep("]", 51),
			rep("(", 2000) + "1" + rep(")", 1999):             "syntax",
		},
		"Links":  {rep("1", 10_000) + "?": "[#Query" + rep(" [#N '1']", 10_000) + "]"},
		"Replay": leaf("Query", rep("(x,", 200)+names.String()+rep(")", 200)+"?bcd"),
		"Known":  leaf("Known", names.String()+";"+names.String()),
		"Under":  {"1" + names.String() + rep("1", many): fmt.Sprintf("[#Under '1%s%s']", &names, rep("1", many))},
		"Append": {"1" + rep(",2", many): "[#N" + rep(" [#N '2']", many) + "]"},
	}
	cases["Known"][names.String()+";zz,"] = "syntax"
	eachHost(t, func(t *testing.T, h host.Host) {
		for start, want := range cases {
			hosttest.Expect(t, buildTraps(t, h), start, want)
		}
	})
}

func TestScanning(t *testing.T) {
	want := map[string]string{}
	for n := range 20 {
		// The bytes next to a stop, and high ones, could fool arithmetic on words.
		text := strings.Repeat("!#[]", 5)[:n] + "é"
		want[`"`+text+`"`] = "[#Text '" + text + "']"
		want[`"`+text+`\"`+text+`"`] = "[#Text '" + text + `\\"` + text + "']"
		want[`"`+text] = "syntax"
		want[`"`+text+`\`] = "syntax"
	}
	eachHost(t, func(t *testing.T, h host.Host) { hosttest.Expect(t, buildTraps(t, h), "Quoted", want) })
}

// Few random rules get a memo by analysis, so here they all do.
func TestMemoOnEveryRule(t *testing.T) {
	eachHost(t, func(t *testing.T, h host.Host) {
		for seeds := range slices.Chunk(testenv.Seeds(t, 30, 500), 50) {
			var grammars []randgram.Grammar
			o := nezir.Options{Extended: true} // or the backend would lower the grammar again
			for _, seed := range seeds {
				g := randgram.New(seed, 12)
				grammars, o.Starts = append(grammars, g), append(o.Starts, g.Start)
			}
			p := hosttest.Lower(t, "random.nez", string(randgram.Text(grammars...)), o)
			for _, r := range p.Rules {
				r.Memo = true
			}
			var inputs []host.Input
			var wants []tree.Result
			for _, g := range grammars {
				for _, data := range g.Inputs {
					want, err := interp.Run(p.Grammar.Rule(g.Start), data, interp.Config{Layout: p.Grammar.Layout(), Prefix: true, Tree: true})
					if !errors.Is(err, interp.ErrBudget) {
						inputs, wants = append(inputs, host.Input{Start: g.Start, Data: data}), append(wants, want)
					}
				}
			}
			d, err := h.Translate(t.Context(), p, backends.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for i, got := range hosttest.Run(t, d, true, inputs...) {
				if difference := tree.Compare(wants[i], got); difference != nil {
					t.Errorf("%s %q: %v", inputs[i].Start, inputs[i].Data, difference)
				}
			}
		}
	})
}

// Where no alternative has to be tried again, every failure is a return, a break or an else.
func TestPlainGrammarsNeedNoGoto(t *testing.T) {
	for _, name := range []string{"calc.nez", "json.nez"} {
		p := hosttest.Lower(t, name, testenv.ReadFile(t, testenv.Path(t, "examples/"+name)), nezir.Options{})
		files, err := golang.Backend{}.Emit(p, backends.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if n := strings.Count(string(files[0].Data), "goto "); n > 0 {
			t.Errorf("%s has %d gotos", name, n)
		}
	}
}

// Each pair of alternatives overlaps all those before it, which invites a route inside a route.
func TestOverlappingAlternativesNestLittle(t *testing.T) {
	const pairs = 40
	choice, rules, want := `{'\x01' '!' #First}`, "", map[string]string{"\x01?": "syntax"}
	for i := 2; i <= pairs; i++ {
		choice += fmt.Sprintf(` / '\x%02x' 'x' / R%d`, i, i)
		rules += fmt.Sprintf("R%d = ~([\\x01-\\x%02x] '%d;') {'y' #R%d} S?\n", i, i, i, i)
		want[fmt.Sprintf("\x01%d;y", i)] = fmt.Sprintf("[#R%d 'y']", i)
		want[fmt.Sprintf("%c%d;y", i+1, i)] = "syntax"
	}
	grammar := "S = " + choice + "\n" + rules
	files, err := c.Backend{}.Emit(hosttest.Lower(t, "pairs.nez", grammar, nezir.Options{}), backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range files {
		if strings.Contains(string(f.Data), strings.Repeat("\t", pairs/2)) {
			t.Errorf("%s nests %d levels deep, or more", f.Name, pairs/2)
		}
	}
	eachHost(t, func(t *testing.T, h host.Host) {
		hosttest.Expect(t, hosttest.Build(t, h, "pairs.nez", grammar, nezir.Options{}), "S", want)
	})
}
