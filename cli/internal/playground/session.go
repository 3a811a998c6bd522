package playground

import (
	"embed"
	"maps"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/engine"
)

// exampleFiles is a copy of the project's examples/*.nez, which lie out of the
// reach of go:embed. scripts/bundle-playground makes it, and a test checks it.
//
//go:embed examples
var exampleFiles embed.FS

// A session is what the page is told as it loads.
type session struct {
	Given      *document  `json:"given"`
	Examples   []document `json:"examples"`
	Targets    []string   `json:"targets"`
	Notations  []string   `json:"notations"`
	MaxRequest int        `json:"maxRequest"`
}

// A document is a grammar that the page can open.
type document struct {
	Key     string   `json:"key"`  // under which the page saves the work on it
	Name    string   `json:"name"` // of the file, without its folder
	Path    string   `json:"path"` // of the Nez text, to which imports are relative
	Grammar string   `json:"grammar"`
	Start   string   `json:"start,omitempty"`
	On      []string `json:"on,omitempty"`
	Source  *foreign `json:"source,omitempty"` // what Grammar was imported from; if that failed, Grammar is empty
	Notes   []string `json:"notes,omitempty"`  // how Grammar may differ from the file
}

// A foreign is a grammar in another notation.
type foreign struct {
	Notation string `json:"notation"`
	Text     string `json:"text"`
}

func newSession(c Config) session {
	s := session{Targets: c.Targets, Notations: engine.Notations(), MaxRequest: maxRequest}
	if c.Given != nil {
		s.Given = &c.Given.document
	}
	examples := exampleTexts()
	for _, name := range slices.Sorted(maps.Keys(examples)) {
		s.Examples = append(s.Examples, document{Key: "example:" + name, Name: name, Path: name, Grammar: string(examples[name])})
	}
	return s
}

// exampleTexts returns the examples by their file names.
func exampleTexts() map[string][]byte {
	texts := map[string][]byte{}
	entries, _ := exampleFiles.ReadDir("examples") // embedded files can always be read
	for _, entry := range entries {
		texts[entry.Name()], _ = exampleFiles.ReadFile("examples/" + entry.Name())
	}
	return texts
}
