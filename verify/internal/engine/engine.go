// Package engine runs grammars of other notations on their real engines, to check
// what the importers make of them.
package engine

import (
	"context"
	"fmt"
	"io"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify/host"
)

// An Engine is the tool that gives a notation its meaning.
type Engine struct {
	Notation string
	Install  string // a command that installs it
	// Find returns its version, or says what is missing.
	Find func(ctx context.Context) (version string, err error)
	// Build returns a parser whose start rules are the given ones, named as the
	// source names them. It says on log, unless that is nil, when it has to build.
	Build func(ctx context.Context, s Source, starts []string, log io.Writer) (host.Parser, error)

	Prefixes bool // it can match a prefix, and tell its length
	Trees    bool // it builds the tree that the imported grammar should
	// Takes reports whether it can give a verdict on an input. Nil means always.
	Takes func(s Source, input []byte) bool
	// Generate, if not nil, derives n inputs of at most maxSize bytes from the
	// source, which an import that rejects too much could never come up with.
	Generate func(s Source, start string, n, maxSize int, seed uint64) ([][]byte, error)
}

// A Source is a grammar in an engine's notation.
type Source struct {
	Files   []importers.File
	Options importers.Options
	RunCode bool // the code in the grammar runs, and is not removed
}

// texts returns the files, decoded as the importers decode them.
func (s Source) texts() ([]string, error) {
	texts := make([]string, len(s.Files))
	for i, f := range s.Files {
		text, err := source.GrammarText(f.Content)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		texts[i] = string(text)
	}
	return texts, nil
}

// All returns the engines of the built-in importers.
func All() []Engine { return []Engine{pestEngine(), peggyEngine(), abnfEngine()} }
