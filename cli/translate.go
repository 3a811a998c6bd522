package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/cli/internal/translate"
	"github.com/neztrans/neztrans/internal/source"
)

func translateCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "translate",
		Usage:     "write a grammar's parser for other ecosystems",
		UsageText: "neztrans translate -t TARGET[,...] [FLAGS] GRAMMAR",
		Description: `Writes the files, all or none, and lists them. No host tool is needed.

Examples:
   neztrans translate calc.nez -t pegjs
   neztrans translate calc.nez -t lpeg,pegtl -d out --driver
   neztrans translate calc.nez -t rats --package org.example -s Sum -s Number
   neztrans translate calc.nez -t lpeg --split
   neztrans translate calc.nez -t pegjs --check`,
		Flags: []cli.Flag{
			grammarFlag(),
			&cli.StringSliceFlag{
				Name: "target", Aliases: []string{"t"},
				Usage: "write for each `TARGET`: " + strings.Join(r.BackendNames(), ", "),
			},
			&cli.StringFlag{Name: "dir", Aliases: []string{"d"}, Value: ".", Usage: "write into `DIR`"},
			startFlag("let parses start from `RULE`; may be repeated (default: the first rule)"),
			onFlag(),
			switchFlag("no-tree", "only recognise: leave out all tree building"),
			switchFlag("driver", "add a program that parses files and prints JSON"),
			switchFlag("split", "with pegjs, lpeg, pegtl or rats, put the runtime in a file of its own, beside the rules"),
			&cli.StringFlag{Name: "package", Usage: "put the parser in the package or namespace `NAME`, where the target has them"},
			switchFlag("asm", "with govm, add a listing of the bytecode"),
			switchFlag("check", "write nothing; if the files in DIR are out of date, print a diff and exit 1"),
		},
		Action: runTranslate,
	}
}

func runTranslate(c *cli.Context) error {
	path, err := grammarArgument(c)
	if err != nil {
		return err
	}
	chosen, err := chosenBackends(c)
	if err != nil {
		return err
	}
	g, err := loadGrammar(c, path)
	if err != nil {
		return err
	}
	p, err := g.Program()
	if err != nil {
		return err
	}
	o := backends.Options{
		Name: outputName(path), Package: c.String("package"),
		Driver: c.Bool("driver"), Listing: c.Bool("asm"), Split: c.Bool("split"),
	}
	out, err := translate.Emit(p, chosen, o, c.String("dir"))
	if err != nil {
		return err
	}
	for _, b := range chosen {
		if o.Driver && o.Package != "" && targets.DriverOverridesPackage(b) {
			_, _ = fmt.Fprintf(c.App.ErrWriter, "note: %s ignores --package with --driver, since the driver decides the package\n", b.Name())
		}
	}
	if c.Bool("check") {
		return checkOutput(c, out)
	}
	if err := out.Write(g.Paths()...); err != nil {
		return err
	}
	for _, f := range out {
		if _, err := fmt.Fprintln(c.App.Writer, source.Printable(f.Path)); err != nil {
			return err
		}
	}
	return nil
}

func chosenBackends(c *cli.Context) ([]backends.Backend, error) {
	var chosen []backends.Backend
	var names []string
	for _, name := range commaList(c, "target") {
		b, err := registry(c).LookupBackend(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(names, b.Name()) {
			chosen, names = append(chosen, b), append(names, b.Name())
		}
	}
	switch {
	case len(chosen) == 0:
		return nil, usageError(c, "no target: give -t one or more of %s", strings.Join(registry(c).BackendNames(), ", "))
	case c.Bool("asm") && !slices.Contains(names, engine.VMName):
		return nil, usageError(c, "--asm needs -t %s", engine.VMName)
	}
	return chosen, nil
}

func checkOutput(c *cli.Context, out translate.Output) error {
	diff, err := out.Diff()
	if err != nil || diff == "" {
		return err
	}
	if _, err := fmt.Fprint(c.App.Writer, diff); err != nil {
		return err
	}
	_, _ = fmt.Fprintln(c.App.ErrWriter, "neztrans: the output is out of date; run the same command without --check")
	return exitFailed
}
