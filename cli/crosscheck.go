package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

func crosscheckCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "crosscheck",
		Usage:     "check that every target gives the VM's verdict, length, tree and error",
		UsageText: "neztrans crosscheck [-t TARGET[,...]] [FLAGS] GRAMMAR [INPUT...]",
		Description: `Translates, builds and runs each target on the grammar's examples, on the given
files and folders, and on generated inputs. An input on which a target differs
is shrunk and saved. Without -t, every installed toolchain is used.

Examples:
   neztrans crosscheck calc.nez --generate 200
   neztrans crosscheck calc.nez testdata/ -t all --report crosscheck.xml
   neztrans crosscheck calc.nez -t lpeg --from src/parser --generate 500
   neztrans crosscheck tera.nez --against tera.pest -t go --generate 500`,
		Flags: append([]cli.Flag{
			grammarFlag(),
			toolchainsFlag(r, "check"),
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
			&cli.StringSliceFlag{Name: "against", Usage: "also run the grammar's `SOURCE` on its real engine; repeat it for several files", KeepSpace: true},
			switchFlag("run-code", "Peggy: run the JavaScript in the source of --against, as its predicates need"),
			timeoutFlag(),
		}, slices.Concat(generatorFlags(), notationFlags())...),
		Before: checkCrosscheckFlags,
		Action: runCrosscheck,
	}
}

func toolchainsFlag(r targets.Registry, verb string) cli.Flag {
	return &cli.StringSliceFlag{
		Name: "target", Aliases: []string{"t"},
		Usage: verb + " each `TARGET`: " + strings.Join(r.ToolchainNames(), ", ") + ", or all",
	}
}

// chosenToolchains reads toolchainsFlag. Without it, none is required.
func chosenToolchains(c *cli.Context) (chosen []host.Toolchain, required bool, err error) {
	names := commaList(c, "target")
	if c.IsSet("target") && len(names) == 0 {
		return nil, false, usageError(c, "-t names no target")
	}
	for _, name := range names {
		if engine.IsVM(name) {
			return nil, false, usageError(c, "%s is the reference, and needs no toolchain", name)
		}
		if name == targets.All {
			continue
		}
		t, err := registry(c).LookupToolchain(name)
		if err != nil {
			return nil, false, err
		}
		if !slices.ContainsFunc(chosen, func(other host.Toolchain) bool { return other.Name == t.Name }) {
			chosen = append(chosen, t)
		}
	}
	if len(names) == 0 || slices.Contains(names, targets.All) {
		chosen = registry(c).Toolchains()
	}
	return chosen, len(names) > 0, nil
}

// reportEncoder returns how to write the file of --report, or nil.
func reportEncoder(c *cli.Context) func(*verify.Report) ([]byte, error) {
	switch strings.ToLower(filepath.Ext(c.String("report"))) {
	case ".xml":
		return (*verify.Report).JUnit
	case ".json":
		return (*verify.Report).JSON
	}
	return nil
}

func checkCrosscheckFlags(c *cli.Context) error {
	if !c.IsSet("against") && slices.ContainsFunc(notationFlags(), func(f cli.Flag) bool { return c.IsSet(f.Names()[0]) }) {
		return usageError(c, "--notation, --grammar-extras and --bytes say how to read the source of --against")
	}
	if c.IsSet("run-code") && !c.IsSet("against") {
		return usageError(c, "--run-code runs the code in the source of --against")
	}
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
	path, paths, err := arguments(c)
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
		g.Options.Starts = []string{g.Start()}
	}
	check := verify.Check{
		Grammar: g.Grammar, Lower: g.Options, Emit: backends.Options{Name: outputName(path), Package: c.String("package")},
		Toolchains: toolchains, SkipMissing: !required, From: c.String("from"),
		Generate: c.Int("generate"), Generator: generatorConfig(c), Config: runConfig(c), Log: c.App.ErrWriter,
	}
	if check.Inputs, err = readInputs(c, paths); err != nil {
		return err
	}
	if c.IsSet("against") {
		if check.Against, err = readSource(c, c.StringSlice("against")); err != nil {
			return err
		}
	}
	report, err := check.Run(c.Context)
	if err != nil {
		return err
	}
	return publish(c, report, reproducer{c, path, g.Options.Starts})
}

// readInputs returns the texts of --input, and the files in and below paths.
func readInputs(c *cli.Context, paths []string) ([]host.Input, error) {
	decode, err := decoder(c)
	if err != nil {
		return nil, err
	}
	sources := namedInputs(c, paths)
	inputs := make([]host.Input, len(sources))
	for i, s := range sources {
		inputs[i].Name = s.Name
		if inputs[i].Data, err = s.Read(c.Context, decode); err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

// publish saves the failing inputs, prints the report and writes its file. It
// does all that it can, even if one of those fails.
func publish(c *cli.Context, r *verify.Report, again reproducer) error {
	saveErr := r.Save(filepath.Clean(c.String("save")), again.command)
	_, printErr := fmt.Fprint(c.App.Writer, r)
	if c.IsSet("from") && !r.OK() {
		_, _ = fmt.Fprintln(c.App.ErrWriter, "note: --from needs the -s, --on, --no-tree and --package that the files were translated with")
	}
	err := cmp.Or(writeReport(c, r), saveErr, printErr)
	switch {
	case err != nil:
		return err
	case !r.Built():
		return exitTrouble
	case !r.OK():
		return exitFailed
	}
	return nil
}

func writeReport(c *cli.Context, r *verify.Report) error {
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
