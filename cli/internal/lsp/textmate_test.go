package lsp

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/testenv"
)

// scopes pairs each kind of token with the starts of the TextMate scopes that may colour it. Only
// the server knows what a file defines, so the grammar takes a use of a parameter, and a template
// in an import, for a rule, and a call of a quoted rule for a literal.
var scopes = map[editor.Kind][]string{
	editor.Comment: {"comment."}, editor.Keyword: {"keyword.control.", "storage."}, editor.Operator: {"keyword.operator.", "punctuation."},
	editor.Literal: {"string.quoted.", "string.other."}, editor.Class: {"string.regexp."}, editor.ExampleText: {"string.unquoted."},
	editor.Number: {"constant.numeric."}, editor.Tag: {"entity.name.type."}, editor.Label: {"variable.other.property."},
	editor.Rule: {"entity.name.function.nez"}, editor.Template: {"entity.name.function.template."},
	editor.Parameter: {"variable.parameter."}, editor.Condition: {"variable.other.enummember."},
}

func allowedScopes(f *editor.File, t editor.Token) []string {
	switch {
	case t.Kind == editor.Parameter && t.Role == editor.Use, t.Kind == editor.Template && t.Role >= editor.Exported:
		return scopes[editor.Rule]
	case t.Kind == editor.Rule && t.Role == editor.Use && f.Text[t.Start] == '"':
		return slices.Concat(scopes[editor.Rule], scopes[editor.Literal])
	}
	return scopes[t.Kind]
}

func TestTextMateGrammar(t *testing.T) {
	t.Parallel()
	testenv.Installed(t, "node_modules/vscode-textmate")
	texts := []string{
		`A = '//' "/*" ['"\]] '\'' '\\' B [/*] ^[😀]i 'a'i 'a'in ` + "`\\`'` // ' [",
		"A = B / C /* a\n// */ / D /*/ E */ F",
		"public inline A [x] = publicly examples imports formats Anexample; B = U+00E9 U+ 0x41 110xxxxx xxxxxx xxxxxxxxx",
		"A = {$ B } {$l B } {$(B) } {$l(B) } {@ B } @B @[0]B :T #T$1 B*3 B{2,} B{,2} &!~B? .",
		`A = <on !C <if D>> <without C B> <isa B> <exists "b" 'x'> <scan 0001 .> <name "n" <char>> <def E 'e'> <Is B> "b" = ''`,
		"<L x y> = x <M y>\n<M>= <L A B>",
		"import A, \"b\" as C, /* from 'x' */\n  fromage, L\n  from 'a\\'.nez' B = <L A>\nimport D from \"d.nez\"",
		"example A // ' [ /*\nexample !A&\"b c\" ~1f ~2 x\nexample A ~zz\nexample A ~1fx\nexample A '''x\nexample A\nB = ''",
		"example A ~1f'''\n''' x\n '''\n```\nC = 'c\n'''; // d\nexample A ```\n'''\n```\nB = 'b'",
		"format #T[*] `a $[ `,` ] \\` $$[\nb`\nB = 'b'",
		"A = 'open\nB = [open\nC = \"open\nD = 'd'",
	}
	for _, path := range testenv.Glob(t, testenv.Path(t, "examples/*.nez")) {
		texts = append(texts, testenv.ReadFile(t, path))
	}
	input, _ := json.Marshal(texts)
	node := exec.CommandContext(t.Context(), testenv.Program(t, "node"), "testdata/scopes.mjs", testenv.Path(t, "editors/vscode/syntaxes/nez.tmLanguage.json"))
	node.Stdin, node.Stderr = bytes.NewReader(input), t.Output()
	output, err := node.Output()
	if err != nil {
		t.Fatal(err)
	}
	var coloured [][][]string
	if err := json.Unmarshal(output, &coloured); err != nil {
		t.Fatal(err)
	}
	for i, text := range texts {
		var outermost []string // by byte
		for _, piece := range coloured[i] {
			outermost = append(outermost, slices.Repeat(append(piece, "")[1:2], len(piece[0]))...)
		}
		f := editor.Scan([]byte(text))
		for _, token := range f.Tokens {
			for at := token.Start; at < token.End; at++ {
				if text[at] != '\n' && !slices.ContainsFunc(allowedScopes(f, token), func(s string) bool { return strings.HasPrefix(outermost[at], s) }) {
					t.Errorf("%.30q: the %s %q at %d has the scope %q", text, token.Kind, text[token.Start:token.End], at, outermost[at])
					break
				}
			}
		}
	}
}
