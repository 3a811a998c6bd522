package cli

import (
	"fmt"
	"net"
	"os"
	"os/exec"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/playground"
)

// defaultPort is fixed, since a browser keeps saved work by port.
const defaultPort = 6390

func playgroundCommand() *cli.Command {
	return &cli.Command{
		Name:      "playground",
		Usage:     "serve a local page on which to try grammars",
		UsageText: "neztrans playground [--port N] [GRAMMAR]",
		Description: `Prints the page's address, and serves it to this computer alone until it is
interrupted. The page opens GRAMMAR, or offers examples. No file is changed.

Examples:
   neztrans playground
   neztrans playground calc.nez
   neztrans playground json.pest --port 0`,
		Flags: []cli.Flag{
			grammarFlag(),
			&cli.IntFlag{Name: "port", Value: defaultPort, Usage: "listen on port `N`; 0 picks a free one"},
			&cli.DurationFlag{Name: "timeout", Value: playground.DefaultTimeout, Usage: "stop a parse, or other work for the page, after `TIME`"},
			// The server starts its workers with this.
			&cli.BoolFlag{Name: "worker", Hidden: true},
		},
		Action: runPlayground,
	}
}

func runPlayground(c *cli.Context) error {
	if c.Bool("worker") {
		return playground.Work(registry(c))
	}
	port := c.Int("port")
	if port < 0 || port > 65535 {
		return usageError(c, "--port must be from 0 to 65535")
	}
	if c.Duration("timeout") <= 0 {
		return usageError(c, "--timeout must be positive")
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	config := playground.Config{
		Targets: registry(c).BackendNames(),
		Timeout: c.Duration("timeout"),
		Worker: func() *exec.Cmd {
			return &exec.Cmd{Path: self, Args: []string{os.Args[0], c.Command.Name, "--worker"}}
		},
	}
	if c.NArg() > 0 || c.IsSet("grammar") {
		path, err := grammarArgument(c)
		if err != nil {
			return err
		}
		source := fileSource(c, path)
		if path == "-" {
			source.Name = outputName(path) + ".nez"
		}
		config.Given, err = playground.Open(c.Context, source)
		if err != nil {
			return err
		}
	}

	listener, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port})
	if err != nil {
		return fmt.Errorf("%w\nif another playground has the port, stop it; or choose another with --port N, where 0 picks a free one", err)
	}
	defer listener.Close()
	if _, err := fmt.Fprintf(c.App.Writer, "http://%s/\n", listener.Addr()); err != nil {
		return err
	}
	_, _ = fmt.Fprintln(c.App.ErrWriter, "Open that address in a browser. Ctrl+C stops the playground.")
	return playground.Serve(c.Context, listener, config)
}
