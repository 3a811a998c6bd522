// Package govm runs Nez grammars in Go, on the virtual machine that is the
// reference for every other target.
//
// Load a grammar with [nezir.Load], [Compile] it once, and parse from as many
// goroutines as you like. Input is bytes, and offsets count bytes.
package govm

import (
	"context"
	"errors"

	"github.com/neztrans/neztrans/backends/internal/vm"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// A Parser is a compiled grammar. It is safe for concurrent use.
type Parser struct{ vm *vm.Parser }

var errEmpty = errors.New("govm: the parser is empty; make one with Compile or Load")

func (p *Parser) isEmpty() bool { return p == nil || p.vm == nil }

// Compile returns a parser for the start rules and conditions that o names.
func Compile(g *nezir.Grammar, o nezir.Options) (*Parser, error) {
	return wrap(vm.New(g, o))
}

// Load returns the parser in a .nzb file, of this or any earlier release. The
// file's name is used in errors.
func Load(file string, bytecode []byte) (*Parser, error) {
	return wrap(vm.Load(file, bytecode))
}

// IsBytecode reports whether data starts as a .nzb file does.
func IsBytecode(data []byte) bool { return vm.IsBytecode(data) }

// Grammar returns the grammar that the parser was made from.
func (p *Parser) Grammar() (*nezir.Grammar, error) {
	if p.isEmpty() {
		return nil, errEmpty
	}
	return p.vm.Grammar()
}

// Options returns the options that the parser was compiled with.
func (p *Parser) Options() nezir.Options {
	if p.isEmpty() {
		return nezir.Options{}
	}
	return p.vm.Options()
}

func wrap(p *vm.Parser, err error) (*Parser, error) {
	if err != nil {
		return nil, err
	}
	return &Parser{p}, nil
}

// Config says how to parse. The zero value matches the whole input with the
// first start rule.
type Config struct {
	Start  string // one of the start rules that the parser was compiled for
	Prefix bool   // accept a match that leaves input over
	// MaxDepth bounds the machine's stack, in frames of 16 bytes; a level of
	// nesting in the input takes a few. Zero means DefaultMaxDepth.
	// It does not bound time: if a loop that was made linear passes it, the input
	// is parsed again with the loop as written, which may take quadratic time.
	MaxDepth int
	// VerdictOnly spares a rejected input the second parse that finds where and
	// why it failed. Its error then has offset 0.
	VerdictOnly bool
	// Observer, if not nil, follows the parse of a parser that was compiled with
	// nezir.Options.Watch.
	Observer Observer
}

// The usual and the highest value of Config.MaxDepth.
const (
	DefaultMaxDepth = vm.DefaultMaxDepth
	HighestMaxDepth = vm.HighestMaxDepth
)

// An Observer follows a parse. A site is an index into the Sites of the grammar,
// lowered with the parser's options. A rule whose result comes from the memo is
// not entered again.
type Observer interface {
	Enter(site, offset int)
	// Leave gives the offset at which the site ended, or from which it gave up.
	Leave(site, offset int, matched bool)
	Symbol(change SymbolChange)
}

// A SymbolChange is an entry that is Added to a Table, or else leaves it: the
// Text of a symbol, the Count of a <scan>, or the entry of a <local>, which Hides
// those before it.
type SymbolChange = vm.SymbolChange

// Parse returns the tree of the input and the number of bytes consumed. The
// tree points into input, which must not change while the tree is in use.
//
// An input that is not accepted gives an [*Error]. If ctx ends first, the error
// is its cause.
func (p *Parser) Parse(ctx context.Context, input []byte, c Config) (root Node, consumed int, err error) {
	r, err := p.run(ctx, input, c, true)
	return Node(r.Root), r.Consumed, err
}

// Match is Parse without the tree. Once a parser has run, it accepts an input
// without allocating, unless ctx can be cancelled.
func (p *Parser) Match(ctx context.Context, input []byte, c Config) (consumed int, err error) {
	r, err := p.run(ctx, input, c, false)
	return r.Consumed, err
}

func (p *Parser) run(ctx context.Context, input []byte, c Config, build bool) (tree.Result, error) {
	if p.isEmpty() {
		return tree.Result{}, errEmpty
	}
	r, err := p.vm.Run(ctx, input, vm.Config{
		Start: c.Start, Prefix: c.Prefix, MaxDepth: c.MaxDepth, Tree: build, Unexplained: c.VerdictOnly, Observer: c.Observer,
	})
	if f := r.Failure; f != nil {
		err = &Error{
			Limit: f.Kind == tree.Limit, Offset: f.Offset, Line: f.Line, Column: f.Column, Message: f.Message,
			Rejection: &Rejection{f.Expected, f.Found, f.Opener, f.OpenedAt},
		}
	}
	return r, err
}
