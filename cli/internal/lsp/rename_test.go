package lsp

import (
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

func (c *client) rename(name string) (edit workspaceEdit, err error) {
	c.at["newName"] = name
	err = c.try("textDocument/rename", c.at, &edit)
	return edit, err
}

// meaning spells each grammar of a workspace without the names of its rules,
// conditions, tags and labels, so that a faithful rename leaves it as it is.
func meaning(workspace files) map[string]string {
	fsys, meanings := fstest.MapFS{}, map[string]string{}
	for name, text := range workspace {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	for name := range workspace {
		g, err := nezir.LoadFS(fsys, name)
		if err != nil {
			meanings[name] = "errors"
			continue
		}
		var b strings.Builder
		numbers := map[any]int{}
		number := func(x any) int {
			if numbers[x] == 0 {
				numbers[x] = len(numbers) + 1
			}
			return numbers[x]
		}
		for _, r := range g.Rules {
			fmt.Fprintln(&b, number(r))
			r.Body.Walk(func(e *nezir.Expr) {
				var text any = e.Text
				if e.Op == nezir.OpOn || e.Op == nezir.OpIf {
					text = number("?" + e.Text)
				}
				fmt.Fprintln(&b, e.Op, len(e.Sub), text, e.Set, e.N, number(e.Rule), number(e.Table), number("#"+e.Tag), number("$"+e.Label))
			})
		}
		for _, x := range g.Examples {
			fmt.Fprintln(&b, number(g.Rule(x.Rule)), x.Text)
		}
		meanings[name] = b.String()
	}
	return meanings
}

func (c *client) expectSameMeaning(about string, changed files) {
	c.t.Helper()
	after := maps.Clone(c.texts)
	maps.Copy(after, changed)
	if !maps.Equal(meaning(c.texts), meaning(after)) {
		c.t.Errorf("%s changes the meaning: %q", about, changed)
	}
}

func TestRename(t *testing.T) {
	for _, row := range []struct{ files, name, want string }{
		{"A = '😀' ‸B <is B> <symbol B 'B'> // B\r\nB = 'b'\r\nexample A&B B", "C", "A = '😀' C <is C> <symbol C 'B'> // B\r\nC = 'b'\r\nexample A&C B"},
		{"A = B‸ B = 'a' B = 'b'", "C", "A = C C = 'a' C = 'b'"},
		{"A = <def ‸B 'b'> <is B>", "C", "A = <def C 'b'> <is C>"},
		{"A = <symbol ‸T 'b'> <match T>", "U", "A = <symbol U 'b'> <match U>"},
		{"‸A = 'a'", "A", ""},
		{`A = ‸"if" "\x69f" 'if' <exists A "if"> "if" = 'i'`, `"a\"b"`, `A = "a\"b" "a\"b" 'if' <exists A "if"> "a\"b" = 'i'`},
		{`A = ‸"if" "if" = 'i'`, "If", `A = If If = 'i'`},
		{"A = 'a'‸i i = 'i'", "B", "A = 'a'B B = 'i'"},
		{"A = ‸<L L> <L x> = x L = 'l'", "<M", "A = <M L> <M x> = x L = 'l'"},
		{"A = <L x> <L ‸x> = x <M x> <M x> = x x = 'x'", "y", "A = <L x> <L y> = y <M y> <M x> = x x = 'x'"},
		{"A = <L ‸x> <L x> = x x = 'x'", "y", "A = <L y> <L x> = x y = 'x'"},
		{"A = ‸B (\nB = 'b' B", "C", "A = C (\nC = 'b' C"},

		// Imports. Only the file with the cursor is open.
		{"‸B = 'b' | x/a.nez: import B from '../g.nez'\nA = B | c.nez: import B as C from 'g.nez'\nN = C B B = 'c' | d.nez: B = 'd'", "N",
			"N = 'b' | x/a.nez: import N from '../g.nez'\nA = N | c.nez: import N as C from 'g.nez'\nN = C B B = 'c'"},
		{"import B from 'b.nez'\nA = ‸B | b.nez: import B from 'c.nez'\nZ = B | c.nez: \uFEFFB = 'b'", "N",
			"import N from 'b.nez'\nA = N | b.nez: import N from 'c.nez'\nZ = N | c.nez: N = 'b'"},
		{"import B as C from 'b.nez'\nA = ‸C | b.nez: B = 'b' | z.nez: import C from 'g.nez'\nZ = C", "N",
			"import B as N from 'b.nez'\nA = N | z.nez: import N from 'g.nez'\nZ = N"},
		{"import ‸B as C from 'b.nez'\nA = C | b.nez: B = 'b'", "N", "import N as C from 'b.nez'\nA = C | b.nez: N = 'b'"},
		{"‸<L x> = x | a.nez: import L from 'g.nez'\nA = <L 'a'> | b.nez: import L from 'g.nez'\nB = 'b'", "M",
			"<M x> = x | a.nez: import M from 'g.nez'\nA = <M 'a'> | b.nez: import M from 'g.nez'\nB = 'b'"},

		{"‸B = 'b' | a.nez: import B, from 'other.nez' | c.nez: import Z, from 'g.nez' | d.nez: // \xE9\nB = 'd'", "N", "N = 'b'"},
		{"import B from 'b.nez' A = ‸B | b.nez: \xFF\xFEB\x00=\x00.\x00", "N", "import N from 'b.nez' A = N | b.nez: N=."},

		// Conditions, tags and labels belong to a grammar, and not to a workspace.
		{"import B from 'b.nez'\nA = <on !‸C B> C C = '' | b.nez: B = <if C> | y.nez: import B from 'b.nez'\nY = <on C B> | z.nez: Z = <if C>", "D",
			"import B from 'b.nez'\nA = <on !D B> C C = '' | b.nez: B = <if D> | y.nez: import B from 'b.nez'\nY = <on D B>"},
		{"import B from 'b.nez'\nA = { B ‸#T } | b.nez: B = 'b' | y.nez: import B from 'b.nez'\nY = { B #T }", "#U", "import B from 'b.nez'\nA = { B #U }"},
		{"A = { $‸l(B) } {$l 'x' } B = 'b'", "m", "A = { $m(B) } {$m 'x' } B = 'b'"},
	} {
		c := start(t, modernClient, parseFiles(row.files))
		edit, err := c.rename(row.name)
		if err != nil {
			t.Errorf("%q: %v", row.files, err)
			continue
		}
		expectFiles(t, row.files, c.applied(edit), row.want)
		c.expectSameMeaning(row.files, c.applied(edit))
	}
}

func TestRefusedRenames(t *testing.T) {
	for _, row := range []struct{ files, name, want string }{
		{"A = '‸a'", "B", "no name"},
		{"‸A = 'a'", "example", "reserved"},
		{"‸A = 'a'", "public", "reserved"},
		{"‸A = 'a'", "", "cannot name a rule"},
		{"‸A = 'a'", "2x", "cannot name a rule"},
		{"‸A = 'a'", "B C", "cannot name a rule"},
		{"‸A = 'a'", "B = '' C", "cannot name a rule"},
		{"‸A = 'a'", "é", "cannot name a rule"},
		{"‸A = 'a'", `"a`, "cannot name a rule"},
		{"‸A = 'a'", `"\uD800"`, "would cause an error"},
		{"‸A = 'a'", "i", "ignore case"},
		{"‸A = 'a'", "xxxxxx", "pattern of bits"},
		{"A = <‸L> <L> = ''", "list", "a capital"},
		{"A = <L A> <L ‸x> = 'a' x", "i", "ignore case"},
		{"A = <if ‸C>", `"c"`, "cannot name a condition"},

		{"A = ‸B C B = 'b' C = 'c'", "C", "there is a rule C already, at g.nez:1"},
		{"A = ‸B B = 'b'\nU = Undefined", "Undefined", "already, at g.nez:2"},
		{"A = <symbol ‸B> <match T> B = 'b'", "T", "already"},
		{"‸B = 'b' | a.nez: import B from 'g.nez'\nA = B", "A", "already, at a.nez:2"},
		{"import B as ‸C, D from 'b.nez'\nA = C D | b.nez: B = 'b' D = 'd'", "D", "already"},
		{"A = <L A A> <L ‸x y> = 'a'", "y", "already"},
		{"A = { 'a' #‸S } / { 'b' #T }", "T", "already"},
		{"import B from 'b.nez'\nA = <on ‸C B> | b.nez: B = <if D>", "D", "already, at b.nez:1"},

		{"A = <L 'a'> <L x> = x ‸B B = 'b'", "x", "the rule B at g.nez:1 would become a parameter"},
		{"A = <L 'a'> <L ‸x> = x B B = 'b'", "B", "would become a parameter"},
		{"A = <L 'a'> <L ‸x> = x <is B> B = 'b'", "B", "would cause an error"},
		{`A = ‸B "if" B = 'b'`, `"if"`, `the literal "if" at g.nez:1 would become a rule`},
		{`‸B = 'b' | a.nez: import B from 'g.nez' A = B "\x69f"`, `"if"`, "at a.nez:1 would become a rule"},
		{`A = ‸B "if"i B = 'b'`, `"if"`, "would cause an error"},
		{`A = B‸"b" B = 'a' "b" = 'b'`, "C", "would"},
		{"A = ‸B+1000000 B = 'b'", "U", "would"},
		{"A = <symbol ‸Indent> <indent> Indent = ' '", "B", "<indent>"},
		{"A = <symbol ‸B> <indent> B = ' '", "Indent", "<indent>"},
		{"‸L = 'l' <L> = 'm' | a.nez: import L from 'g.nez'\nA = L <L>", "M", "the import of L at a.nez:1 would change"},
		{"‸B = 'b' <L> = 'm' | a.nez: import L from 'g.nez'\nA = <L> L L = 'l'", "L", "would cause an error in a.nez"},
		{"‸B = 'b' <L> = 'm' | a.nez: import L from 'g.nez'\nA = <L>", "L", "would change"},

		{"import B from 'no.nez'\nA = ‸B", "C", "mend it first"},
		{"import ‸B as C from 'b.nez'\nA = C | b.nez: Z = B", "D", "mend it first"},
		{"A = ‸\"b\"\n\"b\" = 'b'\nC = 'c \"b\"", "B", "syntax error at g.nez:3"},
		{"‸B = 'b' | a.nez: import B, from 'g.nez'\nA = B", "C", "the import at a.nez:1"},
		{"B = <if ‸C> | a.nez: import B 'g.nez'\nA = <on C B>", "D", "the import at a.nez:1"},
		{"import B from 'b.nez\nA = <on ‸C B> | b.nez: B = <if C>", "D", "the import at g.nez:1"},
		{"import B from 'bb.nez'\nA = <on ‸C B> | b.nez: B = <if C>", "D", "the import at g.nez:1"},

		// An editor might put the edits in the wrong place.
		{"‸B = 'b' | a.nez: /* \xE9 */ import B from 'g.nez'", "C", "a.nez is not in UTF-8"},
		{"import B from 'b.nez' A = ‸B | b.nez: B\x00=\x00.\x00", "C", "b.nez is not in UTF-8"},
		{"import B from 'b.nez' A = ‸B | b.nez: Z = B\rB = 'b'\r", "C", "CR alone"},
		{"// a\r// b\n‸B = 'b'", "C", "stray carriage return"},
	} {
		edit, err := start(t, modernClient, parseFiles(row.files)).rename(row.name)
		if err == nil || !strings.Contains(err.Error(), row.want) {
			t.Errorf("%q to %s: got %v and %v, want %q", row.files, row.name, edit, err, row.want)
		}
	}
}

func TestRenameThroughLinks(t *testing.T) {
	const user = "import B from 'b.nez' A = <on ‸K B> | lib/c.nez: C = <if K> | "
	for _, row := range []struct {
		files         string
		link          func(target, name string) error // from b.nez to lib/b.nez
		want, wantErr string
	}{
		{user + "lib/b.nez: B = <if K>", os.Symlink, "import B from 'b.nez' A = <on N B> | b.nez: B = <if N>", ""},
		{user + "lib/b.nez: import C from 'c.nez' B = C | c.nez: C = <if K>", os.Symlink, "", "import different ones as 'c.nez'"},
		{user + "lib/b.nez: B = <if K>", os.Link, "", "are one file"},
	} {
		c := start(t, modernClient, parseFiles(row.files))
		if err := row.link(c.root+"/lib/b.nez", c.root+"/b.nez"); err != nil {
			t.Skip(err)
		}
		c.texts["b.nez"] = c.texts["lib/b.nez"]
		edit, err := c.rename("N")
		if (err == nil) != (row.wantErr == "") || !strings.Contains(fmt.Sprint(err), row.wantErr) {
			t.Errorf("%q: got %v, want %q", row.files, err, row.wantErr)
		}
		expectFiles(t, row.files, c.applied(edit), row.want)
	}
}

// TestEveryRenameKeepsTheMeaning renames each name of a crowded workspace to each
// other name, and to some new ones.
func TestEveryRenameKeepsTheMeaning(t *testing.T) {
	t.Parallel()
	testenv.Slow(t)
	workspace := parseFiles(`import B, C as D, L, P, "q" from 'b.nez'
A = B D "q" "r" 'a'i [b]i x1xxxx <L A?> <M D> <on K <symbol T 't'>> <indent> <exists T "q"> { $l(B) #S } <def F 'f'>
<M p> = <P> p B <is F> <if J>
example A&F f
 | b.nez: import E from 'c.nez'
B = E "q" <if K> { $m(C) #R } C = <match T> 'c' "q" = 'q' <L p> = 'l' p C L = 'l' <P> = 'p'
 | c.nez: E = 'e' <symbol Indent> Indent = ' ' "s"`)
	candidates := strings.Fields(`A B C D E F L M T K J R S l m p New Indent U as from "q" "r" "s" "a" "new"`)
	c := start(t, modernClient, workspace)
	if m := meaning(workspace); m["g.nez"] == "errors" {
		t.Fatal("the workspace does not load")
	}
	done := 0
	for name, text := range workspace {
		tried := map[editor.Token]bool{}
		for _, token := range editor.Scan([]byte(text)).Tokens {
			key := editor.Token{Kind: token.Kind, Name: token.Name}
			if token.Name == "" || tried[key] {
				continue
			}
			tried[key] = true
			c.edit(name, text[:token.Start]+cursor+text[token.Start:])
			for _, candidate := range candidates {
				edit, err := c.rename(candidate)
				if err == nil {
					c.expectSameMeaning(token.Name+" to "+candidate, c.applied(edit))
					done++
				}
			}
		}
	}
	if done < 200 {
		t.Errorf("only %d renames were allowed", done)
	}
}

func TestPrepareRename(t *testing.T) {
	c := start(t, modernClient, files{"g.nez": "A = { '😀' ‸#Tag }"})
	var got struct {
		Range       textRange
		Placeholder string
	}
	c.ask("prepareRename", &got)
	if c.textAt("g.nez", got.Range) != "Tag" || got.Placeholder != "Tag" {
		t.Errorf("got %+v", got)
	}
	if _, err := c.rename("Other"); err != nil {
		t.Fatal(err)
	}
	await(c, "window/showMessage", func(p struct{ Message string }) bool { return strings.Contains(p.Message, "digests") })
}
