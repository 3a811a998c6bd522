package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func frame(messages ...string) string {
	var b strings.Builder
	for _, m := range messages {
		fmt.Fprintf(&b, "Content-Length: %d\r\n\r\n%s", len(m), m)
	}
	return b.String()
}

// replies spells the responses in a server's output as id:ok or id:code. Anything but messages fails the test.
func replies(t *testing.T, out string) string {
	var words []string
	for in := bufio.NewReader(strings.NewReader(out)); ; {
		var m struct {
			ID     json.RawMessage
			Method string
			Error  *jsonrpc2.Error
		}
		switch err := (jsonrpc2.VSCodeObjectCodec{}).ReadObject(in, &m); {
		case errors.Is(err, io.EOF):
			return strings.Join(words, " ")
		case err != nil:
			t.Fatalf("%v in %q", err, out)
		case m.Error != nil:
			words = append(words, fmt.Sprintf("%s:%d", m.ID, m.Error.Code))
		case m.Method == "":
			words = append(words, fmt.Sprintf("%s:ok", m.ID))
		}
	}
}

func TestLifecycle(t *testing.T) {
	const (
		initialize = `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"rootUri":null,"capabilities":{}}}`
		open       = `{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","text":"A = A"}}}`
		hover      = `{"jsonrpc":"2.0","id":"h","method":"textDocument/hover","params":{"textDocument":{"uri":"untitled:a"},"position":{"line":-1,"character":99}}}`
		shutdown   = `{"jsonrpc":"2.0","id":9,"method":"shutdown"}`
		exit       = `{"jsonrpc":"2.0","method":"exit"}`
	)
	for _, row := range []struct{ name, input, want, wantErr string }{
		{"in order", frame(initialize, open, hover, shutdown, exit, hover), `1:ok "h":ok 9:ok`, ""},
		{"too early", frame(open, hover, initialize, hover, shutdown), `"h":-32002 1:ok "h":-32602 9:ok`, ""},
		{"too late", frame(initialize, initialize, shutdown, hover, shutdown, exit), `1:ok 1:-32600 9:ok "h":-32600 9:-32600`, ""},
		{"no shutdown", frame(initialize, exit), "1:ok", ErrNoShutdown.Error()},
		{"exit at once", frame(exit, initialize), "", ErrNoShutdown.Error()},
		{"no input", "", "", ErrNoShutdown.Error()},
		{"unknown methods", frame(initialize, `{"id":2,"method":"$/x"}`, `{"method":"$/x"}`, shutdown), "1:ok 2:-32601 9:ok", ""},
		{"bad parameters", frame(`{"id":0,"method":"initialize"}`, initialize, `{"id":2,"method":"textDocument/hover","params":[]}`,
			`{"method":"textDocument/didChange","params":{}}`, `{"method":"$/cancelRequest","params":{"id":7}}`, shutdown), "0:-32602 1:ok 2:-32602 9:ok", ""},
		{"bad messages", frame(initialize, `{"id":`, ``, `null`, `[]`, `{"id":{},"method":"shutdown"}`, `{"id":5,"result":1}`, shutdown),
			"1:ok null:-32700 null:-32700 null:-32600 null:-32600 null:-32600 9:ok", ""},
		{"other headers", "content-type: application/vscode-jsonrpc; charset=utf-8\r\n" + strings.ToLower(frame(initialize+strings.Repeat(" ", 9000))) + frame(shutdown), "1:ok 9:ok", ""},
		{"no header", initialize + "\n", "", "expected a header"},
		{"no length", "Content-Type: x\r\n\r\n{}", "", "no Content-Length"},
		{"huge length", "Content-Length: 99999999999\r\n\r\n", "", "gives no length"},
		{"cut short", frame(initialize)[:40], "", "unexpected EOF"},
	} {
		var out strings.Builder
		err := Serve(t.Context(), strings.NewReader(row.input), &out, io.Discard, "test")
		if got := replies(t, out.String()); got != row.want || (err == nil) != (row.wantErr == "") || !strings.Contains(fmt.Sprint(err), row.wantErr) {
			t.Errorf("%s: got %s and %v, want %s and %q", row.name, got, err, row.want, row.wantErr)
		}
	}
}

func TestPanicAndCancellation(t *testing.T) {
	var out, faults strings.Builder
	silent, _ := io.Pipe()
	defer silent.Close()
	s := &server{log: log.New(&faults, "", 0)}
	s.conn = jsonrpc2.NewConn(t.Context(), newStream(silent, &out), s)

	s.answer(t.Context(), jsonrpc2.ID{Num: 1}, func(context.Context) (any, error) { panic("a fault") })
	s.requests.Wait()
	s.answer(t.Context(), jsonrpc2.ID{Str: "slow", IsString: true}, func(ctx context.Context) (any, error) {
		<-ctx.Done()
		return nil, nil
	})
	params := json.RawMessage(`{"id":"slow"}`)
	s.Handle(t.Context(), s.conn, &jsonrpc2.Request{Method: "$/cancelRequest", Notif: true, Params: &params})
	s.requests.Wait()
	if got, want := replies(t, out.String()), `1:-32603 "slow":-32800`; got != want || !strings.Contains(faults.String(), "a fault") {
		t.Errorf("got %s, want %s; the log has %q", got, want, &faults)
	}
}

func TestCapabilities(t *testing.T) {
	for capabilities, wants := range map[string][]string{
		`{}`:         {`"positionEncoding":"utf-16"`, `"renameProvider":true`, `"codeActionProvider":true`, applyFixCommand},
		modernClient: {`"prepareProvider":true`, `"codeActionKinds":["quickfix"]`},
		`{"general":{"positionEncodings":["ebcdic","utf-32","utf-8"]}}`: {`"positionEncoding":"utf-32"`},
	} {
		c := start(t, capabilities, nil)
		for _, want := range wants {
			if !strings.Contains(string(c.offer), want) {
				t.Errorf("%s lacks %s", c.offer, want)
			}
		}
	}
}

func TestAgreedEncoding(t *testing.T) {
	for encoding, want := range map[string]int{"utf-8": 13, "utf-16": 10, "utf-32": 9} {
		c := start(t, `{"general":{"positionEncodings":["`+encoding+`"]}}`, files{"g.nez": "‸A = 'é😀' A"})
		var found []location
		c.ask("references", &found)
		if len(found) != 1 || found[0].Range != (textRange{position{0, want}, position{0, want + 1}}) {
			t.Errorf("%s: got %v, want character %d", encoding, found, want)
		}
	}
}

func TestChangesWithRanges(t *testing.T) {
	c := start(t, modernClient, files{"g.nez": "‸A = '😀' B\r\nB = 'b'"})
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri("g.nez"), "version": 2}, "contentChanges": []object{
		{"range": textRange{position{0, 9}, position{0, 99}}, "text": "Cee"},
		{"range": textRange{position{1, 0}, position{1, 1}}, "text": "Cee"},
		{"range": textRange{position{7, 0}, position{7, 0}}, "text": " Dee"},
	}})
	c.texts["g.nez"], c.versions["g.nez"] = "A = '😀' Cee\r\nCee = 'b' Dee", 2
	c.expectDiagnostics("g.nez", "error undefined-rule «Dee»")
}
