package lsp

import (
	"context"
	"encoding/json"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/neztrans/neztrans/internal/source"
)

// cursor marks the place of a request in a test's text.
const cursor = "‸"

// patience ends a test that would otherwise hang.
const patience = time.Minute

const modernClient = `{
	"workspace": {"workspaceEdit": {"documentChanges": true}, "didChangeWatchedFiles": {"dynamicRegistration": true}},
	"textDocument": {
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"rename": {"prepareSupport": true},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": true},
		"publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}}
	}
}`

// files holds texts by their paths in a workspace.
type files map[string]string

// A client plays an editor that counts in UTF-16.
type client struct {
	t        testing.TB
	conn     *jsonrpc2.Conn
	root     string
	texts    files
	versions map[string]int
	at       object          // the parameters of a request at the cursor
	offer    json.RawMessage // the answer to initialize

	mu       sync.Mutex
	received []*jsonrpc2.Request // from the server, and not yet awaited
	arrived  chan struct{}
}

type pipe struct {
	io.Reader
	io.WriteCloser
}

// start writes a workspace, starts a server on it, and opens the file that has a cursor.
func start(t testing.TB, capabilities string, workspace files, adjust ...func(*server)) *client {
	t.Helper()
	c := &client{t: t, root: filepath.ToSlash(t.TempDir()), texts: files{}, versions: map[string]int{}, arrived: make(chan struct{}, 1)}
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	var faults strings.Builder
	ended := make(chan error)
	s := newServer(&faults, "test")
	s.hoverTime = patience
	for _, f := range adjust {
		f(s)
	}
	go func() { ended <- s.serve(context.Background(), serverIn, serverOut) }()
	c.conn = jsonrpc2.NewConn(context.Background(), jsonrpc2.NewBufferedStream(pipe{clientIn, clientOut}, jsonrpc2.VSCodeObjectCodec{}), c)
	t.Cleanup(func() {
		c.call("shutdown", nil, nil)
		c.notify("exit", nil)
		if err := <-ended; err != nil || faults.Len() > 0 {
			t.Errorf("the server ended with %v, and logged %q", err, &faults)
		}
		c.conn.Close()
		serverOut.Close()
	})
	for name, text := range workspace {
		c.write(name, strings.Replace(text, cursor, "", 1))
	}
	c.call("initialize", object{"rootUri": uriOf(c.root), "capabilities": json.RawMessage(capabilities)}, &c.offer)
	c.notify("initialized", object{})
	for name, text := range workspace {
		if strings.Contains(text, cursor) {
			c.edit(name, text)
		}
	}
	return c
}

func (c *client) Handle(_ context.Context, _ *jsonrpc2.Conn, m *jsonrpc2.Request) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.received = append(c.received, m)
	select {
	case c.arrived <- struct{}{}:
	default:
	}
}

func (c *client) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return uriOf(join(c.root, name))
}

func (c *client) name(uri string) string {
	for name := range c.texts {
		if c.uri(name) == uri {
			return name
		}
	}
	c.t.Fatalf("%s is no file of the test", uri)
	return ""
}

// write puts a file on disk.
func (c *client) write(name, content string) {
	file := filepath.FromSlash(join(c.root, name))
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		c.t.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
		c.t.Fatal(err)
	}
	decoded, _ := source.GrammarForm([]byte(content)).Decode([]byte(content))
	c.texts[name] = string(decoded)
}

// edit opens or changes a document, and moves to the cursor if the text has one.
func (c *client) edit(name, text string) {
	before, after, hasCursor := strings.Cut(text, cursor)
	c.texts[name] = before + after
	c.versions[name]++
	document := object{"uri": c.uri(name), "version": c.versions[name]}
	if c.versions[name] == 1 {
		document["text"] = c.texts[name]
		c.notify("textDocument/didOpen", object{"textDocument": document})
	} else {
		c.notify("textDocument/didChange", object{"textDocument": document, "contentChanges": []object{{"text": c.texts[name]}}})
	}
	if hasCursor {
		lines := splitLines([]byte(before))
		p := position{len(lines) - 1, utf16Units.length(lines[len(lines)-1])}
		c.at = object{"textDocument": object{"uri": c.uri(name)}, "position": p, "range": textRange{p, p}}
	}
}

func (c *client) close(name string) {
	delete(c.versions, name)
	c.notify("textDocument/didClose", object{"textDocument": object{"uri": c.uri(name)}})
}

func (c *client) notify(method string, params any) {
	if err := c.conn.Notify(context.Background(), method, params); err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	return c.conn.Call(ctx, method, params, result)
}

func (c *client) call(method string, params, result any) {
	c.t.Helper()
	if err := c.try(method, params, result); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

// ask makes a request at the cursor.
func (c *client) ask(method string, result any) {
	c.t.Helper()
	c.call("textDocument/"+method, c.at, result)
}

// await returns the parameters of the first message with a method that a test accepts, and forgets that message.
func await[T any](c *client, method string, accept func(T) bool) T {
	c.t.Helper()
	for deadline := time.After(patience); ; {
		var found T
		c.mu.Lock()
		i := slices.IndexFunc(c.received, func(m *jsonrpc2.Request) bool {
			found = *new(T)
			return m.Method == method && json.Unmarshal(*m.Params, &found) == nil && accept(found)
		})
		if i >= 0 {
			c.received = slices.Delete(c.received, i, i+1)
		}
		seen, _ := json.Marshal(c.received)
		c.mu.Unlock()
		if i >= 0 {
			return found
		}
		select {
		case <-c.arrived:
		case <-deadline:
			c.t.Fatalf("the awaited %s did not come; these did: %s", method, seen)
		}
	}
}

func anything[T any](T) bool { return true }

// bounds returns the bytes of a file that a range covers.
func (c *client) bounds(name string, r textRange) (start, end int) {
	d := &document{content: []byte(c.texts[name]), encoding: utf16Units}
	return d.contentOffset(r.Start), d.contentOffset(r.End)
}

func (c *client) textAt(name string, r textRange) string {
	start, end := c.bounds(name, r)
	return c.texts[name][start:end]
}

// applied returns the files that edits change, as they would be then.
func (c *client) applied(w workspaceEdit) files {
	changes := maps.Collect(maps.All(w.Changes))
	for _, change := range w.DocumentChanges {
		changes[change.TextDocument.URI] = change.Edits
		version, open := c.versions[c.name(change.TextDocument.URI)]
		if v := change.TextDocument.Version; open != (v != nil) || open && *v != version {
			c.t.Errorf("an edit of %s is not for its version", change.TextDocument.URI)
		}
	}
	changed := files{}
	for uri, edits := range changes {
		name := c.name(uri)
		changed[name] = c.texts[name]
		for _, e := range slices.Backward(edits) {
			start, end := c.bounds(name, e.Range)
			changed[name] = changed[name][:start] + e.NewText + changed[name][end:]
		}
	}
	return changed
}

// marked returns the files that hold locations, with those in «».
func (c *client) marked(locations []location) files {
	w := workspaceEdit{Changes: map[string][]textEdit{}}
	for _, l := range locations {
		w.Changes[l.URI] = append(w.Changes[l.URI], textEdit{l.Range, "«" + c.textAt(c.name(l.URI), l.Range) + "»"})
	}
	return c.applied(w)
}

// parseFiles reads "text | name.nez: text | ...". The first is g.nez, unless it is named.
func parseFiles(spec string) files {
	parsed := files{}
	for part := range strings.SplitSeq(spec, " | ") {
		if stem, text, named := strings.Cut(part, ".nez: "); named {
			parsed[stem+".nez"] = text
		} else if part != "" {
			parsed["g.nez"] = part
		}
	}
	return parsed
}

func expectFiles(t testing.TB, about string, got files, want string) {
	t.Helper()
	if !maps.Equal(got, parseFiles(want)) {
		t.Errorf("%q\n got %q\nwant %q", about, got, parseFiles(want))
	}
}
