package cli

// This file holds the flags that several commands share, each with the function
// that reads it.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/cli/internal/translate"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

func grammarFlag() cli.Flag {
	return &cli.StringFlag{Name: "grammar", Aliases: []string{"g"}, Usage: "read the grammar from `FILE` (default: the first argument)"}
}

func startFlag(usage string) cli.Flag {
	return &cli.StringSliceFlag{Name: "start", Aliases: []string{"s"}, Usage: usage, KeepSpace: true}
}

func onFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "on", Usage: "start with `CONDITION` true; may be repeated"}
}

// switchFlag returns a flag without a value.
func switchFlag(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

// arguments returns the grammar's path, and the arguments other than that.
func arguments(c *cli.Context) (grammar string, rest []string, err error) {
	all := c.Args().Slice()
	if c.IsSet("grammar") {
		all = slices.Insert(all, 0, c.String("grammar"))
	}
	if len(all) == 0 {
		return "", nil, usageError(c, "no grammar: name it as the first argument, or with -g")
	}
	if first := slices.Index(all, "-"); first >= 0 && slices.Contains(all[first+1:], "-") {
		return "", nil, usageError(c, "standard input can be read only once")
	}
	return all[0], all[1:], nil
}

// grammarArgument is like arguments, for a command that takes no inputs.
func grammarArgument(c *cli.Context) (string, error) {
	path, rest, err := arguments(c)
	if len(rest) > 0 {
		return "", usageError(c, "unexpected argument %q: %s takes one grammar", rest[0], c.Command.Name)
	}
	return path, err
}

// outputName returns what the files made from a grammar are named after.
func outputName(path string) string {
	if path == "-" {
		return "grammar"
	}
	return source.Stem(path)
}

func outputFlag() cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE` (default: standard output)"}
}

// writeOutput puts data where -o says, but never in place of a file that it was made from.
func writeOutput(c *cli.Context, data []byte, madeFrom []string) error {
	if out := c.String("output"); out != "" && out != "-" {
		return translate.Output{{Path: out, Data: data}}.Write(madeFrom...)
	}
	_, err := c.App.Writer.Write(data)
	return err
}

// eachGrammar serves a command whose arguments are all grammars. It reports
// each one's error, goes on, and ends with the worst exit status.
func eachGrammar(c *cli.Context, run func(path string) error) error {
	first, rest, err := arguments(c)
	if err != nil {
		return err
	}
	var status exitStatus
	for _, path := range append([]string{first}, rest...) {
		err := run(path)
		if c.Err() != nil {
			return c.Err()
		}
		status = max(status, report(c.App.ErrWriter, err))
	}
	return status
}

// loadGrammar reads a grammar file of any kind, with the options that -s, --on and
// --no-tree give, where the command has them.
func loadGrammar(c *cli.Context, path string) (*engine.Grammar, error) {
	return loadGrammarWith(engine.Load, c, path)
}

// A grammarLoader is engine.Load or engine.Open.
type grammarLoader func(context.Context, input.Source, nezir.Options) (*engine.Grammar, error)

func loadGrammarWith(load grammarLoader, c *cli.Context, path string) (*engine.Grammar, error) {
	g, err := load(c.Context, fileSource(c, path), nezir.Options{
		Starts: c.StringSlice("start"),
		On:     commaList(c, "on"),
		NoTree: c.Bool("no-tree"),
	})
	// Whoever relies on an import must hear where it may differ from its source.
	// The command check prints that among its own diagnostics.
	if err == nil && g.Imported != nil && c.Command.Name != "check" {
		for _, d := range g.Imported.Warnings {
			_, _ = fmt.Fprintln(c.App.ErrWriter, d)
		}
	}
	return g, err
}

// commaList returns the distinct values of a flag that may be repeated, and
// that takes lists such as "a,b".
func commaList(c *cli.Context, flag string) []string {
	var values []string
	for value := range strings.SplitSeq(strings.Join(c.StringSlice(flag), ","), ",") {
		value = strings.TrimSpace(value)
		if value != "" && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values
}

func encodingFlag() cli.Flag {
	return &cli.StringFlag{
		Name:  "encoding",
		Usage: "decode inputs from `NAME`, such as latin1 or shift_jis; raw takes the bytes as they are (default: follow a byte order mark)",
	}
}

func decoder(c *cli.Context) (source.Decoder, error) { return source.NewDecoder(c.String("encoding")) }

func inputFlag() cli.Flag {
	return &cli.GenericFlag{Name: "input", Value: new(texts), Usage: "take `TEXT` as an input; may be repeated"}
}

// texts is the values of a repeated flag, exactly as they were given.
type texts []string

func (t *texts) Set(text string) error {
	*t = append(*t, text)
	return nil
}

func (t *texts) String() string { return strings.Join(*t, " ") }

// textSources returns the inputs given with --input.
func textSources(c *cli.Context) []input.Source {
	var sources []input.Source
	given := *c.Generic("input").(*texts)
	for i, text := range given {
		name := "<input>"
		if len(given) > 1 {
			name = fmt.Sprintf("<input %d>", i+1)
		}
		sources = append(sources, input.Stream(name, strings.NewReader(text)))
	}
	return sources
}

// namedInputs returns the texts of --input, and then the files in and below paths.
func namedInputs(c *cli.Context, paths []string) []input.Source {
	sources := textSources(c)
	for _, path := range paths {
		if path == "-" {
			sources = append(sources, fileSource(c, path))
		} else {
			sources = append(sources, input.Files(path)...)
		}
	}
	return sources
}

// fileSource returns the source for a path, where "-" is standard input.
func fileSource(c *cli.Context, path string) input.Source {
	if path == "-" {
		return input.Stream("<stdin>", c.App.Reader)
	}
	return input.File(path)
}

// engineFlags returns the flags that choose what parses, and its limits.
func engineFlags(r targets.Registry) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{
			Name: "target", Aliases: []string{"t"},
			Usage: "build and run `TARGET` in place of the VM: " + strings.Join(r.ToolchainNames(), ", "),
		},
		&cli.IntFlag{Name: "max-depth", Value: govm.DefaultMaxDepth, Usage: "let the VM's stack hold `N` frames; a level of nesting takes a few"},
		timeoutFlag(),
	}
}

func timeoutFlag() cli.Flag {
	return &cli.DurationFlag{
		Name: "timeout", Usage: "give each input `TIME`, such as 30s",
		DefaultText: fmt.Sprintf("%.0fs on a toolchain, no limit on the VM", host.DefaultTimeout.Seconds()),
	}
}

// checkEngineFlags is the Before of a command that has engineFlags.
func checkEngineFlags(c *cli.Context) error {
	switch target := c.String("target"); {
	case c.Int("max-depth") <= 0:
		return usageError(c, "--max-depth must be positive")
	case c.Int("max-depth") > govm.HighestMaxDepth:
		return usageError(c, "--max-depth may be at most %d", govm.HighestMaxDepth)
	case c.IsSet("timeout") && c.Duration("timeout") <= 0:
		return usageError(c, "--timeout must be positive")
	case engine.IsVM(target):
		return nil
	case c.IsSet("max-depth"):
		return usageError(c, "--max-depth is for the VM; a translated parser has a limit of its own")
	default:
		_, err := registry(c).LookupToolchain(target)
		return err
	}
}

// openEngine returns what engineFlags choose, ready to parse with g.
func openEngine(c *cli.Context, g *engine.Grammar) (host.Parser, error) {
	if engine.IsVM(c.String("target")) {
		m, err := g.VM()
		m.MaxDepth = c.Int("max-depth")
		return m, err
	}
	t, err := registry(c).LookupToolchain(c.String("target"))
	if err != nil {
		return nil, err
	}
	return g.Build(c.Context, t, c.App.ErrWriter)
}

// runConfig reads --prefix and --timeout, where the command has them.
func runConfig(c *cli.Context) host.Config {
	return host.Config{Prefix: c.Bool("prefix"), Timeout: c.Duration("timeout")}
}

// reportFormatFlag is -f for a command that prints no trees.
func reportFormatFlag() cli.Flag {
	return &cli.StringFlag{Name: "format", Aliases: []string{"f"}, Value: "text", Usage: "print as `FORMAT`: text, json"}
}

func wantsJSON(c *cli.Context) (bool, error) {
	format := c.String("format")
	if format != "text" && format != "json" {
		return false, usageError(c, "unknown format %q; %s prints text or json", format, c.Command.Name)
	}
	return format == "json", nil
}
