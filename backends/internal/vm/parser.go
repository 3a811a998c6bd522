package vm

import (
	"context"
	"fmt"
	"sync"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// A Parser runs a grammar. It may be used from many goroutines at once.
type Parser struct {
	options nezir.Options
	grammar func() (*nezir.Grammar, error)
	lowered *nezir.Program // nil if the parser was loaded from bytecode

	// Each engine is compiled when it is first needed.
	parse, match, explain func() (*engine, error)
	// These are parse and match without emit.MemoizeRescans, for when those pass a limit.
	// They return nil if no loop rescans, or if a loaded file's grammar cannot be read.
	plainParse, plainMatch func() *engine
}

// Config says how to run a parser on one input.
type Config struct {
	Start    string // one of the parser's start rules; "" means the first
	Prefix   bool   // accept a match that leaves input over
	Tree     bool   // build the tree
	MaxDepth int    // 0 means DefaultMaxDepth
	// Unexplained spares a rejected input the second parse that finds where and
	// why it failed.
	Unexplained bool
	Observer    Observer // for a parser made with nezir.Options.Watch
}

// An Observer follows a parse. See govm.Observer.
type Observer interface {
	Enter(site, offset int)
	Leave(site, offset int, matched bool)
	Symbol(change SymbolChange)
}

// A SymbolChange is an entry that comes onto the symbol table or leaves it.
type SymbolChange struct {
	Added bool
	Table string // "" for a count
	Text  []byte
	Count int
	Hides bool // the entry is that of a <local>
}

// New returns a parser for a grammar. Options.NoTree says only which of its
// programs is wanted first: any parser can both match and parse.
func New(g *nezir.Grammar, o nezir.Options) (*Parser, error) {
	o.Extended = true
	lowered, err := g.Lower(o)
	if err != nil {
		return nil, err
	}
	return FromProgram(lowered), nil
}

// FromProgram is New for a grammar that is already lowered, with Options.Extended.
func FromProgram(lowered *nezir.Program) *Parser {
	return newParser(lowered.Options, lowered, func() (*nezir.Grammar, error) { return lowered.Grammar, nil })
}

func newParser(o nezir.Options, lowered *nezir.Program, grammar func() (*nezir.Grammar, error)) *Parser {
	p := &Parser{options: o, lowered: lowered, grammar: sync.OnceValues(grammar)}
	lazily := func(noTree bool, purpose purpose) func() (*engine, error) {
		return sync.OnceValues(func() (*engine, error) {
			lowered, err := p.lower(noTree, purpose)
			if err != nil {
				return nil, err
			}
			if purpose != forWatching {
				lowered = emit.MemoizeRescans(lowered)
			}
			return &engine{program: compile(lowered, purpose)}, nil
		})
	}
	plain := func(noTree bool) func() *engine {
		return sync.OnceValue(func() *engine {
			lowered, err := p.lower(noTree, forSpeed)
			if err != nil || len(lowered.Rescans()) == 0 {
				return nil
			}
			return &engine{program: compile(lowered, forSpeed)}
		})
	}
	p.plainParse, p.plainMatch = plain(false), plain(true)
	purpose := forSpeed
	if o.Watch {
		purpose = forWatching
	}
	p.parse, p.match, p.explain = lazily(false, purpose), lazily(true, purpose), lazily(true, forExplains)
	return p
}

func (p *Parser) lower(noTree bool, purpose purpose) (*nezir.Program, error) {
	o := p.options
	watch, explain := purpose == forWatching, purpose == forExplains
	if p.lowered != nil && o.NoTree == noTree && o.Watch == watch && o.Expectations == explain {
		return p.lowered, nil
	}
	g, err := p.grammar()
	if err != nil {
		return nil, err
	}
	o.NoTree, o.Watch, o.Extended, o.Expectations = noTree, watch, true, explain
	return g.Lower(o)
}

// Grammar returns the grammar that the parser was made from.
func (p *Parser) Grammar() (*nezir.Grammar, error) { return p.grammar() }

// Options returns the options that the parser was made with.
func (p *Parser) Options() nezir.Options { return p.options }

// Run parses input. A rejection or a passed limit is a Result with a Failure;
// the error is for an unknown start rule or an ended context.
func (p *Parser) Run(ctx context.Context, input []byte, c Config) (tree.Result, error) {
	compiled, plain := p.match, p.plainMatch
	if c.Tree {
		compiled, plain = p.parse, p.plainParse
	}
	e, err := compiled()
	if err != nil {
		return tree.Result{}, err
	}
	if len(input) > MaxInput {
		return failure(tree.Limit, input, 0, fmt.Sprintf("the input is larger than the limit of %d GiB", MaxInput>>30)), nil
	}
	if c.MaxDepth <= 0 {
		c.MaxDepth = DefaultMaxDepth
	}
	c.MaxDepth = min(c.MaxDepth, HighestMaxDepth)
	o, err := e.run(ctx, input, c)
	// A loop that was made linear takes frames for each opener, even in flat text. That
	// must not refuse an input which the grammar as written parses within the limits.
	if o.stopped != nil && !p.options.Watch && plain() != nil {
		o, err = plain().run(ctx, input, c)
	}
	switch {
	case err != nil:
		return tree.Result{}, err
	case o.stopped != nil:
		return failure(tree.Limit, input, o.stopped.pos, o.stopped.limit), nil
	case o.end >= 0:
		return tree.Result{Consumed: o.end, Root: o.root}, nil
	case c.Unexplained:
		return failure(tree.Syntax, input, 0, "the input does not match"), nil
	}
	if e, err = p.explain(); err != nil {
		return tree.Result{}, err
	}
	// This program takes more frames for the same input.
	if o, err = e.run(ctx, input, Config{Start: c.Start, Prefix: c.Prefix, MaxDepth: HighestMaxDepth}); err != nil {
		return tree.Result{}, err
	}
	if o.stopped != nil {
		return failure(tree.Limit, input, o.stopped.pos, o.stopped.limit), nil
	}
	return tree.Result{Failure: e.failure(input, o.expected)}, nil
}

func failure(kind tree.Kind, input []byte, offset int, message string) tree.Result {
	return tree.Result{Failure: failureAt(kind, input, offset, message)}
}

func failureAt(kind tree.Kind, input []byte, offset int, message string) *tree.Failure {
	line, column := source.Position(input, offset)
	return &tree.Failure{Kind: kind, Offset: offset, Line: line, Column: column, Message: message}
}
