package nezir

import (
	"slices"
	"strings"
	"testing"
)

// What these rewrites mean is tested on random grammars, in verify/internal/interp.
// Here it is their form, which is what a reader of the output sees.

func lowered(t *testing.T, grammar string, o Options) *Program {
	t.Helper()
	g, err := Load("test.nez", []byte(grammar), o.Starts...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func oneLine(p *Program) string { return strings.Join(strings.Fields(p.String()), " ") }

func TestLowering(t *testing.T) {
	for _, c := range []struct{ grammar, want string }{
		{`A = 'a' 'b'*2 ('c' / 'd' / [e-f]) / ''`, `A = ('abb' [c-f])?`},
		{`A = ![a-c] !'x' [a-z]  Unused = 'u'`, `A = [d-wyz]`},
		{`A = [aα-ω]`, `A = 'a' / '\xCE' [\xB1-\xBF] / '\xCF' [\x80-\x89]`},
		{`A = ('a'?)+`, `A = 'a'? ('a'?)*`},
		{`A = B 'x' / B 'y' / B  B = [a-z]+`, `A = B [xy]? B = [a-z]+`},
		{`A = { $(B) 'x' #X } / { $(B) 'y' #Y }  B = { . }`, `A = { $(B) ('x' #X / 'y' #Y) } B = { . }`},
		{`A = { { 'a' #Lost } B $(B) #A }  B = { 'b' }`, `A = { 'a' ~B $(B) #A } B = { 'b' }`},
		{`A = !B $('a' #T)  B = { 'b' #B }`, `A = !B $({ 'a' #T }) B = 'b'`},
		{`A = <block 'a'> <local N <symbol N> <is N>> <local N <exists N>>  N = .`, `A = 'a' <block <symbol N> <is N>> <local N <exists N>> N = .`},

		// Only the rules that can see a condition are copied.
		{`A = B <on C B>  B = D E  D = <if C> 'c' / 'd'  E = <on C <if C>> 'e'`, `A = B B_C B = D E B_C = D_C E D = 'd' D_C = [cd] E = 'e'`},
		{`A = <on C <symbol N>> <match N> N  N = <if C> 'c' / 'd'`, `A = <symbol N_C> <match N_C> N N = 'd' N_C = [cd]`},
		{`A = <on C <symbol N>> <is N>  N = <if C> 'c' / 'd'`, `A = <symbol N N_C> <is N> N = 'd' N_C = [cd]`},
	} {
		if got := oneLine(lowered(t, c.grammar, Options{})); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.grammar, got, c.want)
		}
	}
}

func TestLoweringOptions(t *testing.T) {
	const grammar = `A = { $x(B) #A }  B = { (<if C> 'c' / 'b') ` + "`t`" + ` #B }`
	if got, want := oneLine(lowered(t, grammar, Options{NoTree: true, On: []string{"C"}})), `A = B B = [bc]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	p := lowered(t, grammar, Options{Starts: []string{"B", "A", "B"}})
	if len(p.Starts) != 2 || p.Starts[0].Name != "B" || !slices.Equal(slices.Concat(p.Tags, p.Labels, p.Texts), []string{"A", "B", "x", "t"}) {
		t.Errorf("starts %v, names %v %v %v", p.Starts, p.Tags, p.Labels, p.Texts)
	}
	if _, err := p.Grammar.Lower(Options{On: []string{"D"}}); err == nil || err.Error() != "test.nez has no condition D" {
		t.Errorf("got %v", err)
	}
}

func TestMemosGoOnlyWhereWorkIsRepeated(t *testing.T) {
	for _, c := range []struct{ grammar, want string }{
		{`V = '[' (V (',' V)*)? ']' / '{' (S ':' V)* '}' / S  S = '"' [a-z]* '"'`, ""},
		{`X = '<' N '>' (X / '<!--' N '-->' / N)* '</' N '>'  N = [a-z]+`, ""},
		{`E = T '+' E / T '-' E / T  T = '(' E ')' / 'x'`, ""}, // left-factored
		{`E = { $a(T) '+' } / { $b(T) '-' }  T = '(' E ')' / 'x'`, "T"},
		{`E = &T T  T = '(' E ')' / 'x'`, "T"},
		{`E = '(' E ')' '!' / '(' F ')' / 'x'  F = E`, "E"},
	} {
		var memos []string
		for _, r := range lowered(t, c.grammar, Options{}).Rules {
			if r.Memo {
				memos = append(memos, r.Name)
			}
		}
		if got := strings.Join(memos, " "); got != c.want {
			t.Errorf("%s: memos on %q, want %q", c.grammar, got, c.want)
		}
	}
}

func TestReshape(t *testing.T) {
	const grammar = `"a" = 'a' ('b' ('c' "a")+)? / 'dd' / 'ee' / 'ff' / 'gg'`
	p := lowered(t, grammar, Options{})
	before := p.String()
	for _, c := range []struct {
		bounds Bounds
		want   string
	}{
		{Bounds{Depth: 2}, `"a" = 'a' "a_1"? / 'dd' / 'ee' / 'ff' / 'gg' "a_1" = 'b' ('c' "a")+`},
		{Bounds{Width: 3}, `"a" = "a_1" / "a_2" "a_1" = 'a' ('b' ('c' "a")+)? / 'dd' / 'ee' "a_2" = 'ff' / 'gg'`},
		{
			Bounds{Lift: func(parent, _ *Expr) bool { return parent.Op == OpPlus }},
			`"a" = 'a' ('b' "a_1"+)? / 'dd' / 'ee' / 'ff' / 'gg' "a_1" = 'c' "a"`,
		},
	} {
		q := p.Reshape(c.bounds)
		if got := oneLine(q); got != c.want || !q.Rules[1].Recursive {
			t.Errorf("%+v\n got %s\nwant %s", c.bounds, got, c.want)
		}
	}
	if p.String() != before {
		t.Error("the original changed")
	}
}
