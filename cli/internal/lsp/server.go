// Package lsp is the language server.
//
// One goroutine reads the client's messages and keeps the open documents. All
// other work, be it a request or a round of diagnostics, runs on a goroutine of
// its own, and sees the files through a view: as they were when it was asked for.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

// ErrNoShutdown says that the client left without the shutdown request.
var ErrNoShutdown = errors.New("the client left without a shutdown")

// Serve answers one client, until that leaves or ctx ends. The server's own faults are written to errs.
func Serve(ctx context.Context, in io.Reader, out, errs io.Writer, version string) error {
	return newServer(errs, version).serve(ctx, in, out)
}

func newServer(errs io.Writer, version string) *server {
	return &server{
		version: version, log: log.New(errs, "neztrans: ", 0), shutDown: make(chan struct{}),
		hoverTime: 400 * time.Millisecond, failingExamples: editor.FailingExamples,
		open: map[string]*document{}, disk: &disk{}, stopChecks: func() {},
		published: published{byURI: map[string]report{}},
	}
}

func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	messages := newStream(in, out)
	<-jsonrpc2.NewConn(ctx, messages, s, jsonrpc2.SetLogger(s.log)).DisconnectNotify()
	if s.isShutDown() {
		return nil
	}
	select {
	case err := <-messages.broken:
		return err
	default:
		return ErrNoShutdown
	}
}

type server struct {
	version  string
	log      *log.Logger
	disk     *disk
	shutDown chan struct{} // closed by the shutdown request

	// Tests replace these, so as not to depend on the speed of the machine.
	hoverTime       time.Duration // how long a hover waits for its example
	failingExamples func(ctx context.Context, g *nezir.Grammar, on []string) []editor.Problem

	// The initialize request sets these.
	conn     *jsonrpc2.Conn
	client   clientCapabilities
	encoding encoding

	// Only the goroutine that reads messages uses these.
	folders    []string             // of the workspace
	open       map[string]*document // by URI
	stopChecks context.CancelFunc

	requests  sync.WaitGroup
	cancels   sync.Map // from the ID of each running request to its context.CancelFunc
	published published

	// Hovers take turns at the steps that cannot be interrupted, so that cancelled ones do not pile up.
	loading, sampling sync.Mutex
}

// A request is a question about a document.
type request struct {
	*server
	*view
	params documentParams
	doc    *document
	offset int // of params.Position
}

func documentHandler(method string) func(*request, context.Context) (any, error) {
	return map[string]func(*request, context.Context) (any, error){
		"textDocument/codeAction":          (*request).codeActions,
		"textDocument/completion":          (*request).completion,
		"textDocument/definition":          (*request).definition,
		"textDocument/documentHighlight":   (*request).highlights,
		"textDocument/documentSymbol":      (*request).outline,
		"textDocument/formatting":          (*request).formatting,
		"textDocument/hover":               (*request).hover,
		"textDocument/prepareRename":       (*request).prepareRename,
		"textDocument/references":          (*request).references,
		"textDocument/rename":              (*request).rename,
		"textDocument/semanticTokens/full": (*request).semanticTokens,
	}[method]
}

// Handle is called for each message in turn.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, m *jsonrpc2.Request) {
	err := s.guard(func() error {
		switch {
		case m.Method == "exit":
			return conn.Close()
		case s.conn == nil && (m.Method != "initialize" || m.Notif):
			return &jsonrpc2.Error{Code: codeServerNotInitialized, Message: "the first request must be initialize"}
		case s.isShutDown():
			return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
		case m.Notif:
			return s.notified(ctx, m)
		}
		return s.requested(ctx, conn, m)
	})
	switch {
	case err != nil && m.Notif:
		s.log.Printf("%s: %v", m.Method, err)
	case err != nil:
		reply(ctx, conn, m.ID, nil, err)
	}
}

func (s *server) isShutDown() bool {
	select {
	case <-s.shutDown:
		return true
	default:
		return false
	}
}

// requested answers a request or starts to, unless it returns an error.
func (s *server) requested(ctx context.Context, conn *jsonrpc2.Conn, m *jsonrpc2.Request) error {
	switch m.Method {
	case "initialize":
		result, err := s.initialize(conn, m)
		reply(ctx, conn, m.ID, result, err)
		return nil
	case "shutdown":
		s.stopChecks()
		s.requests.Wait()
		close(s.shutDown)
		reply(ctx, conn, m.ID, nil, nil)
		return nil
	case "workspace/executeCommand":
		return s.executeCommand(ctx, m)
	}
	handler := documentHandler(m.Method)
	if handler == nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "the server has no method " + m.Method}
	}
	r := &request{server: s}
	if err := decode(m, &r.params); err != nil {
		return err
	}
	var err error
	r.view, r.doc, err = s.viewOf(r.params.TextDocument.URI)
	if err != nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	s.answer(ctx, m.ID, func(ctx context.Context) (any, error) {
		r.offset = r.doc.offset(r.params.Position)
		return handler(r, ctx)
	})
	return nil
}

// answer works out a reply while further messages are read.
func (s *server) answer(ctx context.Context, id jsonrpc2.ID, work func(context.Context) (any, error)) {
	ctx, cancel := context.WithCancel(ctx)
	s.cancels.Store(id, cancel)
	s.requests.Go(func() {
		defer cancel()
		var result any
		err := s.guard(func() (err error) {
			result, err = work(ctx)
			return err
		})
		s.cancels.Delete(id)
		if ctx.Err() != nil {
			err = &jsonrpc2.Error{Code: codeRequestCancelled, Message: "the request was cancelled"}
		}
		reply(ctx, s.conn, id, result, err)
	})
}

// reply and notify drop the error of a write: a client that cannot be written to
// has left, and the end of its input stops the server.
func reply(ctx context.Context, conn *jsonrpc2.Conn, id jsonrpc2.ID, result any, err error) {
	if err == nil {
		_ = conn.Reply(ctx, id, result)
		return
	}
	failure, coded := errors.AsType[*jsonrpc2.Error](err)
	if !coded {
		failure = &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()}
	}
	_ = conn.ReplyWithError(ctx, id, failure)
}

func (s *server) notify(ctx context.Context, method string, params any) {
	_ = s.conn.Notify(ctx, method, params)
}

// warn shows the user a message.
func (s *server) warn(ctx context.Context, message string) {
	const warning = 2
	s.notify(ctx, "window/showMessage", object{"type": warning, "message": message})
}

// guard turns a panic into an error, so that a fault in one feature does not end the session.
func (s *server) guard(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			s.log.Printf("internal error: %v\n%s", fault, debug.Stack())
			err = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: fmt.Sprint("internal error: ", fault)}
		}
	}()
	return work()
}

func decode(m *jsonrpc2.Request, params any) error {
	if m.Params == nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: m.Method + " needs parameters"}
	}
	if err := json.Unmarshal(*m.Params, params); err != nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return nil
}
