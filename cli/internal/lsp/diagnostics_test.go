package lsp

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

type publication struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

// expectDiagnostics waits until the current version of a document has the given ones.
func (c *client) expectDiagnostics(name, want string) []diagnostic {
	c.t.Helper()
	return await(c, publishMethod, func(p publication) bool {
		if p.URI != c.uri(name) || p.Version != c.versions[name] || p.Diagnostics == nil {
			return false
		}
		var got []string
		for _, d := range p.Diagnostics {
			got = append(got, fmt.Sprintf("%s %s «%s»", []string{1: "error", 2: "warning"}[d.Severity], d.Code, c.textAt(name, d.Range)))
		}
		return strings.Join(got, ", ") == want
	}).Diagnostics
}

func TestDiagnostics(t *testing.T) {
	for _, row := range []struct{ files, want string }{
		{"‸A = 'a'", ""},
		{"‸", "error no-rules «»"},
		{"‸\uFEFFA = '😀' Bee\r\n", "error undefined-rule «Bee»"},
		{"‸A = 'a\rB = 'b' )\r", "error syntax «'a», error syntax «)»"},
		{"‸A = 'a' / 'ab'\nexample A a\nexample A b", "warning unreachable-alternative «'ab'», error example «example A b»"},
		{"‸import B from 'no.nez'\nA = B", "error import «'no.nez'»"},
		{"‸import B from 'g.nez'\nA = B", "error import «'g.nez'»"},
		{"‸import B from 'x'\nA = B | x/b.nez: B = 'b'", "error import «'x'»"},

		// A problem in another file shows where this one leads to it.
		{"‸/* 😀 */ import B from 'x/b.nez'\nA = B | x/b.nez: import C from '../c.nez'\nB = C | c.nez: C = ( D = )", "error syntax «'x/b.nez'»"},
		{"‸import T from 'b.nez'\nA = '😀' <T 'a'> | b.nez: <T x> = x / x 'b'", "warning unreachable-alternative «T»"},

		// A library is not judged as a whole grammar.
		{"‸<T x> = x", ""},
		{"‸A = 'a' B = C C = 'c' D = 'd' <T> = E E = 'e' | x/y.nez: import B, T from '../g.nez'", "warning unused-rule «D»"},
		{"‸A = <if C> <is B> B = 'b'", "warning unset-condition «<if», warning unwritten-table «<is»"},
		{"‸A = <if C> <is B> B = 'b' | y.nez: import A from 'g.nez'", ""},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			start(t, modernClient, parseFiles(row.files)).expectDiagnostics("g.nez", row.want)
		})
	}
}

func TestDetailsOfDiagnostics(t *testing.T) {
	workspace := parseFiles("‸import B from 'b.nez'\nA = B\nU = 'u' | b.nez: B = :S :T")
	const both = "warning unused-rule «U», warning older-spelling «'b.nez'»"
	c := start(t, modernClient, workspace)
	found := c.expectDiagnostics("g.nez", both)
	if unused := found[0]; !strings.HasPrefix(unused.Message, "rule U is never used\ncall it") || !slices.Equal(unused.Tags, []int{tagUnnecessary}) {
		t.Errorf("got %+v", unused)
	}
	if m := found[1].Message; !strings.HasPrefix(m, "b.nez:1:5: :S is an older") || !strings.HasSuffix(m, "(and 1 more)") {
		t.Errorf("got %q", m)
	}
	expectFiles(t, "related", c.marked([]location{found[1].Related[0].Location, found[1].Related[1].Location}), "b.nez: B = «:S» «:T»")

	if found := start(t, "{}", workspace).expectDiagnostics("g.nez", both); found[0].Tags != nil || found[1].Related != nil {
		t.Errorf("a plain client got %+v", found)
	}
}

func TestImportersFollowTheirImports(t *testing.T) {
	const broken = "error import «B»"
	c := start(t, modernClient, parseFiles("‸import B from 'a b/é.nez'\nA = B"))
	await(c, "client/registerCapability", func(p object) bool { return strings.Contains(fmt.Sprint(p), "**/*.nez") })
	c.expectDiagnostics("g.nez", "error import «'a b/é.nez'»")

	c.write("a b/é.nez", "B = 'b'")
	c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.uri("a b/é.nez"), "type": 1}}})
	c.expectDiagnostics("g.nez", "")

	c.edit("a b/é.nez", "C = 'c' Dee")
	c.expectDiagnostics("a b/é.nez", "error undefined-rule «Dee»")
	c.expectDiagnostics("g.nez", broken)

	c.close("a b/é.nez")
	c.expectDiagnostics("a b/é.nez", "")
	c.expectDiagnostics("g.nez", "")
}

func TestBufferOpenedThroughALink(t *testing.T) {
	c := start(t, modernClient, parseFiles("‸import B from 'real/b.nez'\nA = B | real/b.nez: B = 'b'"))
	if err := os.Symlink("real", c.root+"/link"); err != nil {
		t.Skip(err)
	}
	c.edit("link/b.nez", "C = 'c'")
	c.expectDiagnostics("g.nez", "error import «B»")
}

func TestUntitledDocument(t *testing.T) {
	const name = "untitled:Untitled-1"
	c := start(t, modernClient, nil)
	c.edit(name, "import B from 'b.nez'\nA = B ‸C\nC = 'c'")
	if found := c.expectDiagnostics(name, "error import «'b.nez'»"); !strings.Contains(found[0].Message, "save it") {
		t.Errorf("got %q", found[0].Message)
	}
	edit, err := c.rename("D")
	if got, want := c.applied(edit)[name], "import B from 'b.nez'\nA = B D\nD = 'c'"; got != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestSlowExampleDelaysNothing(t *testing.T) {
	release := make(chan struct{})
	c := start(t, modernClient, files{"g.nez": "‸A = 'a' :T\nexample A b"}, func(s *server) {
		s.failingExamples = func(_ context.Context, g *nezir.Grammar, on []string) []editor.Problem {
			<-release
			return editor.FailingExamples(t.Context(), g, on)
		}
	})
	c.expectDiagnostics("g.nez", "warning older-spelling «:T»")
	c.ask("codeAction", nil)
	c.edit("g.nez", "A = 'a' :U\nexample A c")
	c.expectDiagnostics("g.nez", "warning older-spelling «:U»")
	close(release)
	c.expectDiagnostics("g.nez", "warning older-spelling «:U», error example «example A c»")
}

func TestTypingEndsWithTheLastVersion(t *testing.T) {
	c := start(t, modernClient, nil)
	const text = "A = 'a' Bee\nexample A a\n"
	for i := range text {
		c.edit("g.nez", text[:i+1])
	}
	c.expectDiagnostics("g.nez", "error undefined-rule «Bee»")
}

func TestCodeActions(t *testing.T) {
	const text, mended = "A = '😀' Numbr‸\r\nNumber = [0-9] Other", "A = '😀' Number\r\nNumber = [0-9] Other"
	var actions []struct {
		Title, Kind, Command string
		IsPreferred          bool
		Diagnostics          []diagnostic
		Edit                 workspaceEdit
		Arguments            []any
	}
	c := start(t, modernClient, files{"g.nez": text})
	c.ask("codeAction", &actions)
	if len(actions) == 0 || actions[0].Kind != quickFix || !actions[0].IsPreferred || actions[0].Diagnostics[0].Code != "undefined-rule" {
		t.Fatalf("got %+v", actions)
	}
	expectFiles(t, actions[0].Title, c.applied(actions[0].Edit), mended)
	for _, a := range actions {
		if got := c.applied(a.Edit)["g.nez"]; strings.Contains(a.Title, "Other") || strings.Count(got, "\n") != strings.Count(got, "\r\n") {
			t.Errorf("%s gives %q", a.Title, got)
		}
	}
	c.at["context"] = object{"only": []string{"source"}}
	c.ask("codeAction", &actions)
	if len(actions) > 0 {
		t.Errorf("asked for another kind, got %+v", actions)
	}

	c = start(t, "{}", files{"g.nez": text})
	c.ask("codeAction", &actions)
	c.call("workspace/executeCommand", object{"command": actions[0].Command, "arguments": actions[0].Arguments}, nil)
	edit := await(c, "workspace/applyEdit", anything[struct{ Edit workspaceEdit }]).Edit
	expectFiles(t, "as a command", c.applied(workspaceEdit{Changes: edit.Changes}), mended)
}
