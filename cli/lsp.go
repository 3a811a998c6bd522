package cli

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/lsp"
)

func lspCommand() *cli.Command {
	return &cli.Command{
		Name:      "lsp",
		Usage:     "run a language server for an editor",
		UsageText: "neztrans lsp [--stdio]",
		Description: `Speaks the Language Server Protocol on standard input and output. An editor
starts it; docs/editors.md has the settings for VS Code, Neovim and Helix. The
exit status is 1 if the editor leaves without asking for a shutdown.

Examples:
   neztrans lsp`,
		Flags:  []cli.Flag{switchFlag("stdio", "use standard input and output, as it does anyway")},
		Action: runLSP,
	}
}

func runLSP(c *cli.Context) error {
	if c.NArg() > 0 {
		return usageError(c, "unexpected argument %q", c.Args().First())
	}
	err := lsp.Serve(c.Context, c.App.Reader, c.App.Writer, c.App.ErrWriter, c.App.Version)
	if errors.Is(err, lsp.ErrNoShutdown) {
		return exitFailed
	}
	return err
}
