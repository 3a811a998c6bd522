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

// A lane is a worker. What runs on each keystroke has its own, so that an endless
// parse holds up neither colours nor diagnostics.
type lane int

const (
	scanLane lane = iota
	checkLane
	parseLane
	otherLane
	lanes
)

// An operation is something that the page can ask for. page/api.mjs has the types
// of the results.
type operation struct {
	lane     lane
	activity string // starts a sentence about its failure
	run      func(*workspace, *request) (any, error)
}

func findOperation(name string) (operation, bool) {
	op, found := map[string]operation{
		"scan":      {scanLane, "reading the grammar", (*workspace).scan},
		"check":     {checkLane, "checking the grammar", (*workspace).check},
		"examples":  {checkLane, "running the examples", (*workspace).runExamples},
		"parse":     {parseLane, "parsing", (*workspace).parse},
		"sample":    {otherLane, "generating a sample", (*workspace).sample},
		"diagram":   {otherLane, "drawing the diagram", (*workspace).diagram},
		"translate": {otherLane, "translating", (*workspace).translate},
		"recognise": {otherLane, "reading the pasted text", (*workspace).recognise},
		"import":    {otherLane, "importing", (*workspace).importGrammar},
	}[name]
	return op, found
}

// A request holds the arguments of any operation.
type request struct {
	Path    string // of the grammar, which need not exist
	Given   bool   // it imports what the given grammar did, and not the examples
	Grammar string
	Start   string
	On      []string

	Input string // for parse
	Seed  uint64 // for sample
	Width int    // for diagram, in pixels

	Target                string // for translate
	NoTree, Driver, Split bool

	Source                               foreign // for recognise and import
	GrammarExtras, StubPredicates, Bytes bool
}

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
