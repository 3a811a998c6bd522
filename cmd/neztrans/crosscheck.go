package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/internal/crosscheck"
	"github.com/neztrans/neztrans/internal/engine"
	"github.com/neztrans/neztrans/internal/examples"
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/targets"
)

func crosscheckCommand() *cli.Command {
	return &cli.Command{
		Name:      "crosscheck",
		Usage:     "check that every target gives the VM's verdict, length and tree",
		UsageText: "neztrans crosscheck [-t TARGET[,...]] [FLAGS] GRAMMAR [INPUT...]",
		Description: `Translates, builds and runs each target on the grammar's examples, on the given
files and folders, and on generated inputs. An input on which a target differs
is shrunk and saved. Without -t, every installed toolchain is used.

Examples:
   neztrans crosscheck calc.nez --generate 200
   neztrans crosscheck calc.nez testdata/ -t all --report crosscheck.xml
   neztrans crosscheck calc.nez -t lpeg --from src/parser --generate 500`,
		Flags: append([]cli.Flag{
			grammarFlag(),
			toolchainsFlag("check"),
			inputFlag(),
			encodingFlag(),
			&cli.IntFlag{Name: "generate", Usage: "add `N` generated inputs, a third of them near misses", DefaultText: "none"},
			&cli.StringFlag{Name: "from", Usage: "check the translated files in `DIR`, edits included, in place of fresh ones"},
			&cli.StringFlag{Name: "report", Usage: "also write the results to `FILE`: JUnit if it ends in .xml, JSON if in .json"},
			&cli.StringFlag{Name: "save", Value: "crosscheck-failures", Usage: "save the inputs on which targets fail into `DIR`"},
			startFlag("translate with the start `RULE`; may be repeated, and inputs use the first"),
			onFlag(),
			switchFlag("prefix", "compare prefix matches only"),
			switchFlag("no-tree", "check the translation that only recognises"),
			&cli.StringFlag{Name: "package", Usage: "translate into the package or namespace `NAME`"},
			timeoutFlag(),
		}, generatorFlags()...),
		Before: checkCrosscheckFlags,
		Action: runCrosscheck,
	}
}

func toolchainsFlag(verb string) cli.Flag {
	return &cli.StringSliceFlag{
		Name: "target", Aliases: []string{"t"},
		Usage: verb + " each `TARGET`: " + strings.Join(targets.ToolchainNames(), ", ") + ", or all",
	}
}

// chosenToolchains reads toolchainsFlag. Without it, none is required.
func chosenToolchains(c *cli.Context) (chosen []targets.Toolchain, required bool, err error) {
	names := commaList(c, "target")
	if c.IsSet("target") && len(names) == 0 {
		return nil, false, usageError(c, "-t names no target")
	}
	for _, name := range names {
		if engine.IsVM(name) {
			return nil, false, usageError(c, "%s is the reference, and needs no toolchain", name)
		}
		t, err := targets.LookupToolchain(name)
		if err != nil && name != "all" {
			return nil, false, err
		}
		if !slices.ContainsFunc(chosen, func(other targets.Toolchain) bool { return other.Name == t.Name }) {
			chosen = append(chosen, t)
		}
	}
	if len(names) == 0 || slices.Contains(names, "all") {
		chosen = targets.Toolchains()
	}
	return chosen, len(names) > 0, nil
}

// reportEncoder returns how to write the file of --report, or nil.
func reportEncoder(c *cli.Context) func(*crosscheck.Report) ([]byte, error) {
	switch strings.ToLower(filepath.Ext(c.String("report"))) {
	case ".xml":
		return (*crosscheck.Report).JUnit
	case ".json":
		return (*crosscheck.Report).JSON
	}
	return nil
}

func checkCrosscheckFlags(c *cli.Context) error {
	if c.IsSet("report") && reportEncoder(c) == nil {
		return usageError(c, "the file after --report must end in .xml, for JUnit, or in .json")
	}
	if c.IsSet("timeout") && c.Duration("timeout") <= 0 {
		return usageError(c, "--timeout must be positive")
	}
	if info, err := os.Stat(c.String("from")); c.IsSet("from") && (err != nil || !info.IsDir()) {
		return usageError(c, "--from needs a folder, and %q is not one", c.String("from"))
	}
	return checkGeneratorFlags(c, "generate", 0)
}

func runCrosscheck(c *cli.Context) error {
	path, inputs, err := arguments(c)
	if err != nil {
		return err
	}
	toolchains, required, err := chosenToolchains(c)
	if err != nil {
		return err
	}
	g, err := loadGrammar(c, path)
	if err != nil {
		return err
	}
	if len(g.Options.Starts) == 0 {
		g.Options.Starts = []string{g.Rules[0].Name}
	}
	again := reproducer{c, path, slices.Clone(g.Options.Starts)}
	check, err := newCheck(c, g)
	if err != nil {
		return err
	}
	chosen, skipped, err := check.Targets(c.Context, toolchains, required, c.String("from"))
	if err != nil {
		return err
	}
	if check.Cases, err = gatherCases(c, g, inputs); err != nil {
		return err
	}
	report, err := check.Run(c.Context, chosen)
	if err != nil {
		return err
	}
	report.Skipped = skipped
	return publish(c, report, again)
}

// newCheck compiles the grammar. Unless the files are given, the rules of its
// examples become start rules too.
func newCheck(c *cli.Context, g *engine.Grammar) (*crosscheck.Check, error) {
	if !c.IsSet("from") {
		starts, _ := examples.Starts(g.Grammar)
		starts = slices.DeleteFunc(starts, func(rule string) bool { return slices.Contains(g.Options.Starts, rule) })
		g.Options.Starts = slices.Concat(g.Options.Starts, starts)
	}
	check := &crosscheck.Check{
		Options:  backends.Options{Name: "grammar", Package: c.String("package")},
		Config:   runConfig(c),
		Coverage: c.Int("generate") > 0,
		Log:      c.App.ErrWriter,
	}
	if path, _, _ := arguments(c); path != "-" {
		check.Options.Name = host.BaseName(path)
	}
	var err error
	if check.Program, err = g.Program(); err != nil {
		return nil, err
	}
	check.VM, err = g.VM()
	return check, err
}

func gatherCases(c *cli.Context, g *engine.Grammar, arguments []string) ([]crosscheck.Case, error) {
	cases := crosscheck.ExampleCases(g.Grammar, g.Options.Starts)
	if left := len(g.Examples) - len(cases); left > 0 {
		why := "their rules cannot run, as \"neztrans test\" shows"
		if c.IsSet("from") {
			why = "-s does not name their rules as starts of the given files"
		}
		_, _ = fmt.Fprintf(c.App.ErrWriter, "leaving out %d of %d examples: %s\n", left, len(g.Examples), why)
	}

	decode, err := decoder(c)
	if err != nil {
		return nil, err
	}
	sources := textSources(c)
	for _, argument := range arguments {
		paths, err := crosscheck.Paths(argument)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			sources = append(sources, fileSource(c, path))
		}
	}
	for _, s := range sources {
		data, err := s.Read(c.Context, decode)
		if err != nil {
			return nil, err
		}
		cases = append(cases, crosscheck.Case{Input: host.Input{Name: s.Name, Start: g.Options.Starts[0], Data: data}, Origin: crosscheck.File})
	}

	if c.Int("generate") == 0 {
		return cases, nil
	}
	generator, err := newGenerator(c, g)
	if err != nil {
		return nil, err
	}
	generated, err := crosscheck.GeneratedCases(c.Context, generator, c.Int("generate"))
	if err == nil && !slices.ContainsFunc(generated, func(c crosscheck.Case) bool { return c.Origin == crosscheck.Generated }) {
		err = fmt.Errorf("found no input of at most %d bytes that %s accepts; --max-size allows longer ones", c.Int("max-size"), generator.Start())
	}
	return append(cases, generated...), err
}

// publish saves the failing inputs, prints the report and writes its file. It
// does all that it can, even if one of those fails.
func publish(c *cli.Context, r *crosscheck.Report, again reproducer) error {
	saveErr := r.Save(filepath.Clean(c.String("save")), again.command)
	printErr := r.WriteText(c.App.Writer)
	if c.IsSet("from") && !r.OK() {
		_, _ = fmt.Fprintln(c.App.ErrWriter, "note: --from needs the -s, --on, --no-tree and --package that the files were translated with")
	}
	switch err := cmp.Or(writeReport(c, r), saveErr, printErr); {
	case err != nil:
		return err
	case !r.Built():
		return exitTrouble
	case !r.OK():
		return exitFailed
	}
	return nil
}

func writeReport(c *cli.Context, r *crosscheck.Report) error {
	if !c.IsSet("report") {
		return nil
	}
	data, err := reportEncoder(c)(r)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(c.String("report")), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(c.String("report"), data)
}
