package nezir_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

func formatText(t testing.TB, text string) string {
	t.Helper()
	formatted, err := nezir.Format("g.nez", []byte(text))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return string(formatted)
}

// keptParts lists what Format must keep word for word, in order.
func keptParts(t testing.TB, content string) (parts []string) {
	text, err := source.GrammarText([]byte(content))
	if err != nil {
		t.Fatal(err)
	}
	f, _ := syntax.Parse(string(text))
	for _, c := range f.Comments {
		parts = append(parts, strings.TrimRight(strings.ReplaceAll(c.Text, "\r", ""), " \t\u3000"))
	}
	for _, d := range f.Decls {
		if d.Format != "" {
			parts = append(parts, strings.ReplaceAll(d.Format, "\r", ""))
		}
	}
	return parts
}

// checkFormat checks all that Format promises of a grammar, and returns its result.
func checkFormat(t testing.TB, text string) string {
	t.Helper()
	formatted := formatText(t, text)
	if again := formatText(t, formatted); again != formatted {
		t.Fatalf("not stable:\n%s\nbecomes\n%s\nand then\n%s", text, formatted, again)
	}
	if !slices.Equal(keptParts(t, text), keptParts(t, formatted)) {
		t.Fatalf("comments or formats differ:\n%s\nbecomes\n%s", text, formatted)
	}
	before, err := nezir.Load("g.nez", []byte(text))
	if err != nil {
		return formatted
	}
	after := loadText(t, formatted)
	for i, r := range before.Rules {
		if other := after.Rule(r.Name); other == nil || other.Body.String() != r.Body.String() || (i == 0) != (other.Index == 0) {
			t.Fatalf("rule %s differs:\n%s\nbecomes\n%s", r.Name, text, formatted)
		}
	}
	if !slices.EqualFunc(before.Examples, after.Examples, func(a, b nezir.Example) bool { a.Offset = b.Offset; return a == b }) {
		t.Fatalf("the examples differ:\n%s\nbecomes\n%s", text, formatted)
	}
	if slices.ContainsFunc(after.Warnings(), func(d nezir.Diagnostic) bool { return d.Code == "older-spelling" }) {
		t.Fatalf("an older spelling is left in\n%s", formatted)
	}
	return formatted
}

func TestFormatLayout(t *testing.T) {
	got := checkFormat(t, testenv.ReadFile(t, "testdata/format/untidy.nez"))
	if want := testenv.ReadFile(t, "testdata/format/tidy.nez"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	checkFormat(t, "/* a\r\r\r\n b */\nA = ''\n\n\n")
	for _, row := range readingRows {
		checkFormat(t, row.text)
	}
}

func TestFormatCorpus(t *testing.T) {
	for name, text := range corpusGrammars(t) {
		t.Run(name, func(t *testing.T) { checkFormat(t, text) })
	}
}

// scatter puts one of the fillers before or after many of the items of a grammar.
func scatter(r *rand.Rand, text string, fillers ...string) string {
	f, _ := syntax.Parse(text)
	var places []int
	var visit func(c *syntax.Choice)
	visit = func(c *syntax.Choice) {
		for i := 0; c != nil && i < len(c.Alternatives); i++ {
			for _, item := range c.Alternatives[i].Items {
				places = append(places, item.Pos.Offset, item.End())
				for _, mark := range item.Prefixes {
					places = append(places, syntax.End(mark.Token))
				}
				for _, mark := range item.Suffixes {
					if mark.Token.Value[0] != '{' { // bounds must touch their item
						places = append(places, mark.Token.Pos.Offset)
					}
				}
				if item.Group != nil {
					visit(item.Group.Body)
				} else if o := item.Operator; o != nil {
					places = append(places, syntax.End(o.Word), o.Close.Pos.Offset)
					visit(o.Body)
				}
			}
		}
	}
	for _, d := range f.Decls {
		if places = append(places, d.Start); d.Rule != nil {
			places = append(places, syntax.End(d.Rule.Name))
			visit(d.Rule.Body)
		}
	}
	// A blank after @ tells older spellings apart: {@e} has a link, and {@ e} is a fold.
	places = slices.DeleteFunc(places, func(at int) bool { return at > 0 && text[at-1] == '@' })
	slices.Sort(places)
	var b strings.Builder
	done, rarity := 0, 2+r.IntN(20)
	for _, at := range places {
		b.WriteString(text[done:at])
		for done = at; r.IntN(rarity) == 0; {
			b.WriteString(fillers[r.IntN(len(fillers))])
		}
	}
	return b.String() + text[done:]
}

func TestFormatScatteredLayout(t *testing.T) {
	files := append(testenv.Glob(t, "../examples/*.nez"), "testdata/format/untidy.nez")
	for _, seed := range testenv.Seeds(t, 90, 5000) {
		r := rand.New(rand.NewPCG(seed, 0))
		text := testenv.ReadFile(t, files[int(seed)%len(files)])
		if want, got := checkFormat(t, text), formatText(t, scatter(r, text, " ", "\t", "\u3000")); got != want {
			t.Fatalf("seed %d: blanks change the layout from\n%s\nto\n%s", seed, want, got)
		}
		checkFormat(t, scatter(r, text, "\n", "\n\n", " // a \n", "\n// b\n", " /* c */", " /* d\n */", "\n/* e */ "))
	}
}

func TestFormatKeepsTheFileForm(t *testing.T) {
	for name, save := range savedForms(t) {
		if got, want := formatText(t, save("A='é' // 😀\n\n\nexample A '''\na\n'''")), save("A = 'é' // 😀\n\nexample A '''\na\n'''\n"); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if got := formatText(t, "A='' // caf\xE9"); got != "A = '' // caf\xE9\n" {
		t.Errorf("a legacy comment becomes %q", got)
	}
}

func TestFormatRefuses(t *testing.T) {
	var ds nezir.Diagnostics
	if _, err := nezir.Format("g.nez", []byte("A = 'a'\nB = (")); !errors.As(err, &ds) || ds[0].Line != 2 {
		t.Errorf("bad syntax: got %v", err)
	}
	// With an LF after it, the example's CR would become part of a line end.
	if _, err := nezir.Format("g.nez", []byte("A = ''\nexample A a\r")); err == nil {
		t.Error("an example lost its last byte")
	}
}

func TestSetDigests(t *testing.T) {
	const before = "A=''  // é😀\nexample A ~AB12 a\nexample A\nexample A(a)\nexample  A&A   a\nexample A'''\na\n'''\nexample A ~1 a"
	const after = "A=''  // é😀\nexample A ~c0ffee a\nexample A ~c0ffee\nexample A ~c0ffee (a)\nexample  A&A ~c0ffee   a\nexample A ~c0ffee'''\na\n'''\nexample A ~1 a"
	for name, save := range savedForms(t) {
		examples := loadText(t, save(before)).Examples
		digests := map[int]string{}
		for _, x := range examples[:len(examples)-1] {
			digests[x.Offset] = "c0ffee"
		}
		if got, err := nezir.SetDigests("g.nez", []byte(save(before)), digests); err != nil || string(got) != save(after) {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, save(after))
		}
	}
	for _, digests := range []map[int]string{{0: "c0ffee"}, {5: "tea"}, {5: ""}} {
		if _, err := nezir.SetDigests("g.nez", []byte("A=''\nexample A a"), digests); err == nil {
			t.Errorf("%v is accepted", digests)
		}
	}
}

func TestIndexedLinks(t *testing.T) {
	for text, want := range map[string]string{
		"A = @[0]\n  B":         "A = $(B)\n",
		"A = @[0]\u3000B":       "A = $(B)\n",
		"A = @[0]\nB = 'b'":     "A = $([0])\nB = 'b'\n",
		"A = @[0]\n<T x> = x":   "A = $([0])\n<T x> = x\n",
		"A = @[0]\nexample A 0": "A = $([0])\nexample A 0\n",
	} {
		if got := formatText(t, text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
