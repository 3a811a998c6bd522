package cli

import (
	"context"
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/batch"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify"
)

func matchCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "match",
		Usage:     "say whether each input matches, without building trees",
		UsageText: "neztrans match [FLAGS] GRAMMAR [INPUT...]",
		Description: `An INPUT is a file or a folder. With none, or "-", reads standard input.

Examples:
   neztrans match json.nez data/*.json
   neztrans match json.nez --coverage data
   neztrans match calc.nez --prefix --input '1+2 and more'
   neztrans match csv.nez --encoding latin1 -f json old.csv`,
		Flags:  parsingFlags(r, reportFormatFlag(), switchFlag("coverage", "list the rules and alternatives that no input reaches")),
		Before: checkEngineFlags,
		Action: func(c *cli.Context) error {
			asJSON, err := wantsJSON(c)
			if err != nil {
				return err
			}
			var format tree.Format
			if asJSON {
				format = tree.JSON
			}
			return parseInputs(c, format, false)
		},
	}
}

// runCovered runs a job, and then reports what its inputs left unexercised.
func runCovered(c *cli.Context, job batch.Job, g *engine.Grammar) (summary batch.Summary, err error) {
	if err := g.ReadStored(); err != nil {
		return summary, err
	}
	meter, err := verify.NewCoverage(g.Grammar, g.Options)
	if err != nil {
		return summary, err
	}
	job.Decided = func(data []byte) error { return measure(c.Context, meter, data, job.Config.Timeout) }
	if summary, err = runJob(c, job, g); err != nil {
		return summary, err
	}
	out := job.Stdout
	if job.Format == tree.JSON {
		out = job.Stderr // so that every line of the results is JSON
	}
	return summary, examples.ReportCoverage(out, g.Grammar, meter, "inputs")
}

// measure counts what an input reaches within a time, if that is not 0.
func measure(ctx context.Context, meter *verify.Coverage, data []byte, timeout time.Duration) error {
	limited := ctx
	if timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	err := meter.Add(limited, "", data)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return nil // the report tells of it
	}
	return err
}
