package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"time"

	goabnf "github.com/pandatix/go-abnf"

	"github.com/neztrans/neztrans/internal/abnf"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
)

// go-abnf cannot be interrupted, so its work on an input is bounded. Its
// recogniser is quick to start, and gets short inputs. Its parser analyses the
// grammar anew for each input, but stops when its forest reaches a size.
const (
	abnfShortInput = 256
	abnfMaxForest  = 500_000
)

// abnfEngine is go-abnf, a context-free parser that is linked into this program.
func abnfEngine() Engine {
	return Engine{
		Notation: "abnf",
		Find: func(context.Context) (string, error) {
			if info, ok := debug.ReadBuildInfo(); ok {
				for _, module := range info.Deps {
					if module.Path == "github.com/pandatix/go-abnf" {
						return "go-abnf " + module.Version + ", built in", nil
					}
				}
			}
			return "go-abnf, built in", nil
		},
		Build: buildABNF,
		Generate: func(s Source, start string, n, maxSize int, seed uint64) ([][]byte, error) {
			g, rules, err := readABNF(s, start)
			if err != nil {
				return nil, err
			}
			return g.Generate(rules[0], n, maxSize, seed), nil
		},
	}
}

func readABNF(s Source, starts ...string) (*abnf.Grammar, []*abnf.Rule, error) {
	texts, err := s.texts()
	if err != nil {
		return nil, nil, err
	}
	g, errs := abnf.Read(texts, s.Options.Bytes)
	if errs != nil {
		return nil, nil, errors.New(errs[0].Message)
	}
	var rules []*abnf.Rule
	for _, start := range starts {
		r := g.Find(start)
		if r == nil {
			return nil, nil, fmt.Errorf("the source has no rule %s", start)
		}
		rules = append(rules, r)
	}
	return g, rules, nil
}

// buildABNF hands go-abnf the rules in the strict form that it reads: one file,
// with CRLF, and no indentation, comments or lists. It has the core rules itself.
func buildABNF(_ context.Context, s Source, starts []string, _ io.Writer) (host.Parser, error) {
	g, rules, err := readABNF(s, starts...)
	if err != nil {
		return nil, err
	}
	rules = abnf.Reached(rules...)
	p := abnfParser{&goabnf.Grammar{Rulemap: map[string]*goabnf.Rule{}}, g.Bytes, suitsRecogniser(rules)}
	for _, r := range rules {
		if r.Builtin && goabnf.GetRule(r.Name, nil) != nil {
			continue
		}
		r.Body.Walk(func(e *abnf.Expr) {
			if e.Op == abnf.Unknown {
				err = fmt.Errorf("go-abnf cannot run %s, since no file defines %s", r.Name, e.Text)
			}
		})
		if err != nil {
			return nil, err
		}
		one, err := goabnf.ParseABNF([]byte(r.Name+" = "+r.Body.String()+"\r\n"), goabnf.WithRedefineCoreRules(true), goabnf.WithValidation(false))
		if err != nil {
			return nil, fmt.Errorf("go-abnf refuses %s: %w", r.Name, err)
		}
		p.grammar.Rulemap[r.Name] = one.Rulemap[r.Name]
	}
	return p, nil
}

// suitsRecogniser reports whether rules avoid two faults that go-abnf's recogniser
// has and its parser has not. It takes %s"a" and "a" for the same string, and it
// stops counting too early, so that 3*("a" / "aaa" / "b") rejects aaab.
func suitsRecogniser(rules []*abnf.Rule) bool {
	suits, caseless := true, map[string]bool{}
	for _, r := range rules {
		r.Body.Walk(func(e *abnf.Expr) {
			if e.Op == abnf.Repeat && e.Min > 2 && e.Max != e.Min {
				suits = false
			}
			if e.Op == abnf.Literal && strings.HasSuffix(e.Text, `"`) {
				earlier, seen := caseless[string(e.Values)]
				suits, caseless[string(e.Values)] = suits && (!seen || earlier == e.Caseless), e.Caseless
			}
		})
	}
	return suits
}

type abnfParser struct {
	grammar    *goabnf.Grammar
	bytes      bool
	recogniser bool // it may be used
}

func (p abnfParser) Each(ctx context.Context, inputs []host.Input, c host.Config, yield func(int, host.Result) error) error {
	for i, in := range inputs {
		done := make(chan host.Result, 1)
		go func() { done <- p.parse(in) }()
		var result host.Result
		timeout := cmp.Or(c.Timeout, host.DefaultTimeout)
		select {
		case result = <-done:
		case <-time.After(timeout):
			message := fmt.Sprintf("go-abnf timed out on %s: no result after %v", source.Printable(cmp.Or(in.Name, "an input")), timeout)
			result.Failure = &tree.Failure{Kind: tree.Timeout, Message: message}
		case <-ctx.Done():
			return context.Cause(ctx)
		}
		if err := yield(i, result); err != nil {
			return err
		}
	}
	return nil
}

func (p abnfParser) parse(in host.Input) host.Result {
	text := in.Data
	if p.bytes { // go-abnf reads UTF-8, so each byte becomes the character of its value.
		var b strings.Builder
		for _, c := range in.Data {
			b.WriteRune(rune(c))
		}
		text = []byte(b.String())
	}
	valid, err := p.valid(in.Start, text)
	switch {
	case err != nil:
		return host.Result{Failure: &tree.Failure{Kind: tree.Limit, Line: 1, Column: 1, Message: err.Error()}}
	case !valid:
		return host.Result{Failure: &tree.Failure{Kind: tree.Syntax, Line: 1, Column: 1, Message: "go-abnf rejects the input"}}
	}
	return host.Result{Consumed: len(in.Data)}
}

func (p abnfParser) valid(start string, text []byte) (bool, error) {
	if p.recogniser && len(text) <= abnfShortInput {
		return p.grammar.IsValid(start, text)
	}
	forest, err := goabnf.ParseBSR(text, p.grammar, start, goabnf.WithMaxForestNodes(abnfMaxForest))
	return err == nil && forest.Valid(), err
}
