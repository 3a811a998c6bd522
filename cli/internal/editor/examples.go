package editor

import (
	"bytes"
	"context"
	"slices"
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
// returns a problem for each that fails. If ctx ends, so does the first that is left.
func FailingExamples(ctx context.Context, g *nezir.Grammar, on []string) []Problem {
	outcomes, err := examples.Run(ctx, g, host.Config{Timeout: exampleTime}, func(starts []string) (host.Parser, error) {
		p, err := govm.Compile(g, nezir.Options{Starts: starts, On: on})
		return host.VM{Parser: p, Tree: true}, err
	})
	var problems []Problem
	add := func(x nezir.Example, message, detail string) {
		notes := slices.Collect(strings.SplitSeq(strings.TrimSuffix(detail, "\n"), "\n"))
		if detail == "" {
			notes = nil
		}
		line, _, _ := bytes.Cut(g.Source[x.Offset:], []byte("\n"))
		at := g.Position(x.Offset)
		d := nezir.Diagnostic{
			File: at.File, Line: at.Line, Column: at.Column, Offset: x.Offset, Severity: nezir.Error, Code: "example",
			Message: source.Printable("this example of " + x.Rule + " " + message), Notes: notes,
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
