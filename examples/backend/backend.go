package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
)

var (
	//go:embed nez-runtime.js
	runtime []byte
	//go:embed nez-driver.js
	driver []byte

	nonWord = regexp.MustCompile(`\W`)
)

// tinyJS translates grammars without symbol operators to JavaScript for Node.js.
type tinyJS struct{}

func (tinyJS) Name() string { return "tinyjs" }

func (tinyJS) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	if p == nil || len(p.Starts) == 0 {
		return nil, errors.New("tinyjs: the program is empty")
	}
	text, err := module(p)
	if err != nil {
		return nil, err
	}
	files := []backends.File{{Name: "nez-runtime.js", Data: runtime}}
	if o.Driver {
		text += "if (require.main === module) require(\"./nez-driver.js\")(module.exports);\n"
		files = append(files, backends.File{Name: "nez-driver.js", Data: driver})
	}
	name := cmp.Or(o.Name, strings.TrimSuffix(filepath.Base(p.Grammar.File), ".nez"))
	return append(files, backends.File{Name: nonWord.ReplaceAllString(name, "_") + ".js", Data: []byte(text)}), nil
}

func (tinyJS) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{{Name: "tinyjs", Install: "apt-get install nodejs", Find: findNode}}
}

func findNode(ctx context.Context) (backends.Tool, error) {
	version, err := exec.CommandContext(ctx, "node", "--version").Output()
	if err != nil {
		return backends.Tool{}, fmt.Errorf("it needs Node.js: %w", err)
	}
	return backends.Tool{
		Version: "Node.js " + strings.TrimSpace(string(version)),
		Plan: func(files []string, _ backends.Options) backends.Plan {
			parser := slices.IndexFunc(files, func(name string) bool { return !strings.HasPrefix(name, "nez-") })
			// There is nothing to build. The default stack, of 1 MB, is too small for deep inputs.
			return backends.Plan{Run: []string{"node", "--stack-size=4000", files[max(parser, 0)]}}
		},
	}, nil
}
