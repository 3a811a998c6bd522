package docpage

import (
	"context"
	"fmt"
	"html"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// load writes files, given as pairs of a name and a text, and loads the first.
func load(t *testing.T, files ...string) *engine.Grammar {
	t.Helper()
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		path := filepath.Join(dir, file[0])
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(file[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return loadFile(t, filepath.Join(dir, files[0]))
}

func loadFile(t *testing.T, path string) *engine.Grammar {
	t.Helper()
	g, err := engine.Load(t.Context(), input.File(path), nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func render(t *testing.T, g *engine.Grammar) string {
	t.Helper()
	page, err := Render(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

// outline prints each entry's anchor, text and users. A link in a text is [name](anchor).
func outline(p *page) string {
	links, tags := regexp.MustCompile(`<a href="#(.*?)">(.*?)</a>`), regexp.MustCompile(`<.*?>`)
	var b strings.Builder
	for _, c := range p.Chapters {
		fmt.Fprintln(&b, strings.TrimSpace(c.Title+" "+c.File))
		for _, e := range c.Entries {
			text := tags.ReplaceAllString(links.ReplaceAllString(string(e.Text), "[$2]($1)"), "")
			fmt.Fprintf(&b, "  %s: %s", e.Anchor, html.UnescapeString(text))
			for _, user := range e.Users {
				b.WriteString(" ^" + user.Name)
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}

func TestEntries(t *testing.T) {
	g := load(t, "main.nez", `
import Word as W, Word as Again, Pair from 'lib/words.nez'
S    =    <Pair W> <match Letter> "+" Again
Letter = 'old'
Letter = 'x'
"+" = "+" '+' / <def D 'd'>
Spare = Missing Missing
<Unused e> = e
example Absent x
`, "lib/words.nez", `
import Pair from '../pairs.nez'
Word = Letter+
Letter = [a-z]
Unreached = 'u'
`, "pairs.nez", `
<Pair e> = <Twice e>
<Twice e> = e e
<Unreached e> = e
`)
	outcomes, err := runExamples(t.Context(), g, timeForAll)
	if err != nil {
		t.Fatal(err)
	}
	const want = `Rules
  rule-S: S = <[Pair](template-Pair-pairs.2Enez) [W](rule-W)> <match [Letter](rule-Letter)> ["+"](rule-.22.2B.22) [Again](rule-W)
  rule-Letter: Letter = 'x' ^S
  rule-.22.2B.22: "+" = ["+"](rule-.22.2B.22) '+' / <symbol D> ^S ^"+"
  rule-Spare: Spare = Missing Missing
  rule-D: D = 'd' ^"+"
Templates
  template-Unused: <Unused e> = e
From lib/words.nez
  rule-W: Word = [Letter](rule-words_Letter)+ ^S ^Again
  rule-words_Letter: Letter = [a-z] ^W
  rule-Again: Again = W
From pairs.nez
  template-Pair-pairs.2Enez: <Pair e> = <[Twice](template-Twice-pairs.2Enez) e> ^S
  template-Twice-pairs.2Enez: <Twice e> = e e ^<Pair>
Undefined rules
  rule-Absent: 
  rule-Missing:  ^Spare
`
	if got := outline(newPage(g, outcomes)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestACommentIsShownOnce(t *testing.T) {
	page := render(t, load(t, "g.nez", `// Of the file.

// Before the rule.
public A = 'a' // On a part.
	/ <T 'b'> // After the rule.
// Before the template.
<T e> = e /* In the template. */ e
// Replaced.
"b" = 'old'
// Of a quoted name.
"b" = 'b'
`))
	var prose []string
	for _, match := range regexp.MustCompile(`<p class="prose">([^<]*)`).FindAllStringSubmatch(page, -1) {
		prose = append(prose, match[1])
	}
	if want := []string{"Of the file.", "Before the rule.\nAfter the rule.", "Of a quoted name.", "Before the template."}; !slices.Equal(prose, want) {
		t.Errorf("got the paragraphs %q, want %q", prose, want)
	}
	for _, inner := range []string{"On a part.", "In the template."} {
		if n := strings.Count(page, inner); n != 1 {
			t.Errorf("the page has %q %d times", inner, n)
		}
	}
}

func TestPageIsTheSameInAnyFolder(t *testing.T) {
	files := []string{"a/main.nez", "import B from '../b.nez'\nA = B\nC = X Y\nexample C x\nexample Z x\nexample A c", "b.nez", "B = 'b'"}
	if first := render(t, load(t, files...)); first != render(t, load(t, files...)) || !strings.Contains(first, "<code>../b.nez</code>") {
		t.Errorf("the page names a file by its whole path:\n%s", first)
	}
}

func TestAnchors(t *testing.T) {
	long := strings.Repeat("n", 1000)
	names := []string{"a", "A", `"a"`, `"a b"`, `"a_b"`, `"a.20b"`, `"a-b"`, `"é"`, "\"\xFF\"", `""`, long + "1", long + "2"}
	seen := map[string]bool{}
	for _, name := range names {
		id := anchor("rule", name)
		if seen[id] = true; !regexp.MustCompile(`^rule-[\w.-]{1,80}$`).MatchString(id) {
			t.Errorf("%q has the anchor %q", name, id)
		}
	}
	if len(seen) != len(names) {
		t.Errorf("%d names share the anchors %q", len(names), slices.Sorted(maps.Keys(seen)))
	}
}

func TestParagraphs(t *testing.T) {
	long := strings.Repeat("word ", 14) + "end"
	got := paragraphs([]string{long, "goes on.", "Short.", long, "- item", "", "", "a:", "  b", "--------", "Last."})
	want := []paragraph{{long + " goes on.\nShort.\n" + long + "\n- item", false}, {"a:\n  b", true}, {"Last.", false}}
	if !slices.Equal(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func (n *node) String() string {
	if n == nil {
		return "-"
	}
	return fmt.Sprintf("(%s#%s%s%v+%d)", n.Label, n.Tag, n.Text, n.Children, n.Omitted)
}

func TestExamples(t *testing.T) {
	const rules = "L = { '(' $x(L)* ')' #L } / { [a-z] #A }\nW = [a-z ]*\nU = Missing\nexample "
	for _, test := range []struct{ example, want string }{
		{"L (a)", `Matches | (a) |  | (#L[(x#A'a'[]+0)]+0)`},
		{"L ab", `Matches | ab | text is left over after 1 of 2 bytes | (#A'a'[]+0)`},
		{"W a b  ", `Matches | a b␣␣ |  | (#'a b  '[]+0)`},
		{"L ~000000 a", `Fails | a | the digest is ~HEX, not ~000000 | (#A'a'[]+0)`},
		{"L \x01", `Fails | \x01 | no match at 1:1 of the text: unexpected '\x01'; expected [a-z] or '(' | -`},
		{"U a", `Fails | a | the rule cannot run | -`},
		{"!L 1", `Must not match | 1 | unexpected '1'; expected [a-z] or '(' | -`},
		{"!L ab", `Must not match | ab | the match ends after 1 of 2 bytes | -`},
		{"!L a", `Fails | a | it matches, but should not | (#A'a'[]+0)`},
	} {
		outcomes, err := runExamples(t.Context(), load(t, "g.nez", rules+test.example), timeForAll)
		if err != nil {
			t.Fatal(err)
		}
		x, want := describeExample(outcomes[0]), strings.Replace(test.want, "HEX", fmt.Sprintf("%.6s", outcomes[0].Digest), 1)
		if got := fmt.Sprintf("%s | %s | %s | %v", x.Verdict, strings.Join(x.Lines, ""), x.Note, x.Tree); got != want {
			t.Errorf("%s:\n got %s\nwant %s", test.example, got, want)
		}
	}
}

func TestLongExamplesAreCollapsed(t *testing.T) {
	const rule = "L = { $({ . })* #L }\n"
	tall := "example L '''\n" + strings.Repeat("a\n", maxOpenRows) + "'''\n"
	for examples, want := range map[string]string{
		"example L abcde\n":                                   "",
		"example L abcdef\n":                                  "Tree",
		strings.Repeat("example L a\n", 4):                    "",
		strings.Repeat("example L a\n", 6):                    "2 more examples",
		strings.Repeat("example L a\n", 4) + "example !L a\n": "1 more example, <strong>1 failing</strong>",
		tall + "example L a\n":                                "2 examples|Tree",
		"example L " + strings.Repeat("a", 1900):              "1 example|Tree",
	} {
		var got []string
		for _, match := range regexp.MustCompile(`<summary>(.*?)</summary>`).FindAllStringSubmatch(render(t, load(t, "g.nez", rule+examples)), -1) {
			got = append(got, match[1])
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%.80q: got the summaries %q, want %q", examples, got, want)
		}
	}
}

func TestLargeExamplesAreCut(t *testing.T) {
	wide, deep := "("+strings.Repeat("a", 4998)+")", strings.Repeat("(", 5000)+strings.Repeat(")", 5000)
	page := render(t, load(t, "g.nez", "L = { '(' $(L)* ')' #L } / { 'a' #A }\nexample L "+wide+"\nexample L "+deep))
	for text, want := range map[string]int{
		`"tag">#A<`: maxNodes - 1, `"tag">#L<`: 1 + maxLevels, "… and 4959 more<": 1, "… and 1 more<": 1, "… and 3000 more bytes": 1,
	} {
		// The rule's text has each tag once.
		if got := strings.Count(page[strings.Index(page, "<h4>"):], text); got != want {
			t.Errorf("the examples have %q %d times, want %d", text, got, want)
		}
	}
}

func TestExamplesOutOfTime(t *testing.T) {
	g := load(t, "g.nez", "A = 'a'\nexample A a")
	outcomes, err := runExamples(t.Context(), g, 0)
	if err != nil || describeExample(outcomes[0]).Verdict != "Not run" {
		t.Errorf("with no time, got %+v, %v", outcomes, err)
	}
	slow := examples.Outcome{Failed: true, Result: tree.Result{Failure: &tree.Failure{Kind: tree.Timeout}}}
	if x := describeExample(slow); x.Verdict != "Fails" || x.Note != "no result after 2s" {
		t.Errorf("a time-out is shown as %+v", x)
	}
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Render(interrupted, g); err == nil {
		t.Error("an interrupted run gave a page")
	}
}

func TestPageIsLinear(t *testing.T) {
	t.Parallel()
	for name, grammar := range map[string]func(n int) string{
		"deep": func(n int) string { return "A = " + strings.Repeat("('a' / 'b' ", n) + strings.Repeat(")", n) },
		"a long name among the users": func(n int) string {
			var calls, rules strings.Builder
			for i := range n / 10 {
				fmt.Fprintf(&calls, " R%d", i)
				fmt.Fprintf(&rules, "R%d = 'r'\n", i)
			}
			return strings.Repeat("N", n) + " =" + calls.String() + "\n" + rules.String()
		},
		"one text for many examples": func(n int) string {
			return "A = .*\nexample A" + strings.Repeat("&A", n/100) + " " + strings.Repeat("a", n)
		},
	} {
		const n = 4990
		if small, large := len(render(t, load(t, "g.nez", grammar(n)))), len(render(t, load(t, "g.nez", grammar(2*n)))); large > small*22/10 {
			t.Errorf("%s: twice the grammar gives %d bytes in place of %d", name, large, small)
		}
	}
}
