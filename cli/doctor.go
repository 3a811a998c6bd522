package cli

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

func doctorCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "doctor",
		Usage:     "list each toolchain's version, or how to install it",
		UsageText: "neztrans doctor [-t TARGET[,...]]",
		Description: `Toolchains build and run translations; translate itself needs none. Without -t,
the engines of "crosscheck --against" are listed too. The exit status is 2
only if a toolchain that -t asks for is missing.

Examples:
   neztrans doctor
   neztrans doctor -t all`,
		Flags:  []cli.Flag{toolchainsFlag(r, "require")},
		Action: runDoctor,
	}
}

func runDoctor(c *cli.Context) error {
	if c.NArg() > 0 {
		return usageError(c, "unexpected argument %q", c.Args().First())
	}
	toolchains, required, err := chosenToolchains(c)
	if err != nil {
		return err
	}
	w := tabwriter.NewWriter(c.App.Writer, 0, 0, 3, ' ', 0)
	var status exitStatus
	for _, t := range toolchains {
		var missing *host.MissingError
		found, err := t.Find(c.Context)
		switch {
		case err == nil:
			_, _ = fmt.Fprintf(w, "%s\tok\t%s\n", t.Name, oneLine(found.Tool.Version))
		case errors.As(err, &missing):
			_, _ = fmt.Fprintf(w, "%s\tmissing\t%s\n\t\tinstall it with: %s\n", t.Name, oneLine(missing.Err.Error()), missing.Install)
			if required {
				status = exitTrouble
			}
		default:
			return err
		}
	}
	if !required {
		for _, e := range verify.Engines() {
			if version, err := e.Find(c.Context); err == nil {
				_, _ = fmt.Fprintf(w, "source (%s)\tok\t%s\n", e.Notation, oneLine(version))
			} else {
				_, _ = fmt.Fprintf(w, "source (%s)\tmissing\t%s\n\t\tinstall it with: %s\n", e.Notation, oneLine(err.Error()), e.Install)
			}
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return status
}

func oneLine(text string) string { return source.Printable(strings.Join(strings.Fields(text), " ")) }
