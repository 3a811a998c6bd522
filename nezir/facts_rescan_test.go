package nezir

import (
	"fmt"
	"strings"
	"testing"
)

func TestRescans(t *testing.T) {
	for grammar, want := range map[string]string{
		`T = ('[' (!']' .)* ']' / .)*`:                                     `T [[]`,
		`T = (L / .)*  L = { '[' $(I)* ']' }  I = L / { ![\]] . }`:         `L [[]`,
		`T = (L / (!L .)+)*  L = '[' (L / !L !']' .)+ ']'`:                 `L [[]`,
		`T = (C / [a-z]+ / [<!\-])*  C = '<!--' (!'-->' <char>)* '-->'`:    `C [<]`,
		`T = (L / .)*  L = '[' [a-z]* ']' '(' (![)] .)* ')'`:               `L [[]`,
		`T = (('[' (!']' .)* ']')? .)*`:                                    `T [[]`,
		`T = (&('[' (!']' .)* ']') '[' . / .)*`:                            `T [[]`,
		`T = (L / .)*  L = '[' (W / '\n')* ']'  W = { (![\]\n] .)+ }`:      `L [[], W [[]`,
		`T = ('a'* 'b' / .)*`:                                              `T [a]`,
		`T = ('*' (!'*' .)+ '*' / .)*`:                                     ``, // the next opener closes it
		`T = ('[' (!']' .)* ']'? / .)*`:                                    ``, // it never gives the text back
		`T = ('[' (!']' .)* ']' / [a-z])*`:                                 ``, // the opener is no plain text
		`T = ([a-z]+ ':' / [a-z] [a-z0-9]* / ' ')*`:                        ``, // a word is taken whole
		`T = ('0x' [0-9a-f]+ 'p' / [0-9]+ / ' ')*`:                         ``, // nor is all of this opener
		`T = S*  S = 'fn' ' ' W '{' S* '}' / W  W = !('fn' ![a-z]) [a-z]+`: ``,
	} {
		var got []string
		for _, r := range lowered(t, grammar, Options{Extended: true}).Rescans() {
			got = append(got, fmt.Sprint(r.Rule.Name, " ", r.Openers))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %q", grammar, got, want)
		}
	}
}
