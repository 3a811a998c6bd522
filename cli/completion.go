package cli

import (
	"embed"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

//go:embed completion
var completionScripts embed.FS

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands, flags, targets and rules",
		UsageText: "neztrans completion bash|zsh|fish",
		Description: `Examples:
   eval "$(neztrans completion bash)"    # in ~/.bashrc
   eval "$(neztrans completion zsh)"     # in ~/.zshrc, after compinit
   neztrans completion fish | source     # in ~/.config/fish/config.fish`,
		Flags: []cli.Flag{
			// The scripts call back with the words of the command line so far.
			&cli.BoolFlag{Name: "words", Hidden: true},
		},
		Action: runCompletion,
	}
}

func runCompletion(c *cli.Context) error {
	if c.Bool("words") && c.NArg() > 0 {
		words := c.Args().Slice()
		before, partial := words[:len(words)-1], words[len(words)-1]
		for _, word := range candidates(c, before, partial) {
			if strings.HasPrefix(word, partial) {
				_, _ = fmt.Fprintln(c.App.Writer, word)
			}
		}
		return nil
	}
	script, err := completionScripts.ReadFile("completion/neztrans." + c.Args().First())
	if err != nil || c.NArg() != 1 {
		return usageError(c, "name one shell: bash, zsh or fish")
	}
	_, err = c.App.Writer.Write(script)
	return err
}

// candidates returns what may follow the words before. With none, the shell
// offers files.
func candidates(c *cli.Context, before []string, partial string) []string {
	if len(before) == 0 || before[0] == "help" {
		return append(commandNames(c.App), "--help", "--version")
	}
	command := c.App.Command(before[0])
	if command == nil {
		return nil
	}
	if flag := findFlag(command, before[len(before)-1]); flag != nil && takesValue(flag) {
		var values []string
		listed := partial[:strings.LastIndex(partial, ",")+1]
		for _, value := range flagValues(c, command.Name, flag.Names()[0], before) {
			values = append(values, listed+value)
		}
		return values
	}
	if strings.HasPrefix(partial, "-") {
		var names []string
		for _, flag := range command.VisibleFlags() {
			if name := flag.Names()[0]; name != "help" {
				names = append(names, "--"+name)
			}
		}
		return append(names, "--help")
	}
	if command.Name == "completion" {
		return []string{"bash", "fish", "zsh"}
	}
	return nil
}

func flagValues(c *cli.Context, command, flag string, words []string) []string {
	switch {
	case flag == "target" && command == "translate":
		return registry(c).BackendNames()
	case flag == "target" && (command == "crosscheck" || command == "doctor"):
		return append(registry(c).ToolchainNames(), "all")
	case flag == "target":
		return registry(c).ToolchainNames()
	case flag == "format" && command == "parse":
		return tree.Formats()
	case flag == "format":
		return []string{"text", "json"}
	case flag == "notation":
		return engine.Notations()
	case flag == "encoding":
		return []string{"raw", "utf-8", "utf-16le", "utf-16be", "latin1", "windows-1252", "shift_jis"}
	case flag == "start":
		return ruleNames(c, words)
	}
	return nil
}

// ruleNames lists the rules of the first grammar among words, but for quoted
// names, which a shell would take as code.
func ruleNames(c *cli.Context, words []string) []string {
	for _, word := range words {
		if !strings.HasSuffix(word, ".nez") && !strings.HasSuffix(word, ".nzb") {
			continue
		}
		g, err := engine.Load(c.Context, input.File(word), nezir.Options{})
		if err != nil {
			return nil
		}
		var names []string
		for _, rule := range g.Rules {
			if !strings.HasPrefix(rule.Name, `"`) {
				names = append(names, rule.Name)
			}
		}
		return names
	}
	return nil
}
