package engine

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/verify/host"
)

var (
	//go:embed peggy_plugin.js
	peggyPlugin []byte
	//go:embed peggy_main.js
	peggyDriver []byte
)

// peggyEngine runs a grammar on the Peggy of the toolchain of that name.
func peggyEngine() Engine {
	toolchains := pegjs.Backend{}.Toolchains()
	peggy := toolchains[slices.IndexFunc(toolchains, func(t backends.Toolchain) bool { return t.Name == "peggy" })]
	return Engine{
		Notation: "peggy",
		Install:  peggy.Install,
		Find: func(ctx context.Context) (string, error) {
			tool, err := peggy.Find(ctx)
			return tool.Version, err
		},
		Build: func(ctx context.Context, s Source, starts []string, log io.Writer) (host.Parser, error) {
			tool, err := peggy.Find(ctx)
			if err != nil {
				return nil, err
			}
			return buildPeggy(ctx, tool, s, starts, log)
		},
		Prefixes: true,
		Takes:    func(_ Source, input []byte) bool { return utf8.Valid(input) },
	}
}

func buildPeggy(ctx context.Context, tool backends.Tool, s Source, starts []string, log io.Writer) (host.Parser, error) {
	if len(s.Files) == 0 || len(starts) == 0 {
		return nil, errors.New("the source needs a file and a start rule")
	}
	// The toolchain's plan makes source.js of source.pegjs, and runs source_main.js.
	plan := tool.Plan([]string{"source.pegjs"}, backends.Options{})
	generate := &plan.Build[0]
	files := []backends.File{
		{Name: "source_main.js", Data: peggyDriver},
		{Name: "plugin.js", Data: peggyPlugin},
		{Name: "package.json", Data: []byte(`{"type": "commonjs"}`)},
	}
	texts, err := s.texts()
	if err != nil {
		return nil, err
	}
	for i, text := range texts {
		name := "source.pegjs"
		if i > 0 {
			name = fmt.Sprintf("source%d.pegjs", i+1)
			*generate = append(*generate, name)
		}
		files = append(files, backends.File{Name: name, Data: []byte(text)})
	}
	*generate = append(*generate, "--allowed-start-rules", strings.Join(starts, ","))
	if !s.RunCode {
		// Without the cache, a grammar with many levels of precedence takes exponential
		// time. With it, code that keeps state would run less often than its author meant.
		*generate = append(*generate, "--cache", "--plugin", "./plugin.js")
	}
	tool.Plan = func([]string, backends.Options) backends.Plan { return plan }
	return host.Host{Name: "peggy", Tool: tool, Log: log}.Build(ctx, files, backends.Options{Name: s.Files[0].Name})
}
