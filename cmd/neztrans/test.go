package main

import (
	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/internal/engine"
	"github.com/neztrans/neztrans/internal/examples"
)

func testCommand() *cli.Command {
	return &cli.Command{
		Name:      "test",
		Usage:     "run the examples in a grammar",
		UsageText: "neztrans test [FLAGS] GRAMMAR...",
		Description: `Runs each "example Rule text" declaration, and prints those that fail.

Examples:
   neztrans test calc.nez
   neztrans test calc.nez -t peggy
   neztrans test -v grammars/*.nez`,
		Flags: append([]cli.Flag{
			grammarFlag(),
			onFlag(),
			switchFlag("verbose", "list the examples that pass too", "v"),
		}, engineFlags()...),
		Before: checkEngineFlags,
		Action: func(c *cli.Context) error {
			return eachGrammar(c, func(path string) error { return testGrammar(c, path) })
		},
	}
}

func testGrammar(c *cli.Context, path string) error {
	g, err := loadGrammar(c, path)
	if err != nil {
		return err
	}
	outcomes, err := examples.Run(c.Context, g.Grammar, runConfig(c), func(starts []string) (engine.Engine, error) {
		g.Options.Starts = starts
		return openEngine(c, g)
	})
	if err != nil {
		return err
	}
	failed, err := examples.Report(c.App.Writer, g.Grammar, outcomes, c.Bool("verbose"))
	if err == nil && failed > 0 {
		return exitFailed
	}
	return err
}
