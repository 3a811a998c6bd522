package pest_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/pest"
	"github.com/neztrans/neztrans/nezir"
)

func convert(text string, o importers.Options) (importers.Result, error) {
	return pest.Importer{}.Import([]importers.File{{Name: "g.pest", Content: []byte(text)}}, o)
}

const blank = ` WHITESPACE = _{ " " }`

// Each want is a run of whole lines of the result.
var mappings = []struct{ source, want string }{
	{`a = { "x" ~ b | b }  b = _{ 'a'..'z' | "_" | ASCII_DIGIT }`, "a = $({ ('x' b / b) #a })\nb = [a-z_0-9]"},
	{`a = _{ | ^"aéb" ~ "\xC3\u{3B1}\0" ~ ANY ~ XID_START }`, `a = 'a'i 'é' 'b'i 'Ãα\x00' <char> [\p{XID_Start}]`},
	{`a = _{ (!("\"" | "\\") ~ ANY)* ~ "x"{2} ~ "y"{2,} ~ "z"{,2} }`, `a = ^["\\]* 'x'*2 'y'{2,} 'z'{,2}`},
	{`a = _{ !"x" ~ ANY }` + blank, `a = !'x' _ <char>`},
	{`a = _{ "x"* ~ "y"+ }` + blank, `a = <ZeroOrMore 'x'> _ <OneOrMore 'y'>`},
	{`a = _{ "x"{2,4} }` + blank, `a = 'x' _ 'x' (_ 'x'?)*2`},
	{`a = _{ "x" ~ "y" } COMMENT = _{ "#" }` + blank, `_ = WHITESPACE* (COMMENT WHITESPACE*)*`},
	{`a = _{ &b ~ &"x" ~ !b }  b = { "x" }`, `a = &~b &'x' !b`},
	{`a = @{ b ~ c }  b = { "x" ~ "y" }  c = ${ "z" }` + blank, "a = $({ ~b c #a })\nb = $({ 'x' 'y' #b })"},
	{`a = _{ b ~ c }  b = ${ c }  c = _{ "x" ~ "y" }` + blank, "b = $({ <on tight c> #b })\nc = 'x' _ 'y'"},
	{`a = @{ b }  b = { c }  c = ${ "x" }`, "a = $({ <on quiet b> #a })\nb = <Pair c #b>"},
	{`a = _{ PUSH("x") ~ PEEK ~ DROP ~ "y" }`, `a = <block <symbol Stack 'x'> <exists Stack> <match Stack> <exists Stack>> 'y'`},
	{`a = _{ "[" ~ (b+ ~ ",")* ~ b+ }  b = _{ "x" }`, `a = '[' b+ (',' b+)*`},
	{"a = _{ \"x\ny\rz\" }", `a = 'x\ny\rz'`},
	{`import = { i }  i = _{ NEWLINE }`, "import_ = $({ i_ #import })\ni_ = NEWLINE"},
	{`a = _{ NEWLINE }  NEWLINE = _{ ";" }`, "a = NEWLINE\nNEWLINE = ';'"},
	{
		"//! Title\n/// Doc\na = _{ // first\n  \"x\" // x\n  // or\n  | \"y\" /* y /* 2 */ */\n} // end\n\nb = _{ \"z\" }\n// footer",
		"// Title\n\n// Doc\n// first\na\n    = 'x' // x\n    // or\n    / 'y' // y /* 2 */\n// end\n\nb = 'z'\n\n// footer",
	},
}

func TestMapping(t *testing.T) {
	for _, c := range mappings {
		result, err := convert(c.source, importers.Options{})
		if err != nil || !strings.Contains("\n"+string(result.Text), "\n"+c.want+"\n") {
			t.Errorf("%s\ngot %v\n%s\nwant\n%s", c.source, err, result.Text, c.want)
		}
	}
}

func TestStart(t *testing.T) {
	for _, c := range []struct {
		source string
		starts []string
		want   string
	}{
		{blank + ` a = { "x" }`, nil, "a = "},
		{`COMMENT = { c } c = { d } d = { "#" } a = { "x" }`, nil, "a = "},
		{`part = { "x" } whole = { part }`, nil, "whole = "},
		{`big = { x ~ y } x = { "x" } y = { "y" } file = { SOI ~ x }`, nil, "file = "},
		{`a = @{ b } b = _{ "x" ~ "y" }` + blank, []string{"b", "a"}, "b = 'x' _ 'y'"},
	} {
		result, err := convert(c.source, importers.Options{Starts: c.starts})
		if err != nil || !strings.HasPrefix(string(result.Text), c.want) {
			t.Errorf("%s\ngot %v\n%s", c.source, err, result.Text)
		}
	}
	result, err := convert(`value = { "x" }`, importers.Options{Starts: []string{"valeu"}})
	if err == nil || !strings.Contains(err.Error(), "did you mean value?") || result.Rules["value"] != "value" {
		t.Errorf("got %v, %v", result.Rules, err)
	}
}

// § marks the place of the first diagnostic.
var refusals = []struct{ source, want string }{
	{`§`, "has no rules"},
	{`a = { "x" §"y" }`, "unexpected"},
	{`a = { "x" ~ §}`, "unexpected"},
	{`a = { ("x" | "y" §}`, "unexpected"},
	{`a = { "x" } b §{ "y" }`, "unexpected"},
	{`a = { "x"§`, "end of the file"},
	{`a = { §"x }`, "never closed"},
	{`§/* /* */ a = { "x" }`, "never closed"},
	{`a = { §'xy' }`, "double quotes"},
	{"a = { \"x§\r\ny\" }\r\n", "line break in quotes"},
	{"a = { '§\r'..'z' }", "line break in quotes"},
	{`a = { "x§\q" }`, "unknown escape"},
	{`a = { "§\u{D800}" }`, "not a character"},
	{`a = { "x"§{0} }`, "0 times"},
	{`a = { "x"§{,} }`, "a count is"},
	{`a = { "x"§{99999999999} }`, "out of range"},
	{`a = { §a[..] }`, "only PEEK"},
	{`a = { §ASCII_DIGT }`, "did you mean ASCII_DIGIT?"},
	{`a = { §Letter }`, "not defined"},
	{`a = { "x" } §a = { "y" }`, "already defined"},
	{`§ANY = { "x" }`, "keyword"},
	{`a = _{ "x"? ~ §a | "y" }`, "left-recursive"},
	{`a = { "x"? ~ §SOI }`, "SOI cannot"},
	{`a = { b* } b = { (§SOI | "\n") ~ "x" }`, "SOI cannot"},
	{`a = { !"x" ~ §SOI }` + blank, "SOI cannot"},
	{`a = { §PEEK[1..-1] }`, "PEEK[1..-1] cannot"},
	{`a = { §POP_ALL }`, "only the top"},
	{`a = { §PUSH_LITERAL("x") }`, "piece of the input"},
	{`a = { PUSH("x") ~ (POP | §"y") }`, "only some alternatives"},
	{`a = { PUSH("x") ~ §POP? }`, "in an option"},
	{`a = { PUSH("x") ~ §PUSH(POP) }`, "this PUSH pops"},
	{`a = { PUSH("x")+ ~ §POP }`, "exactly once"},
	{`a = { PUSH("x") ~ PUSH("y") ~ b } b = { POP ~ §PEEK }`, "after a pop"},
	{`a = { "x" } §COMMENT = { PUSH("#") }`, "not its own"},
	{`a = { b ~ §#t = "x" } b = { "y" }`, "which pair"},
	{`a = @{ §#t = b } b = { "y" }`, "which pair"},
	{`a = { ` + strings.Repeat("(", 1000) + `§("x"`, "nests deeper"},
	{`a = { §` + strings.Repeat("!", 1001) + `"x" }`, "nests deeper"},
	{`§a = { "x"` + strings.Repeat("{2,3}", 40) + ` }` + blank, "too large"},
	{`§a = { ("x"{2000000000} ~ "y")* }`, "written out"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		_, err := convert(strings.Replace(c.source, "§", "", 1), importers.Options{GrammarExtras: true})
		found, _ := errors.AsType[nezir.Diagnostics](err)
		if len(found) == 0 || found[0].Offset != strings.Index(c.source, "§") || !strings.Contains(found[0].Message, c.want) {
			t.Errorf("%.80s\ngot %.300v\nwant %s", c.source, err, c.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		`a = { #t = "x" }`:           "--grammar-extras",
		`a = { ("x" ~ ",")* ~ "x" }`: "as a ~ (b ~ a)*",
		`a = { PUSH("x") ~ "{" ~ POP }  COMMENT = _{ c }  c = _{ PUSH("{") ~ "!" ~ POP }`: "COMMENT fails after a PUSH",
	} {
		result, err := convert(source, importers.Options{})
		if err != nil || len(result.Warnings) != 1 || !strings.Contains(fmt.Sprint(result.Warnings[0]), want) {
			t.Errorf("%s: got %v, %v", source, result.Warnings, err)
		}
	}
}

func TestHarmlessPushesInComments(t *testing.T) {
	for _, source := range []string{
		`a = { "x" ~ "y" }  COMMENT = _{ c }`,
		`a = { PUSH("x") ~ "{" ~ POP }  COMMENT = _{ &c ~ c }`,
	} {
		result, err := convert(source+` c = _{ PUSH("{") ~ "!" ~ POP }`, importers.Options{})
		if err != nil || len(result.Warnings) > 0 {
			t.Errorf("%s: got %v, %v", source, result.Warnings, err)
		}
	}
}

func TestSeveralFiles(t *testing.T) {
	files := []importers.File{{Name: "a.pest", Content: []byte(`a = _{ b }`)}, {Name: "b.pest", Content: []byte("// B\r\nb = _{ \"x\" }")}}
	result, err := pest.Importer{}.Import(files, importers.Options{})
	if want := "a = b\n\n// B\nb = 'x'\n"; err != nil || string(result.Text) != want {
		t.Errorf("got %v\n%s", err, result.Text)
	}
}

// An import gives diagnostics, or text in the canonical layout.
func FuzzImport(f *testing.F) {
	for _, c := range mappings {
		f.Add(c.source, false)
	}
	for _, c := range refusals {
		f.Add(strings.Replace(c.source, "§", "", 1), true)
	}
	f.Fuzz(func(t *testing.T, source string, extras bool) {
		result, err := convert(source, importers.Options{GrammarExtras: extras})
		if found, ok := errors.AsType[nezir.Diagnostics](err); ok {
			if strings.HasPrefix(found[0].Message, "as Nez") && found[0].Code == "syntax" {
				t.Fatal(err)
			}
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if again, err := nezir.Format("g.nez", result.Text); err != nil || string(again) != string(result.Text) {
			t.Fatalf("%v\n%s", err, result.Text)
		}
	})
}
