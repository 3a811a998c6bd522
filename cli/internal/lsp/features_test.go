package lsp

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
)

func TestDefinition(t *testing.T) {
	for _, row := range []struct{ files, want string }{
		{"A = ‸B B = 'a' B = 'b'", "A = B B = 'a' «B» = 'b'"},
		{"A = (<is B‸>\nB = 'b", "A = (<is B>\n«B» = 'b"},
		{"A = 'a'\nexample !‸A b", "«A» = 'a'\nexample !A b"},
		{`A = "‸if" "if" = 'if'`, `A = "if" «"if"» = 'if'`},
		{"A = ‸<L A> L = '' <L x> = x", "A = <L A> L = '' <«L» x> = x"},
		{"x = '' <L x> = ‸x", "x = '' <L «x»> = x"},
		{"A = <if ‸C> <on !C A>", "A = <if C> <on !«C» A>"},
		{"A = ‸Undefined", ""},
		{"A = 'A‸'", ""},
		{"import B as C from 'x/b.nez' A = ‸C | x/b.nez: import D as B from '../d.nez' | d.nez: D = 'd'", "d.nez: «D» = 'd'"},
		{"import ‸L from 'b.nez' | b.nez: <L> = ''", "b.nez: <«L»> = ''"},
		{"import B from 'b.‸nez' | b.nez: B = ''", "b.nez: «»B = ''"},
		{"import B from 'no.nez' A = ‸B", "import «B» from 'no.nez' A = B"},
		{"import B from 'b.nez' A = ‸B | b.nez: import B from 'g.nez'", "import «B» from 'b.nez' A = B"},
	} {
		c := start(t, modernClient, parseFiles(row.files))
		var found []location
		c.ask("definition", &found)
		expectFiles(t, row.files, c.marked(found), row.want)
	}
}

func TestReferences(t *testing.T) {
	c := start(t, modernClient, parseFiles("‸B = 'b' <symbol B> <match B> | z.nez: B = B"))
	var found []location
	c.ask("references", &found)
	expectFiles(t, "uses", c.marked(found), "B = 'b' <symbol «B»> <match «B»>")

	c.write("x/a.nez", "import B as C from '../g.nez' A = C B") // the client says nothing of it
	c.at["context"] = object{"includeDeclaration": true}
	c.ask("references", &found)
	expectFiles(t, "all", c.marked(found), "«B» = 'b' <symbol «B»> <match «B»> | x/a.nez: import «B» as «C» from '../g.nez' A = «C» B")

	var highlights []struct {
		Range textRange
		Kind  int
	}
	c.ask("documentHighlight", &highlights)
	if got, want := fmt.Sprint(highlights), "[{{{0 0} {0 1}} 3} {{{0 16} {0 17}} 3} {{{0 26} {0 27}} 2}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	c.notify("workspace/didChangeWorkspaceFolders", object{"event": object{"removed": []object{{"uri": uriOf(c.root)}}}})
	c.ask("references", &found)
	expectFiles(t, "no workspace", c.marked(found), "«B» = 'b' <symbol «B»> <match «B»>")
}

func TestDocumentThatIsNotOpen(t *testing.T) {
	c := start(t, modernClient, files{"g.nez": "A = B B = 'b'"})
	c.at = object{"textDocument": object{"uri": c.uri("g.nez")}, "position": position{0, 4}}
	var found []location
	c.ask("definition", &found)
	expectFiles(t, "on disk", c.marked(found), "A = B «B» = 'b'")
	c.ask("codeAction", nil)
}

func TestCompletion(t *testing.T) {
	const library = " | b.nez: B = { $l('b') #T } <if C> <L x> = x Private = '' | x/c.nez: "
	const operators = "block char exists if is isa local match name on repeat scan symbol token"
	for _, row := range []struct{ files, replaced, want string }{
		{`import B, L from 'b.nez' Abc = (Ab‸ "if" = ''` + library, "Ab", `"if" Abc B`},
		{"A = ‸", "", "A"},
		{"A = '' <T x> = A ‸", "", "A x"},
		{"A = '' <T x> = <is ‸", "", "A"},
		{"import L from 'b.nez' A = <s‸" + library, "s", "L " + operators},
		{"import B from 'b.nez' A = <on D <if !‸" + library, "", "C D"},
		{"import B from 'b.nez' A = { #U$V #U$‸ }" + library, "U$", "T U$V"},
		{"import B from 'b.nez' A = { $m(B) $‸ }" + library, "", "l m"},
		{"A = { $m(A) } {$‸", "", "m"},
		{"A = Missing\n‸", "", "A Missing example import"},
		{"A = Missing\nM‸ = ''", "M", "Missing"},
		{"A = ''\nexample ‸", "", "A"},
		{`A = "i‸" "if" = ''`, `"i"`, `"if"`},
		{"A = \"i‸\n\"if\" = ''", `"i`, `"if"`},
		{`A = "if"‸ "if" = ''`, "", `"if" A`},
		{"import B, ‸ from 'b.nez'" + library, "", "L Private"},
		{"import B as ‸ from 'b.nez'" + library, "", ""},
		{"import B f‸" + library, "f", "as from"},
		{"import B from '‸'" + library, "", "b.nez x/"},
		{"import B from 'x/c.‸'" + library, "c.", "c.nez"},
		{"A = 'A‸'", "", ""},
		{"A = 'A‸", "", ""},
		{"A = [<‸]", "", ""},
		{"A = '' // #‸", "", ""},
		{"A = ''\nexample A ‸", "", ""},
	} {
		c := start(t, modernClient, parseFiles(row.files))
		var items []completionItem
		c.ask("completion", &items)
		var labels []string
		for _, item := range items {
			labels = append(labels, item.TextEdit.NewText)
			if got := c.textAt("g.nez", item.TextEdit.Range); got != row.replaced {
				t.Errorf("%q: %s replaces %q, want %q", row.files, item.Label, got, row.replaced)
			}
		}
		if got := strings.Join(labels, " "); got != row.want {
			t.Errorf("%q\n got %s\nwant %s", row.files, got, row.want)
		}
	}
}

func (c *client) hover() string {
	var got struct{ Contents struct{ Kind, Value string } }
	c.ask("hover", &got)
	return got.Contents.Value
}

func TestHover(t *testing.T) {
	t.Parallel()
	for _, row := range []struct{ files, want string }{
		{"// About A.\n‸A = 'a' // Inside.\n  'b'", "```nez\nA = 'a' // Inside.\n  'b'\n```\n\nAbout A.\n\nStarts with `'a'`.\n\nExample: `ab`"},
		{"// A digit\n‸A = [1-9] // A digit but 0\n  / '0'", "```\n\nA digit\n\nStarts with"},
		{"import B as C from 'b.nez' A = ‸C | b.nez: /* Bee. */ B = 'b'", "Bee.\n\nFrom `b.nez`.\n\nStarts with `'b'`."},
		{"‸A = '-'? ([α-ω] / 'x'i / N) 'z' N = <token 'a *number*' [0-9]>", "Starts with `'-'`, `[α-ω]`, `'x'i` or a \\*number\\*."},
		{"‸N = <token 'a number' [0-9]>", "Starts with `[0-9]`."},
		{"‸A = (!'x' .)*", "Starts with `!'x' .`. It may also match empty."},
		{"‸A = A '+' / &'b' B B = 'b'", "Starts with `'b'`."},
		{"‸A = !.", "Consumes nothing.\n\nExample: `''`"},
		{"‸A = ' \\n'", "Example: `' \\n'`"},
		{"// Many.\n<L x> = x+ A = <‸L A>", "```nez\n<L x> = x+\n```\n\nMany."},
		{"<L x> = ‸x+", "A parameter of `<L x>`."},
		{"A = <if ‸C>", "`--on C`"},
		{"A = <i‸sa A>", "equal any A symbol"},
		{"A = 'a'‸{2,3}", "within the bounds"},
		{"A = {$‸l 'a' }", "Folds"},
		{"A = {$‸l(A) }", "Links"},

		// An error elsewhere does no harm, and one in the rule leaves its text.
		{"import X, B from 'b.nez' import Y from 'no.nez' Z = ( 'z\n‸A = <L B> <L x> = x x | b.nez: B = 'b'", "Starts with `'b'`.\n\nExample: `bb`"},
		{"‸A = 'a' / B / \"c'\" / Missing\nB = ('b'\n\"c'\" = )", "Starts with `'a'`, the start of B, the start of \"c'\" or the start of Missing."},
		{"// About A.\n‸A = ('a'", "```nez\nA = ('a'\n```\n\nAbout A."},

		// Text stays text.
		{"// <b>x</b> [a](b) `c` &amp;\n//    # 1\n// 1. _x_\n‸A = ''", "\\<b\\>x\\</b\\> \\[a\\](b) \\`c\\` \\&amp;\n\\# 1\n1\\. \\_x\\_"},
		{"‸A = '```'", "````nez\nA = '```'\n````\n\nStarts with ````'```'````.\n\nExample: ```` ``` ````"},
	} {
		if got := start(t, modernClient, parseFiles(row.files)).hover(); !strings.Contains(got, row.want) {
			t.Errorf("%q\n got %q\nwant %q", row.files, got, row.want)
		}
	}
	for _, text := range []string{"A = '‸*'", "A = <if ‸!C>", "A = ‸Undefined", "‸"} {
		if got := start(t, modernClient, files{"g.nez": text}).hover(); got != "" && !strings.HasPrefix(got, "A condition") {
			t.Errorf("%q: got %q", text, got)
		}
	}
	if got, want := start(t, "{}", files{"g.nez": "// *A*\n‸A = 'a'"}).hover(), "A = 'a'\n\n*A*\n\nStarts with 'a'."; !strings.HasPrefix(got, want) {
		t.Errorf("as plain text, got %q, want %q", got, want)
	}
}

func TestOutline(t *testing.T) {
	workspace := files{"g.nez": "‸// About A.\npublic A = (\n\"b\" = 'b'\n<L x y> = x /* Inside. */ y"}
	var symbols []struct {
		Name, Detail          string
		Range, SelectionRange textRange
		Location              location
	}
	c := start(t, modernClient, workspace)
	c.ask("documentSymbol", &symbols)
	var got []string
	for _, s := range symbols {
		got = append(got, s.Name, s.Detail, c.textAt("g.nez", s.SelectionRange), c.textAt("g.nez", s.Range))
	}
	if want := []string{"A", "About A.", "A", "public A = (", `"b"`, "", `"b"`, `"b" = 'b'`, "<L x y>", "", "L", "<L x y> = x /* Inside. */ y"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	c = start(t, "{}", workspace)
	c.ask("documentSymbol", &symbols)
	expectFiles(t, "flat", c.marked([]location{symbols[1].Location}), "// About A.\npublic A = (\n«\"b\" = 'b'»\n<L x y> = x /* Inside. */ y")
}

func TestFormatting(t *testing.T) {
	for _, row := range []struct{ text, want, replaced string }{
		{"A = B\nB  =  '😀'\nC = 'c'\n", "A = B\nB = '😀'\nC = 'c'\n", "B  =  '😀'\n"},
		{"A = B\r\nB='😀'", "A = B\r\nB = '😀'\r\n", "B='😀'"},
		{"\uFEFFA=B\rB = 'b'\r", "\uFEFFA = B\rB = 'b'\r", "\uFEFFA=B\r"},
		{"A = 'a'\n\n\n", "A = 'a'\n", "\n\n"},
		{"A = 'a'\n", "A = 'a'\n", ""},
		{"A  = (", "A  = (", ""},
	} {
		c := start(t, modernClient, files{"g.nez": cursor + row.text})
		var edits []textEdit
		c.ask("formatting", &edits)
		expectFiles(t, row.text, c.applied(workspaceEdit{Changes: map[string][]textEdit{c.uri("g.nez"): edits}}), row.want)
		if len(edits) > 0 && c.textAt("g.nez", edits[0].Range) != row.replaced {
			t.Errorf("%q: got %+v, want to replace %q", row.text, edits, row.replaced)
		}
	}
}

func TestFormattingFileThatIsNotOpen(t *testing.T) {
	for _, content := range []string{"A=B\r\nB='é'", "\uFEFFA=B\r\nB='é'", "\xFF\xFEA\x00=\x00B\x00\r\x00\n\x00B\x00=\x00'\x00\xE9\x00'\x00"} {
		c := start(t, modernClient, files{"g.nez": content})
		var edits []textEdit
		c.call("textDocument/formatting", object{"textDocument": object{"uri": c.uri("g.nez")}}, &edits)
		expectFiles(t, content, c.applied(workspaceEdit{Changes: map[string][]textEdit{c.uri("g.nez"): edits}}), "A = B\r\nB = 'é'\r\n")
	}
}

func TestNoEditsWhereEditorsDisagree(t *testing.T) {
	for text, want := range map[string]string{
		"/* \xE9 */ A  =  ‸:T\n": "wrong encoding",
		"/* \r */\nA  =  ‸:T\n":  "carriage return at g.nez:1",
	} {
		c := start(t, modernClient, files{"g.nez": text})
		if err := c.try("textDocument/formatting", c.at, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
		var actions []any
		c.at["range"] = textRange{End: position{Line: 9}}
		c.ask("codeAction", &actions)
		if len(actions) > 0 {
			t.Errorf("%q: got %v", text, actions)
		}
	}
}

func TestSemanticTokens(t *testing.T) {
	c := start(t, modernClient, files{"g.nez": "‸/* a\r\n\r\n😀 */ <L x> = $l([😀] x) #T <if C> 0x41 A (\r\nexample A '''\r\nb\r\n'''"})
	var tokens struct{ Data []int }
	c.ask("semanticTokens/full", &tokens)
	var got []string
	var at position
	for t := range slices.Chunk(tokens.Data, 5) {
		if t[0] > 0 {
			at.Character = 0
		}
		at = position{at.Line + t[0], at.Character + t[1]}
		if name := tokenTypes[t[3]].name; name != "operator" {
			got = append(got, name+[]string{":", "!"}[t[4]]+c.textAt("g.nez", textRange{at, position{at.Line, at.Character + t[2]}}))
		}
	}
	want := "comment:/* a comment:😀 */ macro!L parameter!x property:l regexp:[😀] parameter:x type:T keyword:if enumMember:C number:0x41 " +
		"function:A keyword:example function:A string:''' string:b string:'''"
	if got := strings.Join(got, " "); got != want {
		t.Errorf(" got %s\nwant %s", got, want)
	}
}

var cursorRequests = []string{
	"hover", "definition", "references", "documentHighlight", "completion", "codeAction", "documentSymbol", "semanticTokens/full", "formatting",
}

// TestHalfTypedText makes every request while a grammar is being typed.
func TestHalfTypedText(t *testing.T) {
	t.Parallel()
	testenv.Slow(t)
	const text = "import B as \"c\", L from 'b.nez'\n/* 😀 */ <T x> = {$l $m(x) #U } <L \"c\">{1,2}\nA = <on !C <T [a]i>> <is A> `r`\nexample !A ~0a '''\nx\n'''"
	c := start(t, modernClient, files{"b.nez": "B = 'b' <L x> = x"})
	for i := range text {
		for _, typed := range []string{text[:i] + cursor, text[:i] + cursor + text[i:]} {
			c.edit("g.nez", typed)
			for _, method := range cursorRequests {
				c.ask(method, nil)
			}
			_, _ = c.rename("New") // it may be refused; the server logs a panic
		}
	}
}

// BenchmarkLargeGrammar times each answer, and the diagnostics, from a change of
// the text. The workspace holds the whole corpus.
func BenchmarkLargeGrammar(b *testing.B) {
	workspace := files{}
	for _, path := range testenv.Glob(b, filepath.Join(testenv.Folder(b, "NEZ_CORPUS"), "*.nez")) {
		workspace[filepath.Base(path)] = testenv.ReadFile(b, path)
	}
	text := testenv.Corpus(b, "csharp5.nez")
	at := regexp.MustCompile(`(?m)^Statement\b`).FindStringIndex(text)[0]
	text = text[:at] + cursor + text[at:]
	for _, name := range append([]string{"diagnostics", "rename"}, cursorRequests...) {
		b.Run(name, func(b *testing.B) {
			c := start(b, modernClient, workspace)
			c.edit("csharp5.nez", text)
			await(c, publishMethod, anything[publication])
			for b.Loop() {
				c.edit("csharp5.nez", text)
				switch name {
				case "diagnostics":
					await(c, publishMethod, func(p publication) bool { return p.Version == c.versions["csharp5.nez"] })
				case "rename":
					if _, err := c.rename("Renamed"); err != nil {
						b.Fatal(err)
					}
				default:
					c.ask(name, nil)
				}
			}
		})
	}
}
