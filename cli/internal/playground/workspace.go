package playground

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"strings"
	"time"

	"github.com/neztrans/neztrans/cli/internal/playground/worker"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// workerSetup is what the server tells a new worker.
type workerSetup struct {
	Imports map[string][]byte
	Timeout time.Duration
}

// A workspace is what a worker keeps between requests.
type workspace struct {
	workerSetup
	backends targets.Registry
	examples map[string][]byte
	last     *loaded
}

// Work is the main function of a worker's process.
func Work(backends targets.Registry) error {
	return worker.Serve(func(setup []byte) (worker.Handler, error) {
		w := &workspace{backends: backends, examples: exampleTexts()}
		return w.answer, json.Unmarshal(setup, &w.workerSetup)
	})
}

// answer takes an operation's name, a blank, and its request in JSON.
func (w *workspace) answer(message []byte) []byte {
	name, body, _ := bytes.Cut(message, []byte(" "))
	op, _ := findOperation(string(name)) // the server has checked it
	r := request{Path: "grammar.nez"}
	if err := json.Unmarshal(body, &r); err != nil {
		return errorReply(err.Error())
	}
	result, err := op.run(w, &r)
	if ds, positioned := errors.AsType[nezir.Diagnostics](err); positioned {
		return errorReply(describe(ds[0]))
	} else if err != nil {
		return errorReply(err.Error())
	}
	var reply bytes.Buffer
	encoder := json.NewEncoder(&reply)
	encoder.SetEscapeHTML(false) // which would double the size of a diagram
	if err := encoder.Encode(result); err != nil {
		return errorReply(err.Error())
	}
	return reply.Bytes()
}

// errorReply returns the reply to an operation that has no result.
func errorReply(message string) []byte {
	reply, _ := json.Marshal(map[string]string{"error": message}) // strings cannot fail
	return reply
}

// describe returns a diagnostic without the excerpt that a terminal gets.
func describe(d nezir.Diagnostic) string {
	at := nezir.Position{File: d.File, Line: d.Line, Column: d.Column}
	return strings.Join(append([]string{source.Printable(at.String()) + ": " + d.Message}, d.Notes...), "\n")
}

func (w *workspace) files(r *request) fs.FS {
	if r.Given {
		return memoryFS{r.Path, []byte(r.Grammar), w.Imports, errNotInSnapshot}
	}
	return memoryFS{r.Path, []byte(r.Grammar), w.examples, errNotAnExample}
}
