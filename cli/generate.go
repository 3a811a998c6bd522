package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify"
)

// maxGenerated bounds the number of generated inputs, which are held in memory.
const maxGenerated = 100_000

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:      "generate",
		Usage:     "write inputs derived from a grammar",
		UsageText: "neztrans generate [-n N] [--seed S] [-d DIR] [FLAGS] GRAMMAR",
		Description: `Writes one input per file, steering toward the rules and alternatives that no
earlier one has reached, and lists the files. The VM checks every input.

Examples:
   neztrans generate calc.nez -n 100 -d inputs
   neztrans generate calc.nez -n 100 -d near-misses --invalid --seed 7`,
		Flags: append([]cli.Flag{
			grammarFlag(),
			&cli.IntFlag{Name: "count", Aliases: []string{"n"}, Value: 20, Usage: "write `N` inputs"},
			&cli.StringFlag{Name: "dir", Aliases: []string{"d"}, Value: "generated", Usage: "write into `DIR`"},
			switchFlag("invalid", "write near misses, which the grammar rejects"),
			startFlag("derive from `RULE` (default: the first rule)"),
			onFlag(),
		}, generatorFlags()...),
		Before: func(c *cli.Context) error { return checkGeneratorFlags(c, "count", 1) },
		Action: runGenerate,
	}
}

func generatorFlags() []cli.Flag {
	return []cli.Flag{
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "seed the generator with `S`; the same seed gives the same inputs"},
		&cli.IntFlag{Name: "max-size", Value: verify.DefaultMaxSize, Usage: "generate at most `BYTES` for each input"},
	}
}

// checkGeneratorFlags checks generatorFlags, and the flag that counts the inputs.
func checkGeneratorFlags(c *cli.Context, count string, least int) error {
	if n := c.Int(count); n < least || n > maxGenerated {
		return usageError(c, "--%s must be from %d to %d", count, least, maxGenerated)
	}
	if n := c.Int("max-size"); n < 1 || n > verify.LargestMaxSize {
		return usageError(c, "--max-size must be from 1 to %d", verify.LargestMaxSize)
	}
	return nil
}

func generatorConfig(c *cli.Context) verify.GeneratorConfig {
	return verify.GeneratorConfig{Seed: c.Uint64("seed"), MaxSize: c.Int("max-size")}
}

func runGenerate(c *cli.Context) error {
	path, err := grammarArgument(c)
	if err != nil {
		return err
	}
	if len(c.StringSlice("start")) > 1 {
		return usageError(c, "generate takes one start rule")
	}
	g, err := loadGrammar(c, path)
	if err != nil {
		return err
	}
	generator, err := verify.NewGenerator(g.Grammar, g.Options, generatorConfig(c))
	if err != nil {
		return err
	}
	derive, prefix, verb := generator.Valid, "", "accepts"
	if c.Bool("invalid") {
		derive, prefix, verb = generator.Invalid, "invalid-", "rejects"
	}
	n := c.Int("count")
	inputs, err := derive(c.Context, n)
	if err != nil {
		return err
	}
	if len(inputs) == 0 {
		return fmt.Errorf("found no input of at most %d bytes that %s %s; --max-size allows longer ones", c.Int("max-size"), g.Start(), verb)
	}
	if err := writeInputs(c, outputName(path)+"-"+prefix, inputs); err != nil {
		return err
	}
	if len(inputs) < n {
		_, _ = fmt.Fprintf(c.App.ErrWriter, "found only %d of the %d different inputs asked for\n", len(inputs), n)
	}
	_, _ = fmt.Fprintf(c.App.ErrWriter, "the inputs reach %s\n", generator.Coverage())
	return nil
}

// writeInputs writes numbered files whose names sort in order, and lists them.
func writeInputs(c *cli.Context, prefix string, inputs [][]byte) error {
	dir, width := c.String("dir"), max(4, len(strconv.Itoa(len(inputs))))
	files := make([]atomicfile.File, len(inputs))
	for i, data := range inputs {
		files[i] = atomicfile.File{Path: filepath.Join(dir, fmt.Sprintf("%s%0*d.txt", prefix, width, i+1)), Data: data}
	}
	if err := os.MkdirAll(filepath.Clean(dir), 0o777); err != nil {
		return err
	}
	if err := atomicfile.WriteAll(files); err != nil {
		return err
	}
	for _, f := range files {
		if _, err := fmt.Fprintln(c.App.Writer, source.Printable(f.Path)); err != nil {
			return err
		}
	}
	return nil
}
