package cli

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/textdiff"
	"github.com/neztrans/neztrans/nezir"
)

func fmtCommand() *cli.Command {
	return &cli.Command{
		Name:      "fmt",
		Usage:     "print a grammar in the canonical layout",
		UsageText: "neztrans fmt [FLAGS] GRAMMAR...",
		Description: `Keeps the meaning and every comment, and brings older spellings up to date.

Examples:
   neztrans fmt calc.nez
   neztrans fmt -w grammars/*.nez
   neztrans fmt --check grammars/*.nez`,
		Flags: []cli.Flag{
			grammarFlag(),
			switchFlag("write", "rewrite the files, keeping their encoding and line ends", "w"),
			switchFlag("check", "write nothing; print a diff and exit 1 if a file would change"),
		},
		Action: func(c *cli.Context) error {
			if c.Bool("write") && c.Bool("check") {
				return usageError(c, "-w and --check exclude each other")
			}
			return eachGrammar(c, func(path string) error { return formatGrammar(c, path) })
		},
	}
}

func formatGrammar(c *cli.Context, path string) error {
	if path == "-" && c.Bool("write") {
		return usageError(c, "-w needs a file, not standard input")
	}
	if engine.ImporterFor(path, "") != nil && !c.Bool("write") && !c.Bool("check") {
		g, err := loadGrammar(c, path)
		if err == nil {
			_, err = c.App.Writer.Write(g.Source)
		}
		return err
	}
	file := fileSource(c, path)
	before, err := engine.ReadText(c.Context, file)
	if err != nil {
		return err
	}
	after, err := nezir.Format(file.Name, before)
	if err != nil {
		return err
	}
	switch changed := !bytes.Equal(before, after); {
	case c.Bool("write") && changed:
		return atomicfile.Write(path, after)
	case c.Bool("check") && changed:
		return printChange(c.App.Writer, file.Name, before, after)
	case c.Bool("write") || c.Bool("check"):
		return nil
	}
	text, err := source.GrammarText(after)
	if err == nil {
		_, err = c.App.Writer.Write(text)
	}
	return err
}

// printChange prints the diff of two grammar files that differ, and fails.
func printChange(w io.Writer, name string, before, after []byte) error {
	old, err := source.GrammarText(before)
	if err != nil {
		return err
	}
	formatted, err := source.GrammarText(after)
	if err != nil {
		return err
	}
	diff := textdiff.Unified(name, name+" (formatted)", string(old), string(formatted))
	if diff == "" {
		diff = source.Printable(name) + ": the line ends are mixed"
	}
	if _, err := fmt.Fprintln(w, strings.TrimSuffix(diff, "\n")); err != nil {
		return err
	}
	return exitFailed
}
