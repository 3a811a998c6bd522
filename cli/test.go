package cli

import (
	"bytes"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

func testCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "test",
		Usage:     "run the examples in a grammar",
		UsageText: "neztrans test [FLAGS] GRAMMAR...",
		Description: `Runs each "example Rule text" declaration, and prints those that fail.

Examples:
   neztrans test calc.nez
   neztrans test calc.nez -t peggy
   neztrans test calc.nez --update --coverage
   neztrans test -v grammars/*.nez`,
		Flags: append([]cli.Flag{
			grammarFlag(),
			onFlag(),
			switchFlag("verbose", "list the examples that pass too", "v"),
			switchFlag("update", "first write the digests that are missing or wrong into the grammar"),
			switchFlag("coverage", "list the rules and alternatives that no example reaches"),
		}, engineFlags(r)...),
		Before: checkEngineFlags,
		Action: func(c *cli.Context) error {
			return eachGrammar(c, func(path string) error { return testGrammar(c, path) })
		},
	}
}

func testGrammar(c *cli.Context, path string) error {
	if c.Bool("update") {
		if err := updateDigests(c, path); err != nil {
			return err
		}
	}
	g, err := loadGrammar(c, path)
	if err != nil {
		return err
	}
	outcomes, err := runExamples(c, g)
	if err != nil {
		return err
	}
	failed, err := examples.Report(c.App.Writer, g.Grammar, outcomes, c.Bool("verbose"))
	if err == nil && c.Bool("coverage") {
		err = reportCoverage(c, g, outcomes)
	}
	if err == nil && failed > 0 {
		return exitFailed
	}
	return err
}

func runExamples(c *cli.Context, g *engine.Grammar) ([]examples.Outcome, error) {
	return examples.Run(c.Context, g.Grammar, runConfig(c), func(starts []string) (host.Parser, error) {
		g.Options.Starts = starts
		return openEngine(c, g)
	})
}

func reportCoverage(c *cli.Context, g *engine.Grammar, outcomes []examples.Outcome) error {
	meter, err := examples.Cover(c.Context, g.Grammar, g.Options.On, outcomes)
	if err != nil {
		return err
	}
	return examples.ReportCoverage(c.App.Writer, g.Grammar, meter, "examples")
}

func updateDigests(c *cli.Context, path string) error {
	switch {
	case path == "-":
		return usageError(c, "--update needs a file, not standard input")
	case !engine.IsVM(c.String("target")):
		return usageError(c, "--update takes its digests from the VM, and does not go with -t")
	}
	content, err := engine.ReadText(c.Context, input.File(path))
	if err != nil {
		return err
	}
	g, err := engine.Load(c.Context, input.Stream(path, bytes.NewReader(content)), nezir.Options{On: commaList(c, "on")})
	if err != nil {
		return err
	}
	outcomes, err := runExamples(c, g)
	if err != nil {
		return err
	}
	digests, ambiguous := examples.NewDigests(outcomes)
	if len(digests) > 0 {
		if content, err = nezir.SetDigests(path, content, digests); err != nil {
			return err
		}
		if err := atomicfile.Write(path, content); err != nil {
			return err
		}
	}
	return examples.ReportUpdate(c.App.Writer, g.Grammar, len(digests), ambiguous)
}
