// Package importers says what a reader of another grammar notation provides. Each
// turns its notation into Nez text, which [nezir.Load] then reads.
package importers

import "github.com/neztrans/neztrans/nezir"

// An Importer translates one notation to Nez.
type Importer interface {
	// Name is the notation's name on the command line.
	Name() string
	// Extensions lists the endings of its files' names, such as ".pest".
	Extensions() []string
	// Import translates files that together are one grammar. What is wrong in them,
	// or cannot be carried over, is returned as [nezir.Diagnostics]. Even then the
	// result has its Rules, if the files could be parsed.
	Import(files []File, o Options) (Result, error)
}

// A File is a grammar file, in any encoding that [nezir.Load] reads.
type File struct {
	Name    string
	Content []byte
}

// Options settle what a notation leaves open. An importer ignores those of others.
type Options struct {
	// Starts names the rules that parses start from, as the source spells them. The
	// first comes first in the result. With none, the importer picks one.
	Starts []string

	// GrammarExtras reads pest as its feature of that name does.
	GrammarExtras bool

	// StubPredicates writes each semantic predicate of Peggy as an undefined rule,
	// with its code in a comment, where it would otherwise be an error.
	StubPredicates bool
	// Leaves names rules of Peggy whose node is to be a leaf of their text.
	Leaves []string

	// Bytes reads ABNF's values from %x80 to %xFF as bytes, and not as characters.
	Bytes bool
}

// A Result is an imported grammar.
type Result struct {
	Text []byte // in the layout of [nezir.Format]
	// Rules gives the name in Text of each of the source's rules.
	Rules map[string]string
	// Warnings tell, at places in the source, where Text may mean something else.
	Warnings nezir.Diagnostics
	// Notes are lines for the user that have no place, such as how exact the result is.
	Notes []string
}
