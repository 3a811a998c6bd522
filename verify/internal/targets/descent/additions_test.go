package descent_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/interp"
)

// agree compares the trees of each start rule, spans included, with the interpreter's.
func agree(t *testing.T, grammar string, starts []string, texts ...string) {
	t.Helper()
	o := nezir.Options{Starts: starts}
	g := hosttest.Lower(t, "g.nez", grammar, o).Grammar
	var inputs []host.Input
	var wants []tree.Result
	for _, start := range starts {
		for _, text := range texts {
			want, err := interp.Run(g.Rule(start), []byte(text), interp.Config{Prefix: true, Tree: true})
			if err != nil {
				t.Fatal(err)
			}
			inputs, wants = append(inputs, host.Input{Start: start, Data: []byte(text)}), append(wants, want)
		}
	}
	eachHost(t, func(t *testing.T, h host.Host) {
		for i, got := range hosttest.Run(t, hosttest.Build(t, h, "g.nez", grammar, o), true, inputs...) {
			if difference := tree.Compare(wants[i], got); difference != nil {
				t.Errorf("%s %.40q: %v", inputs[i].Start, inputs[i].Data, difference)
			}
		}
	})
}

func TestClassesAtTheirBounds(t *testing.T) {
	const grammar = `
<Each e> = { ($({ e #In }) / .)* }
Any = <Each <char>>
Small = <Each [a\u00e9-\u0801\u0fc1-\u3042\ud7fe-\ue001\ufffe-\u{10041}\u{3ffff}-\u{100001}]>
Big = <Each [\p{L}\ufffd\u{10ffff}]>
NotBig = <Each (![\p{L}\xe3] .)>
SmallOrByte = <Each [\u3041-\u3042\xe3\x80]>
BigOrByte = <Each [\p{Lo}\xe3\x80]>
Words = <Each ('a'i ![\p{L}] Blanks / 'z'i ![\p{L}] / . ![\p{L}_] Blanks)>  Blanks = [ @]*
Caseless = <Each 'a[@z'i>`
	var bounds strings.Builder
	for _, r := range []rune{'a', 0x80, 0xaa, 0xd7, 0xe9, 0x100, 0x800, 0x801, 0xfc1, 0x1000, 0x3000, 0x3042, 0xd7fe, 0xe001,
		0xfffe, 0x10000, 0x10041, 0x3ffff, 0x40000, 0x100001, 0x10fffe} {
		bounds.WriteString(string([]rune{r - 1, r, r + 1}))
	}
	texts := []string{bounds.String(),
		"\xc0\x80\xc1\xbf\xe0\x9f\xbf\xed\xa0\x80\xf0\x8f\xbf\xbf\xf4\x90\x80\x80\xf5\x80\x80\x80\xe3\x81a\xe3\xc1\x81\xff",
		"\xc3", "\xe3\x81", "\xf0\x90\x80", "A[@Za[@za{@za[`zA[@", "a zéz a_ b_ Aé"}
	for first := rune(0x80); first < 0x1100; first += 32 { // across many blocks of a table
		var chars []rune
		for i := range rune(32) {
			chars = append(chars, first+i)
		}
		texts = append(texts, string(chars))
	}
	agree(t, grammar, strings.Fields("Words Any Small Big NotBig SmallOrByte BigOrByte Caseless"), texts...)
}

// A step spans from the start of its rule, also where the rule is too large for
// one function, and where a step that matches nothing is undone.
func TestSpansOfLeftRecursion(t *testing.T) {
	var steps, operands strings.Builder
	for i := range 150 {
		fmt.Fprintf(&steps, "{ $(Wide) '%d;' #S%[1]d } / ", i)
		operands.WriteString("' '? ")
	}
	grammar := `N = { [0-9] #N }  Atom = '(' N ')' / N
Eager = { $a(Eager) '+' $(Inner) } / '(' Eager ')' / Atom {$b '!' }?
Inner = { $(Inner) '!' } / Atom
Undone = { $a(Undone) ('+' $(Atom))? } / Atom
Wide = ` + steps.String() + `{ $a(Wide) '+' $(Atom) } / Atom
Long = { $a(Long) '+' $(Atom) } / ` + operands.String() + `Atom`
	agree(t, grammar, strings.Fields("Eager Undone Wide Long"), "(1)", "(1)+(2)+3+", "((1)+2)+(3)!!", "(1)!+2", "(1)149;+23;", " (1)+2+3")
}

func TestChainNeedsNoStack(t *testing.T) {
	const grammar, operators = `Eager = { $(Eager) '+' #Add } / { '1' #N }  Lazy = { $(Lazy) '+'? #Add } / { '1' #N }`, 300_000
	want := map[string]string{"1" + strings.Repeat("+", operators): strings.Repeat("[#Add ", operators) + "[#N '1']" + strings.Repeat("]", operators)}
	eachHost(t, func(t *testing.T, h host.Host) {
		d := hosttest.Build(t, h, "g.nez", grammar, nezir.Options{Starts: []string{"Eager", "Lazy"}})
		hosttest.Expect(t, d, "Eager", want)
		hosttest.Expect(t, d, "Lazy", want)
	})
}
