package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/batch"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/tree"
)

func parseCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "parse",
		Usage:     "print the tree of each input",
		UsageText: "neztrans parse [FLAGS] GRAMMAR [INPUT...]",
		Description: `An INPUT is a file or a folder. With none, or "-", reads standard input.

Examples:
   neztrans parse calc.nez --input '1+2*3'
   neztrans parse json.nez -f json data/*.json
   neztrans parse calc.nez -s Number -t lpeg --input 42
   neztrans parse calc.nez --trace --input '1+'
   neztrans parse calc.nez -f dot sum.txt | dot -Tsvg > sum.svg`,
		Flags: parsingFlags(r, &cli.StringFlag{
			Name: "format", Aliases: []string{"f"}, Value: string(tree.AST),
			Usage: "print trees as `FORMAT`: " + strings.Join(tree.Formats(), ", "),
		}),
		Before: checkEngineFlags,
		Action: func(c *cli.Context) error {
			format, err := tree.ParseFormat(c.String("format"))
			if err != nil {
				return err
			}
			return parseInputs(c, format, true)
		},
	}
}

// parsingFlags returns the flags of parse and match, with a command's own among them.
func parsingFlags(r targets.Registry, own ...cli.Flag) []cli.Flag {
	return slices.Concat(
		[]cli.Flag{grammarFlag(), inputFlag(), startFlag("start from `RULE` (default: the first rule)")},
		own,
		[]cli.Flag{switchFlag("prefix", "accept a match that leaves text over"), onFlag(), encodingFlag()},
		watchFlags(),
		engineFlags(r),
	)
}

func parseInputs(c *cli.Context, format tree.Format, trees bool) error {
	if len(c.StringSlice("start")) > 1 {
		return usageError(c, "%s takes one start rule", c.Command.Name)
	}
	job := batch.Job{Config: runConfig(c), Format: format, Stdout: c.App.Writer, Stderr: c.App.ErrWriter}
	path, files, err := arguments(c)
	if err != nil {
		return err
	}
	if job.Sources, err = inputSources(c, path, files); err != nil {
		return err
	}
	if job.Decode, err = decoder(c); err != nil {
		return err
	}
	g, err := loadGrammarWith(engine.Open, c, path)
	if err != nil {
		return err
	}
	g.Options.NoTree = !trees
	run := runJob
	if c.Bool("coverage") {
		run = runCovered
	}
	summary, err := run(c, job, g)
	switch {
	case err != nil:
		return err
	case summary.Broken > 0:
		return exitTrouble
	case summary.Rejected > 0:
		return exitFailed
	}
	return nil
}

// inputSources returns the inputs that are named, or else standard input.
func inputSources(c *cli.Context, grammar string, paths []string) ([]input.Source, error) {
	if sources := namedInputs(c, paths); len(sources) > 0 {
		return sources, nil
	}
	if grammar == "-" {
		return nil, usageError(c, "standard input can be read only once: name an input, or give it with --input")
	}
	return []input.Source{fileSource(c, "-")}, nil
}
