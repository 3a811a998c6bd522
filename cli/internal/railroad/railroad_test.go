package railroad

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

// rule loads a rule R beside a few for it to call.
func rule(t *testing.T, body string) *nezir.Rule {
	t.Helper()
	g, err := nezir.Load("test.nez", []byte("A = 'a'\nB = 'b'\n_ = ' '*\nR = "+body))
	if err != nil {
		t.Fatal(err)
	}
	return g.Rule("R")
}

// draw returns a rule's diagram, without links.
func draw(r *nezir.Rule) string {
	svg, _ := new(Sheet).Diagram(r, PageWidth)
	return string(svg)
}

// contents returns the text of each element of a kind, in a picture that must be well-formed.
func contents[T ~string](t *testing.T, svg T, element string) []string {
	t.Helper()
	var found []string
	inside := false
	for d := xml.NewDecoder(strings.NewReader(string(svg))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatalf("%v in %s", err, svg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == element {
				found, inside = append(found, ""), true
			}
		case xml.EndElement:
			inside = inside && token.Name.Local != element
		case xml.CharData:
			if inside {
				found[len(found)-1] += string(token)
			}
		}
	}
}

var labelTests = []struct{ body, want string }{
	{`''`, ``},
	{`[]`, `never matches`},
	{`'a b\t\n\\\'\x00\xFF'`, `'a␣b\t\n\\\'\x00\xFF'`},
	{`'␣\u00A0\u202E\u3164'`, `'\u2423\u00A0\u202E\u3164'`},
	{`'\u0301e\u0301\u0302\u0303'`, "'\\u0301e\u0301\u0302\\u0303'"},
	{"[e\u0301 \t]", `[e\u0301␣\t]`},
	{`'</svg>]]>&amp;'`, `'</svg>]]>&amp;'`},
	{`'if'i [a-f]i`, `'if' any case [a-f] any case`},
	{`. <char> 110xxxxx [\p{L}_] ^["\\]`, `any byte any character bits 110xxxxx [\p{L}_] any character but ["\\]`},
	{`0xxxxx xxxxxxxx`, `bits 000xxxxx any byte`},
	{`[^"] ^[^"] ["^]`, `[^"] where ^ is a member any character but [^"] where ^ is a member ["^]`},
	{`[\d] [\\d\]\n] [\'A-\z] [\x4\x41\p{L}]`, `[\\d] [\\d\]\n] [\\'A-\\z] [\\x4\x41\p{L}]`},
	{`A Missing`, `A Missing undefined`},
	{`A / (B / '')`, `1 A 2 B 3`},
	{`A? B* A+`, `A B A`},
	{`A*3 A*1 A{2,4} A{2,} A{,2} A{2,2}`, `A exactly 3 times A exactly once A 2 to 4 times A at least 2 times A at most 2 times A exactly 2 times`},
	{`A{0,}`, `A`},
	{`&A !B !.`, `followed by A not followed by B end of input`},
	{`{ $x(A) $(B) ~A #T }`, `node #T child $x A child B without its tree A`},
	{"{ #T A (#U / `v`) }", `node #T A 1 #U 2 leaf text 'v'`},
	{`$(A #T)`, `child A #T`},
	{`A {$x B #T }`, `A node #T with the previous node as first child $x B`},
	{`<name 'a b' A> <token 'c' B>`, `in errors: a b A in errors: c B`},
	{`<symbol A> <is A B> <isa A>`, `remember as A A same as the latest A B same as any remembered A A`},
	{`<match A> <exists A> <exists A 'x'>`, `the latest A again, if any only if some A is remembered only if 'x' is remembered as A`},
	{`<block A> <local A B>`, `afterward forget what this remembers A hide each earlier A and afterward forget what this remembers B`},
	{`<scan A> <scan 00011111 B> <repeat A>`, `remember as a decimal count A remember as a count, with the mask 00011111 B A as often as the latest count`},
	{`<on C A> <on !C B> <if C> <if !C>`, `with C true A with C false B only if C only if not C`},
	{`{ $(R) A } / B`, `left-recursive: starts without itself, then grows 1 node child R A 2 B`},

	// Idioms, and what only resembles them.
	{`![ab] . !'c' .`, `any byte but [ab] any byte but 'c'`},
	{`!'ab' . ![aé] . !'a' <char>`, `not followed by 'ab' any byte not followed by [aé] any byte not followed by 'a' any character`},
	{`!^[\x80-\xFF] . !0xxxxxxx .`, `not followed by any character but [\x80-\xFF] any byte not followed by bits 0xxxxxxx any byte`},
	{`A (',' A)*`, `A ','`},
	{`A A*`, `A`},
	{`'(' _ A _ (',' _ A _)*`, `'(' _ A _ _ ','`},
	{`A (',' A)* (';' A)*`, `A ',' ';' A`},
	{`A (',' A)+`, `A ',' A`},
	{`A (',' B)*`, `A ',' B`},
	{`A _ (',' B _)*`, `A _ ',' B _`},
	{`A (',' ';' A)*`, `A ',' ';' A`},
	{`$x(A) (',' $y(A))*`, `child $x A ',' child $y A`},
}

func TestLabels(t *testing.T) {
	for _, test := range labelTests {
		if got := strings.Join(contents(t, draw(rule(t, test.body)), "text"), " "); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.body, got, test.want)
		}
	}
}

func TestLabelsCoverEveryOperator(t *testing.T) {
	seen := map[nezir.Op]bool{nezir.OpWatch: true} // no Grammar holds it
	for _, test := range labelTests {
		r := rule(t, test.body)
		r.Body.Walk(func(e *nezir.Expr) { seen[e.Op] = true })
		draw(&nezir.Rule{Body: r.Body}) // the loop that left recursion becomes can be drawn too
	}
	for op := nezir.Op(0); !strings.HasPrefix(op.String(), "Op("); op++ {
		if !seen[op] {
			t.Errorf("no test draws %s", op)
		}
	}
}

// Notes that share a caption read as describing one thing.
func TestNotesOnDifferentThingsStayApart(t *testing.T) {
	for body, want := range map[string]int{
		`$x({ A #T })`: 0, `<name 'a' { A #T }>`: 0, `$x({ A B #T })`: 1,
		`{ $x(A) #T }`: 1, `{ ~A #T }`: 1, `{ { A #In } #Out }`: 1, `{$ $(A) }`: 1, `~$(A)`: 1, `$({ $(A B) })`: 2,
	} {
		if got := strings.Count(draw(rule(t, body)), "rr-frame"); got != want {
			t.Errorf("%s has %d frames, want %d", body, got, want)
		}
	}
}

func TestLoopsThatMayBeSkipped(t *testing.T) {
	for body, want := range map[string]bool{
		`A?`: true, `A*`: true, `A{,2}`: true, `A*0`: true, `<repeat A>`: true, `A+`: false, `A*2`: false, `A{1,}`: false, `A A*`: false,
	} {
		if got := new(Sheet).rule(rule(t, body), space{width: PageWidth}).up > stationHeight/2; got != want {
			t.Errorf("%s: a rail passes over it: %v", body, got)
		}
	}
}

func TestLongTextIsCut(t *testing.T) {
	long := strings.Repeat("語", 100)
	svg := draw(rule(t, "'"+long+"' ["+long+"]"))
	if got, want := contents(t, svg, "text"), []string{"'" + long[:45] + "…'", "[" + long[:42] + "…"}; !slices.Equal(got, want) {
		t.Errorf("got the labels %q, want %q", got, want)
	}
	if got, want := contents(t, svg, "title"), []string{"'" + long + "'", "[" + long + "]"}; !slices.Equal(got, want) {
		t.Errorf("got the tooltips %q, want %q", got, want)
	}
}

func TestLinks(t *testing.T) {
	s := Sheet{
		LinkRule:  func(r *nezir.Rule) string { return `#"` + r.Name },
		LinkTable: func(t *nezir.Table) string { return "#table-" + t.Name },
	}
	svg, _ := s.Diagram(rule(t, `A Missing <match B>`), PageWidth)
	if got := contents(t, svg, "a"); !slices.Equal(got, []string{"A", "B"}) ||
		!strings.Contains(string(svg), `href="#&#34;A"`) || !strings.Contains(string(svg), `href="#table-B"`) {
		t.Errorf("got the links %q in %s", got, svg)
	}
}

func TestWrapping(t *testing.T) {
	items := strings.Repeat("'word' A ", 30)
	for _, body := range []string{items, "{ (" + items + " / B)* #T }", "!(" + items + ") <block " + items + ">?", strings.Repeat("'word' / ", 99) + "A"} {
		for _, room := range []int{340, PageWidth} {
			if _, width := new(Sheet).Diagram(rule(t, body), room); width > room || width < room*2/3 {
				t.Errorf("%.30s is %d wide in a room of %d", body, width, room)
			}
		}
	}
}

func TestOutputIsLinear(t *testing.T) {
	const n = 9_990
	nested := func(open, end string) string { return strings.Repeat(open, n) + "A" + strings.Repeat(end, n) }
	for _, body := range []string{
		nested("(A ", ")"), nested("(A / ", ")"), nested("(A / B ", ")"), nested("{ ", " #T }"), nested("$(", ")"), nested("!", ""), nested("", "?"),
		strings.Repeat("A B* ", n),
	} {
		if size := len(draw(rule(t, body))); size > 200*len(body) {
			t.Errorf("%.20s: %d bytes for %d", body, size, len(body))
		}
	}
}

func TestLegend(t *testing.T) {
	for f := selfEvident + 1; f < featureCount; f++ {
		var s Sheet
		s.Diagram(sampleRule(f), PageWidth)
		if !slices.ContainsFunc(s.Legend(), func(e LegendEntry) bool { return e.Meaning == explanations[f].meaning }) {
			t.Errorf("%s does not show its feature", explanations[f].sample)
		}
	}
	var s Sheet
	s.Diagram(rule(t, `A (',' A)* !.`), PageWidth)
	var got []string
	for _, entry := range s.Legend() {
		got = append(got, fmt.Sprint(contents(t, entry.Picture, "text")))
	}
	if want := []string{"['a␣b']", "[A]", "[A ',']"}; !slices.Equal(got, want) {
		t.Errorf("got the legend %q, want %q", got, want)
	}
}
