// Package playground serves a page on which to try grammars.
//
// The server does nothing with a grammar itself. It hands each request of the
// page, as it came, to a worker process, which runs one of the operations.
package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os/exec"
	"slices"
	"time"

	"github.com/neztrans/neztrans/cli/internal/playground/worker"
)

// The limits that docs/playground.md lists.
const (
	DefaultTimeout = 10 * time.Second

	maxRequest  = 8 << 20
	maxInput    = 2 << 20
	maxReply    = 32 << 20
	maxMemory   = 512 << 20 // of each worker
	maxNodes    = 500_000
	maxRequests = 16 // at once
)

// Config says what to serve.
type Config struct {
	Given   *Given           // the grammar on the command line, or nil
	Targets []string         // the names of the backends that Work is given
	Worker  func() *exec.Cmd // makes a process that calls Work
	Timeout time.Duration
}

type server struct {
	timeout time.Duration
	session []byte
	workers [lanes]*worker.Worker
	slots   chan struct{} // one for each request in progress
}

// Serve serves the playground on a loopback listener until ctx ends. No worker
// is left when it returns.
func Serve(ctx context.Context, listener net.Listener, c Config) error {
	session, err := json.Marshal(newSession(c))
	if err != nil {
		return err
	}
	ws := workerSetup{Timeout: c.Timeout}
	if c.Given != nil {
		ws.Imports = c.Given.imports
	}
	setup, err := json.Marshal(ws)
	if err != nil {
		return err
	}

	s := &server{timeout: c.Timeout, session: session, slots: make(chan struct{}, maxRequests)}
	ctx, stop := context.WithCancel(ctx)
	for i := range s.workers {
		s.workers[i] = worker.New(ctx, c.Worker, setup, worker.Limits{Time: c.Timeout, Memory: maxMemory, Reply: maxReply})
		defer s.workers[i].Close()
	}
	defer stop()

	const transferTime = 30 * time.Second
	httpServer := &http.Server{
		Handler:        guard(listener.Addr().(*net.TCPAddr).Port, s.routes()),
		ReadTimeout:    transferTime,
		WriteTimeout:   transferTime + 3*c.Timeout, // a request may wait twice as long as it runs
		MaxHeaderBytes: 64 << 10,
		ErrorLog:       log.New(io.Discard, "", 0),
	}
	context.AfterFunc(ctx, func() { _ = httpServer.Close() })
	err = httpServer.Serve(listener)
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /", servePage)
	mux.HandleFunc("GET /api/session", func(w http.ResponseWriter, _ *http.Request) { writeJSON(w, s.session) })
	mux.HandleFunc("POST /api/{operation}", s.serveOperation)
	return mux
}

// serveOperation answers with the operation's result or, if it has none, with an
// errorReply. An HTTP error is for a request that the page would not make.
func (s *server) serveOperation(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("operation")
	op, known := findOperation(name)
	if !known {
		http.NotFound(w, r)
		return
	}
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	default:
		http.Error(w, "the playground has too many requests at once", http.StatusServiceUnavailable)
		return
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequest))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		http.Error(w, fmt.Sprintf("the request is larger than the limit of %d MiB", maxRequest>>20), http.StatusRequestEntityTooLarge)
		return
	} else if err != nil || !json.Valid(body) {
		http.Error(w, "the request is not JSON", http.StatusBadRequest)
		return
	}
	reply, err := s.workers[op.lane].Call(r.Context(), slices.Concat([]byte(name+" "), body))
	if err != nil {
		reply = errorReply(s.explain(op, err))
	}
	writeJSON(w, reply)
}

// explain words the failure of a worker.
func (s *server) explain(op operation, err error) string {
	switch {
	case errors.Is(err, worker.ErrTime):
		return fmt.Sprintf("%s was stopped at the time limit of %v, which --timeout sets", op.activity, s.timeout)
	case errors.Is(err, worker.ErrMemory):
		return fmt.Sprintf("%s was stopped at the memory limit of %d MiB", op.activity, maxMemory>>20)
	case errors.Is(err, worker.ErrReply):
		return fmt.Sprintf("%s gave a result that is larger than the limit of %d MiB", op.activity, maxReply>>20)
	default:
		return fmt.Sprintf("%s failed: %v", op.activity, err)
	}
}

func writeJSON(w http.ResponseWriter, data []byte) {
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(data) // it fails if the page no longer wants it
}
