package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify/host"
)

// A reproducer spells the command that runs one saved input again.
type reproducer struct {
	*cli.Context
	grammar string
	starts  []string // as they were asked for
}

func (r reproducer) command(target string, in host.Input) string {
	args := []string{"neztrans", "crosscheck", "-g", r.grammar}
	if slices.Contains(registry(r.Context).ToolchainNames(), target) {
		args = append(args, "-t", target)
	} else { // the row of the source
		for _, file := range r.StringSlice("against") {
			args = append(args, "--against", file)
		}
		if r.Bool("run-code") {
			args = append(args, "--run-code")
		}
		for _, flag := range notationFlags() {
			if name := flag.Names()[0]; r.IsSet(name) {
				args = append(args, fmt.Sprintf("--%s=%v", name, r.Value(name)))
			}
		}
	}
	if r.IsSet("start") || in.Start != r.starts[0] {
		args = append(args, "-s", in.Start)
		for _, other := range r.starts {
			if other != in.Start {
				args = append(args, "-s", other)
			}
		}
	}
	for _, condition := range commaList(r.Context, "on") {
		args = append(args, "--on", condition)
	}
	for _, flag := range []string{"from", "package", "timeout", "save"} {
		if r.IsSet(flag) {
			args = append(args, "--"+flag, fmt.Sprint(r.Value(flag)))
		}
	}
	for _, flag := range []string{"prefix", "no-tree"} {
		if r.Bool(flag) {
			args = append(args, "--"+flag)
		}
	}
	// The input was saved decoded, and must not be decoded again.
	if decode, err := source.NewDecoder(""); err == nil {
		if data, err := decode(in.Data); err != nil || !slices.Equal(data, in.Data) {
			args = append(args, "--encoding", "raw")
		}
	}
	if strings.HasPrefix(in.Name, "-") {
		args = append(args, "--")
	}
	args = append(args, in.Name)
	for i, arg := range args {
		if !plainWord.MatchString(arg) {
			args[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(args, " ")
}

// plainWord matches what a shell needs no quotes around.
var plainWord = regexp.MustCompile(`^[\w./:+-]+$`)
