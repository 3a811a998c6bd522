package editor

import (
	"bytes"
	"context"
	"strings"
	"time"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// exampleTime is how long one example may run, so that it does not hide the verdicts of the rest.
const exampleTime = time.Second

// FailingExamples runs a grammar's examples, with the given conditions on, and
// returns a problem for each that fails. If ctx ends first, the last problem is
// at the first example that has no verdict.
func FailingExamples(ctx context.Context, g *nezir.Grammar, on []string) []Problem {
	outcomes, err := examples.Run(ctx, g, host.Config{Timeout: exampleTime}, func(starts []string) (host.Parser, error) {
		p, err := govm.Compile(g, nezir.Options{Starts: starts, On: on})
		return serialVM{host.VM{Parser: p, Tree: true}}, err
	})
	var problems []Problem
	add := func(x nezir.Example, message, detail string) {
		line, _, _ := bytes.Cut(g.Source[x.Offset:], []byte("\n"))
		at := g.Position(x.Offset)
		d := nezir.Diagnostic{
			File: at.File, Line: at.Line, Column: at.Column, Offset: x.Offset, Severity: nezir.Error, Code: "example",
			Message: source.Printable("this example of " + x.Rule + " " + message), Notes: notesOf(detail),
		}
		problems = append(problems, Problem{nezir.Finding{Diagnostic: d}, x.Offset + len(line)})
	}
	if err != nil && outcomes == nil {
		add(g.Examples[0], "cannot run, nor can the others", err.Error())
	}
	for _, o := range outcomes {
		if o.Failed {
			add(o.Example, "fails: "+o.Message, o.Detail)
		} else if err != nil && o.Digest == "" && o.Result.Failure == nil {
			add(o.Example, "and the later ones did not finish in time", `"neztrans test" runs them without a limit`)
			break
		}
	}
	return problems
}

// notesOf returns as much of a failure's detail as fits in a tooltip.
func notesOf(detail string) (notes []string) {
	const most, widest = 30, 200
	for line := range strings.Lines(detail) {
		if len(notes) == most {
			return append(notes, "…")
		}
		line = source.Shorten(strings.TrimSuffix(line, "\n"), widest)
		notes = append(notes, strings.Clone(line)) // or it would keep all the detail in memory
	}
	return notes
}

// A serialVM parses one input at a time. An example can fill most of a gigabyte
// before its time is up, and that should not happen on every core at once.
type serialVM struct{ host.VM }

func (m serialVM) Each(ctx context.Context, inputs []host.Input, c host.Config, yield func(int, host.Result) error) error {
	for i, in := range inputs {
		r, err := m.Parse(ctx, in, c)
		if err != nil {
			return err
		}
		if err := yield(i, r); err != nil {
			return err
		}
	}
	return nil
}
