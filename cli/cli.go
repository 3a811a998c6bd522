// Package cli is the neztrans command, for programs that add backends to it:
//
//	func main() { cli.Main(mybackend.Backend{}) }
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

func commands(r targets.Registry) []*cli.Command {
	return []*cli.Command{
		translateCommand(r),
		importCommand(),
		parseCommand(r),
		matchCommand(r),
		checkCommand(),
		testCommand(r),
		fmtCommand(),
		docCommand(),
		playgroundCommand(),
		crosscheckCommand(r),
		generateCommand(),
		doctorCommand(r),
		lspCommand(),
		completionCommand(),
	}
}

// An exitStatus, as an error, ends a command that has already said why.
type exitStatus int

const (
	exitFailed      exitStatus = 1 // an input was rejected, a test failed, or targets disagree
	exitTrouble     exitStatus = 2 // bad usage, a bad grammar, an I/O error or a missing toolchain
	exitInterrupted exitStatus = 130
	exitBrokenPipe  exitStatus = 141
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Main runs the command line in os.Args, with the built-in backends and the
// extra ones, and exits. It runs nothing if the name of an extra backend, or of
// one of its toolchains, is taken.
func Main(extra ...backends.Backend) {
	delayFirstCollection()
	r := targets.Registry(append(builtin.Backends(), extra...))
	if err := r.Validate(); err != nil {
		os.Exit(int(report(os.Stderr, err)))
	}
	// A closed pipe becomes a write error, so that temporary files get removed.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		time.Sleep(2 * time.Second) // for work that does not watch ctx, such as a blocked write
		os.Exit(int(exitInterrupted))
	})
	app := newApp(r)
	err := app.RunContext(ctx, flagsFirst(app, os.Args))
	if ctx.Err() != nil {
		err = exitInterrupted
	}
	os.Exit(int(report(os.Stderr, err)))
}

func newApp(r targets.Registry) *cli.App {
	// Help would spell a flag that may be repeated twice over: "--on C [ --on C ]".
	cli.FlagStringer = withoutRepetition(cli.FlagStringer)
	build, _ := debug.ReadBuildInfo()
	app := &cli.App{
		Name:      "neztrans",
		Usage:     "write a grammar once, in Nez, and get the same parser in every ecosystem",
		UsageText: "neztrans COMMAND [FLAGS] GRAMMAR [INPUT...]",
		Description: `Examples:
   neztrans parse calc.nez --input '1+2'
   neztrans test calc.nez
   neztrans translate calc.nez -t pegjs,lpeg -d out

"neztrans COMMAND --help" describes a command. The exit status is 0 if all is
well; 1 if an input was rejected, a test failed or targets disagree; and 2 for
bad usage, a bad grammar, an I/O error or a missing toolchain.`,
		Version:                   version(build),
		Commands:                  commands(r),
		Metadata:                  map[string]any{registryKey: r},
		Action:                    noCommand,
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // Main exits
		DisableSliceFlagSeparator: true,                         // a quoted rule's name may hold a comma
		Reader:                    os.Stdin,
		Writer:                    os.Stdout,
		ErrWriter:                 os.Stderr,
	}
	for _, command := range app.Commands {
		command.OnUsageError = onUsageError
		command.HideHelpCommand = true // or a file could not be called "help"
	}
	return app
}

const registryKey = "targets"

// registry returns the backends that the command line offers.
func registry(c *cli.Context) targets.Registry { return c.App.Metadata[registryKey].(targets.Registry) }

func withoutRepetition(describe cli.FlagStringFunc) cli.FlagStringFunc {
	return func(flag cli.Flag) string {
		names, usage, _ := strings.Cut(describe(flag), "\t")
		names, _, _ = strings.Cut(names, " [ ")
		return names + "\t" + usage
	}
}

// version returns the module's version, which for a checkout names the commit.
// Where Go worked out no version, it may still have recorded the commit.
func version(info *debug.BuildInfo) string {
	const unknown = "(devel)"
	if info == nil {
		return unknown
	}
	if v := info.Main.Version; v != "" && v != unknown {
		return v
	}
	var commit, dirty string
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			dirty = "+dirty"
		}
	}
	if commit == "" {
		return unknown
	}
	return fmt.Sprintf("devel-%.12s%s", commit, dirty)
}

func noCommand(c *cli.Context) error {
	if c.NArg() == 0 {
		cli.HelpPrinter(c.App.ErrWriter, cli.AppHelpTemplate, c.App)
		return exitTrouble
	}
	return usageError(c, "unknown command %q; the commands are %s", c.Args().First(), strings.Join(commandNames(c.App), ", "))
}

func commandNames(app *cli.App) []string {
	var names []string
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
	}
	return names
}

func usageError(c *cli.Context, format string, args ...any) error {
	return fmt.Errorf("%s\nsee \"%s --help\"", fmt.Sprintf(format, args...), c.Command.HelpName)
}

// report prints err, if it has something to say, and returns the exit status.
func report(w io.Writer, err error) exitStatus {
	var status exitStatus
	var diagnostics nezir.Diagnostics
	switch {
	case err == nil || errors.As(err, &status):
		return status
	case errors.Is(err, syscall.EPIPE):
		return exitBrokenPipe
	case errors.As(err, &diagnostics):
		_, _ = fmt.Fprintln(w, diagnostics)
	default:
		for line := range strings.SplitSeq("neztrans: "+err.Error(), "\n") {
			_, _ = fmt.Fprintln(w, source.Printable(line))
		}
	}
	return exitTrouble
}
