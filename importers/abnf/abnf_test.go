package abnf_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/abnf"
	"github.com/neztrans/neztrans/nezir"
)

// run imports a text, in which a line of dashes starts another file.
func run(text string, o importers.Options) (importers.Result, error) {
	var files []importers.File
	for i, part := range strings.Split(text, "\n---\n") {
		files = append(files, importers.File{Name: fmt.Sprintf("%c.abnf", 'a'+i), Content: []byte(part)})
	}
	return abnf.Importer{}.Import(files, o)
}

// rules returns a result without the importer's own header, and with all blanks as one.
func rules(r importers.Result) string {
	_, text, _ := strings.Cut(string(r.Text), "an import of its own.\n")
	return strings.Join(strings.Fields(text), " ")
}

func TestMapping(t *testing.T) {
	for _, tt := range []struct{ name, source, want string }{
		{"strings", `a = "x-" %i"y" %s"Z" "1" ""`, `a = { 'x-'i 'y'i 'Z' '1' #a }`},
		{"values", `a = %x41.42 %d48-57 %b1010 %xE9 %xD000-E001`, `a = { 'AB' [0-9] '\n' 'é' [\uD000-\uD7FF\uE000\uE001] #a }`},
		{"counts", `a = *"1" 1*"2" 2"3" 2*"4" *3"5" 2*3"6" ["7"] 0<none>`, `a = { '1'* '2'+ '3'*2 '4'{2,} '5'{,3} '6'{2,3} '7'? #a }`},
		{"names", "a-b = I Example\ni = \"1\"\nexample = \"2\"", `a_b = { $(i_) $(example_) #a_b } i_ = { '1' #i } example_ = { '2' #example }`},
		{"more alternatives", "a = \"1\"\nA =/ \"22\"", `a = { ('1' / '22') #a }`},
		{"classes", `a = "+" / "-" / %x30-39`, `a = { [+\-0-9] #a }`},
		{"core rules", "a = HEXDIG\ndigit = \"0\"", `a = { HEXDIG #a } digit = '0' HEXDIG = digit / [A-Fa-f]`},
		{"indented", "   a = \"1\"\r\n       \"2\"\r\n   b = a", `b = { $(a) #b } a = { '1' '2' #a }`},
		{"list", "a = 2#3\"1\"\nOWS = *\" \"", `a = { '1' ($(OWS) ',' $(OWS) '1'){1,2} #a } OWS = { ' '* #OWS }`},
		{"list without OWS", `a = #"1"`, `a = { ('1' (OWS ',' OWS '1')*)? #a } HTAB = '\t' SP = ' ' OWS = (SP / HTAB)*`},
		{"left recursion", `a = a "+" "1" / "1"`, `a = { '1' #a } {$ '+' '1' #a }*`},
		{"files", "a = b c\nb = <b, see there>\nc = \"1\"\n---\nb = C\nC = \"2\"",
			`a = { $(b) $(c) #a } c = { '1' #c } b = { $(C_2) #b } C_2 = { '2' #C_2 }`},
		{"comments", "a = b ; after\n\n; above\nb = \"1\" ; one\n  / \"12\" ; twelve\n; end",
			`a = { $(b) #a } // after // above b = { ( '12' // twelve / '1' // one ) #b } // end`},
		{"comment in what is never matched", "a = \"1\" 0(\"2\" ; two\n \"3\") \"4\"", `a = { '1' '' // two '4' #a }`},

		{"harmless overlap", "a = s s \"1\"\ns = *\" \"", `a = { $(s) $(s) '1' #a } s = { ' '* #s }`},
		{"order", `a = "1" / "12" / ""`, `a = { ('12' / '1' / '') #a }`},
		{"no order that changes a tree", "a = b / 1*%x30-39\nb = \"1\"", `a = { ($(b) ![0-9] / [0-9]+) #a } b = { '1' #b }`},
		{"one character", `a = *%x30-39 "0"`, `a = { ([0-9] &[0-9])* '0' #a }`},
		{"several characters", `a = *"1" "112"`, `a = { ('1' &'11')* '112' #a }`},
		{"lookahead with a loop", `a = ["1"] ("1" *"2" "3" / *"2" "4")`, `a = { ('1' !('2'* '3'))? ('1' '2'* '3' / '2'* '4') #a }`},
		{"empty turns", "a = *b\nb = [\"1\"] / \"2\"",
			`a = { $(b_nonempty)* #a } b = { ('1'? / '2') #b } // b, where it must not be empty. b_nonempty = { [12] #b }`},
		{"copies", "a = \"-\" b \"1\" / \"+\" b\nb = *\"1\"",
			`a = { ('-' $(b) '1' / '+' $(b_2)) #a } b = { ('1' &'1')* #b } // b, where something else follows it. b_2 = { '1'* #b }`},
		{"common start", `a = "(" a ")" / "(" a "]" / "1"`, `a = { ('(' $(a) [)\]] / '1') #a }`},
	} {
		t.Run(tt.name, func(t *testing.T) {
			r, err := run(tt.source, importers.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := rules(r); got != tt.want {
				t.Errorf("got  %s\nwant %s", got, tt.want)
			}
			if len(r.Notes) != 1 || !strings.HasSuffix(r.Notes[0], ": exact") || r.Warnings != nil {
				t.Errorf("notes %q, warnings %v", r.Notes, r.Warnings)
			}
		})
	}
}

func TestBytes(t *testing.T) {
	r, err := run(`a = %x80-FF %xE9`, importers.Options{Bytes: true})
	if got, want := rules(r), `a = { [\x80-\xFF] '\xE9' #a }`; err != nil || !strings.EqualFold(got, want) || r.Warnings != nil {
		t.Errorf("got %s, %v, %v", got, r.Warnings, err)
	}
	if _, err := run(`a = %x100`, importers.Options{Bytes: true}); err == nil || !strings.Contains(err.Error(), "beyond a byte") {
		t.Error(err)
	}
}

func TestStarts(t *testing.T) {
	const source = "a-1 = b \"1\"\nb = *\"1\"\nc = <prose>"
	r, err := run(source, importers.Options{Starts: []string{"B", "a_1"}})
	if err != nil || fmt.Sprint(r.Notes) != "[b: exact a-1: exact]" || !strings.HasPrefix(rules(r), "b = { '1'* #b }") || r.Rules["a-1"] != "a_1" {
		t.Errorf("got %s, %q, %v", r.Text, r.Notes, err)
	}
	if r, err := run(source, importers.Options{Starts: []string{"c"}}); err == nil || r.Rules["c"] != "c" {
		t.Errorf("got %v, %v", r.Rules, err)
	}
	if _, err := run(source, importers.Options{Starts: []string{"a-2"}}); fmt.Sprint(err) != "a.abnf has no rule a-2; did you mean a-1?" {
		t.Error(err)
	}
}

var diagnostics = []struct{ source, want string }{
	{"; nothing", "1:1: error: the grammar has no rule"},
	{`a = "1" | "2"`, `1:9: error: unexpected "|"`},
	{`a = "1`, `1:5: error: unexpected "\""`},
	{"a = (\"1\"\nb = a", "1:9: error: this rule is not complete"},
	{`a = "1" )`, `1:9: error: unexpected ")"`},
	{`a = b c = "1"`, `1:9: error: unexpected "="`},
	{`a = "é"`, "1:5: error: a string may hold only printable ASCII"},
	{`a = %x4G`, "1:5: error: %x4G is not a value"},
	{`a = %x39-30`, "1:5: error: the range %x39-30 runs backward"},
	{`a = %xD800`, "1:5: error: %xD800 needs a surrogate"},
	{`a = %x110000`, "1:5: error: %x110000 goes beyond the last character"},
	{`a = 3*2"1"`, "1:5: error: the least count of 3*2 is above the most"},
	{`a = 99999999999999999999"1"`, "1:5: error: a count may be at most 100000"},
	{"a = " + strings.Repeat("(", 300), "1:205: error: a file may have"},
	{"a = " + strings.Repeat("#(", 40) + `"1"` + strings.Repeat(")", 40), "error: the lists expand to more than"},
	{"a = \"1\"\nA = \"2\"", "2:1: error: A is defined twice"},
	{`a =/ "1"`, "1:1: error: =/ adds to a, which is not defined before it"},
	{"a = numbr number\nnumber = \"1\"", "1:5: error: numbr is not defined; did you mean number?"},
	{`a = OWS #"1"`, "1:5: error: OWS is not defined\n"},
	{"a = b\n---\nb = <any text>", "b.abnf:1:5: error: the prose <any text> cannot be translated"},
	{`a = "1" a`, "1:1: error: a matches nothing"},
	{"a = b \"1\" / \"2\"\nb = a", "1:1: error: a is left-recursive, and not only directly"},
	{`a = ["1"] a "2" / "3"`, "1:1: error: a is left-recursive, and not only directly"},

	{"a = \"1\"\nb = <any text>", "2:5: warning: the prose <any text> cannot be translated"},
	{`a = "1" *OCTET`, "1:10: warning: OCTET is read as characters"},
	{`a = %x80-FF`, "1:5: warning: %x80-FF is read as characters"},
	{`a = "1" a "1" / "1"`, `1:1: warning: the import of a is incomplete: it rejects the valid input "`},
	{"a = b \"1\" / c\nb = \"(\" [b] \")\"\nc = b \"2\"", "1:1: warning: the import of a is unproved: all "},
}

func TestDiagnostics(t *testing.T) {
	for _, tt := range diagnostics {
		r, err := run(tt.source, importers.Options{})
		got, failed := errors.AsType[nezir.Diagnostics](err)
		if !failed {
			got = r.Warnings
		}
		if len(got) == 0 || !strings.Contains(got.Error(), tt.want) {
			t.Errorf("%.60s\ngot  %.300v\nwant %s", tt.source, got, tt.want)
		}
	}
}

func FuzzImport(f *testing.F) {
	for _, tt := range diagnostics {
		f.Add(tt.source[:min(len(tt.source), 60)], false)
	}
	f.Add("a = 1#(b / %x80-FF) ; c\nb = *[a \"x\"] / b \"y\"\nb =/ 2*3%s\"z\"", true)
	f.Fuzz(func(t *testing.T, source string, bytes bool) {
		r, err := run(source, importers.Options{Bytes: bytes})
		if err != nil {
			ds, ok := errors.AsType[nezir.Diagnostics](err)
			if !ok || strings.HasPrefix(ds[0].Message, "as Nez") && ds[0].Code != "limit" {
				t.Fatal(err)
			}
			return
		}
		if _, err := nezir.Load("fuzz.nez", r.Text); err != nil || len(r.Notes) != 1 {
			t.Fatalf("%v, %q\n%s", err, r.Notes, r.Text)
		}
	})
}
