package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "write a pest, Peggy or ABNF grammar as Nez",
		UsageText: "neztrans import [-o OUT.nez] [-s RULE] [FLAGS] FILE...",
		Description: `Several files are read as one grammar. If something cannot be carried over,
nothing is written. Other commands import such a file on the way.

Examples:
   neztrans import tera.pest -o tera.nez
   neztrans import uri.abnf -s URI-reference
   neztrans import sql.pegjs --stub-predicates -o sql.nez`,
		Flags: append([]cli.Flag{
			outputFlag(),
			startFlag("start from `RULE`, as the source spells it; may be repeated, and the first comes first"),
			switchFlag("stub-predicates", "Peggy: write each semantic predicate as an undefined rule, with its code in a comment"),
			&cli.StringSliceFlag{Name: "leaf", Usage: "Peggy: make the node of `RULE` a leaf of its text; may be repeated"},
		}, notationFlags()...),
		Action: runImport,
	}
}

// notationFlags say how a source is to be read.
func notationFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "notation", Usage: "read the source as `NAME`: " + strings.Join(engine.Notations(), ", ") + " (default: by its extension)"},
		switchFlag("grammar-extras", "pest: read the source as pest's feature of that name does"),
		switchFlag("bytes", "ABNF: take %x80 to %xFF as bytes, and not as characters"),
	}
}

// readSource reads the files of a foreign grammar, with the options of notationFlags.
func readSource(c *cli.Context, paths []string) (*verify.Source, error) {
	s := &verify.Source{
		Options: importers.Options{GrammarExtras: c.Bool("grammar-extras"), Bytes: c.Bool("bytes")},
		RunCode: c.Bool("run-code"),
	}
	choices := strings.Join(engine.Notations(), ", ")
	for i, path := range paths {
		importer := engine.ImporterFor(path, c.String("notation"))
		switch {
		case importer == nil && c.IsSet("notation"):
			return nil, usageError(c, "unknown notation %q; the notations are %s", c.String("notation"), choices)
		case importer == nil:
			return nil, usageError(c, "the name %s does not tell its notation; give --notation one of %s", path, choices)
		case i > 0 && importer.Name() != s.Importer.Name():
			return nil, usageError(c, "%s and %s are in different notations", paths[0], path)
		}
		file := fileSource(c, path)
		content, err := file.ReadRaw(c.Context, engine.MaxSource)
		if err != nil {
			return nil, err
		}
		s.Importer, s.Files = importer, append(s.Files, importers.File{Name: file.Name, Content: content})
	}
	for _, only := range []struct{ flag, notation string }{
		{"grammar-extras", "pest"}, {"stub-predicates", "peggy"}, {"leaf", "peggy"}, {"run-code", "peggy"}, {"bytes", "abnf"},
	} {
		if c.IsSet(only.flag) && s.Importer.Name() != only.notation {
			return nil, usageError(c, "--%s is for %s, and the source is %s", only.flag, only.notation, s.Importer.Name())
		}
	}
	return s, nil
}

func runImport(c *cli.Context) error {
	if c.NArg() == 0 {
		return usageError(c, "no grammar: name the file to import")
	}
	s, err := readSource(c, c.Args().Slice())
	if err != nil {
		return err
	}
	s.Options.Starts, s.Options.StubPredicates, s.Options.Leaves = c.StringSlice("start"), c.Bool("stub-predicates"), commaList(c, "leaf")
	result, err := s.Importer.Import(s.Files, s.Options)
	if err != nil {
		return err
	}
	for _, d := range result.Warnings {
		_, _ = fmt.Fprintln(c.App.ErrWriter, d)
	}
	printNotes(c, result.Notes)
	return writeOutput(c, result.Text, c.Args().Slice())
}

func printNotes(c *cli.Context, notes []string) {
	for _, note := range notes {
		_, _ = fmt.Fprintln(c.App.ErrWriter, source.Printable(note))
	}
}
