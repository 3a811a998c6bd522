package cli

import (
	"regexp"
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

// flagError matches package flag's errors, which have no types of their own.
var flagError = regexp.MustCompile(`^(?:invalid value (".*") for flag|(flag provided but not defined):) -([^:]+)`)

// onUsageError spells a flag as the help does, and says what its value must be.
func onUsageError(c *cli.Context, err error, _ bool) error {
	m := flagError.FindStringSubmatch(err.Error())
	if m == nil {
		return usageError(c, "%v", err)
	}
	value, unknown, name := m[1], m[2] != "", "-"+m[3]
	if len(name) > len("-x") {
		name = "-" + name
	}
	if unknown && c.Command.Name == c.App.Name {
		return usageError(c, "unknown flag %s; a command's flags come after its name", name)
	}
	switch findFlag(c.Command, name).(type) {
	case nil:
		return usageError(c, "unknown flag %s", name)
	case *cli.DurationFlag:
		return usageError(c, "%s takes a time with its unit, such as 30s or 2m, not %s", name, value)
	case *cli.IntFlag, *cli.Uint64Flag:
		return usageError(c, "%s takes a whole number within its range, not %s", name, value)
	default:
		return usageError(c, "%v", err)
	}
}
