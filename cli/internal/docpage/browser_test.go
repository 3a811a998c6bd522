package docpage

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/internal/testenv"
)

// markup would end an element, an attribute or a comment, and start others, if it
// were not escaped. It ends in a byte that is not UTF-8 and a right-to-left override.
const markup = `</script></style></title></svg></pre>]]>--><img src=x onerror=alert(1)>"'&lt;` + "\xFF\u202E"

// strangeGrammar has markup wherever a grammar can hold text, and every operator.
func strangeGrammar(t *testing.T) *engine.Grammar {
	const file = `<img src=x onerror=alert(1)>&lt;"`
	fill := strings.NewReplacer(
		"MARKUP", markup, "QUOTED", strings.NewReplacer(`'`, `\'`, `"`, `\"`, "\xFF", `\xFF`).Replace(markup), "FILE", file,
		"WORDS", strings.Repeat("'word' / ", 30), "LONG", strings.Repeat("Long", 60), "OPEN", strings.Repeat("('a' / 'b' ", 40), "SHUT", strings.Repeat(")", 40),
	)
	return load(t, file+".nez", fill.Replace(`// Opening MARKUP

import Far, Twice from 'in FILE.nez'

// Comment MARKUP
Start = { $a("QUOTED") / 'QUOTED' #$Tag } `+"`QUOTED`"+` <Twice Far>? last? // MARKUP
"QUOTED" = { <name 'QUOTED' .+> #T }
Scripts = '名前😀' 'e\u0301\u0302\u0303' 'שלום' 'مرحبا﷽' [א-ת\u0301] 'WWWW mmmm'i '<svg>' ^[<&>]i 0011xxxx <char> [] ![ab] .
Symbols = <block <symbol Far> <is Far> <isa Far> <match "QUOTED"> <exists Far> <exists Far 'QUOTED'> <local Far ~Far>>
Counts = <scan [0-9]+> <scan 11110000 .> <repeat .> Far*3 Far{2,4} Far (',' Far)* {$left #T } !.
Tests = <on C <if C> <if !C> &Far !(Far / 'a' Far*) <token 'QUOTED' Missing>>
Sum = { $left(Sum) '+' Far #Add } / WORDS Far
LONG = LONG2 / OPEN SHUT
LONG2 = [LONG\t]
Last = 'A'
last = 'a'

example Start MARKUP
example !Start MARKUP
example Last MARKUP
example Tests LONG
example "QUOTED" '''

MARKUP
'''
`), "in "+file+".nez", fill.Replace("// Imported MARKUP\nFar = 'far'\n// Template MARKUP\n<Twice e> = e e 'QUOTED'"))
}

func TestInBrowser(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, g := range map[string]*engine.Grammar{"strange.html": strangeGrammar(t), "sql.html": loadFile(t, "../../../examples/sql.nez")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(render(t, g)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	testenv.Browser(t, "browser_test.mjs", "PAGES="+dir)
}
