package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst moves a command's flags before its arguments, since urfave/cli
// stops reading flags at the first argument. It also gives each flag its long
// name, since urfave/cli refuses a mix such as "-s A --start B".
func flagsFirst(app *cli.App, args []string) []string {
	if len(args) < 2 || app.Command(args[1]) == nil || app.Command(args[1]).SkipFlagParsing {
		return args
	}
	command, flags := app.Command(args[1]), slices.Clone(args[:2])
	plain := []string{"--"}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		if arg == "--" {
			plain = append(plain, rest[1:]...)
			break
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			plain = append(plain, arg)
			continue
		}
		name, value, hasValue := strings.Cut(arg, "=")
		flag := findFlag(command, name)
		switch {
		case flag == nil || takesValue(flag) && !hasValue && len(rest) == 1:
			return append(flags, arg) // a request for help, or an error for urfave/cli to report
		case hasValue:
			flags = append(flags, "--"+flag.Names()[0]+"="+value)
		case takesValue(flag):
			rest = rest[1:]
			flags = append(flags, "--"+flag.Names()[0]+"="+rest[0])
		default:
			flags = append(flags, "--"+flag.Names()[0])
		}
	}
	return append(flags, plain...)
}

// findFlag returns the flag that an argument such as "-t" names, or nil.
func findFlag(command *cli.Command, arg string) cli.Flag {
	name, isFlag := strings.CutPrefix(arg, "-")
	for _, flag := range command.Flags {
		if isFlag && slices.Contains(flag.Names(), strings.TrimPrefix(name, "-")) {
			return flag
		}
	}
	return nil
}

func takesValue(flag cli.Flag) bool {
	f, ok := flag.(cli.DocGenerationFlag)
	return ok && f.TakesValue()
}
