package pegjs

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/toolfind"
)

// A generator is an npm package that turns a grammar into a parser.
type generator struct {
	name     string // of the package, its command and the toolchain
	title    string
	script   string // the command, inside the package
	variable string // may name the package's folder or the command
}

// Toolchains returns PEG.js and Peggy, which run the same files.
func (Backend) Toolchains() []backends.Toolchain {
	var all []backends.Toolchain
	for _, g := range []generator{
		{"pegjs", "PEG.js", "bin/pegjs", "NEZTRANS_PEGJS"},
		{"peggy", "Peggy", "bin/peggy.js", "NEZTRANS_PEGGY"},
	} {
		all = append(all, backends.Toolchain{Name: g.name, Install: "npm install " + g.name, Find: g.find})
	}
	return all
}

func (g generator) find(ctx context.Context) (backends.Tool, error) {
	node, err := toolfind.Program("NEZTRANS_NODE", "node", "nodejs")
	if err != nil {
		return backends.Tool{}, fmt.Errorf("it needs Node.js: %w", err)
	}
	command, err := g.command(node)
	if err != nil {
		return backends.Tool{}, err
	}
	version, err := toolfind.Version(ctx, command[0], slices.Concat(command[1:], []string{"--version"})...)
	if err != nil {
		return backends.Tool{}, err
	}
	nodeVersion, err := toolfind.Version(ctx, node, "--version")
	if err != nil {
		return backends.Tool{}, err
	}
	return backends.Tool{
		Version: fmt.Sprintf("%s %s, Node.js %s", g.title, strings.TrimPrefix(version, g.title+" "), nodeVersion),
		Plan: func(files []string, _ backends.Options) backends.Plan {
			var plan backends.Plan
			for _, file := range files {
				if name, ok := strings.CutSuffix(file, ".pegjs"); ok {
					plan.Build = append(plan.Build, slices.Concat(command, buildArguments(name, ".js", slices.Contains(files, runtimeFile(name)))))
					plan.Run = []string{node, name + "_main.js"}
				}
			}
			return plan
		},
	}, nil
}

// command returns the words that run the generator.
func (g generator) command(node string) ([]string, error) {
	chosen := os.Getenv(g.variable)
	packages := []string{chosen}
	if chosen == "" {
		packages = nil
		for _, folder := range moduleFolders() {
			packages = append(packages, filepath.Join(folder, g.name))
		}
	}
	for _, folder := range packages {
		script, err := filepath.Abs(filepath.Join(folder, g.script))
		if err != nil {
			return nil, err
		}
		if _, err := os.Stat(script); err == nil {
			return []string{node, script}, nil
		}
	}
	program, err := toolfind.Program(g.variable, g.name)
	if err != nil && chosen == "" {
		err = fmt.Errorf("no node_modules or NODE_PATH folder holds it, %w", err)
	}
	return []string{program}, err
}

// moduleFolders lists where Node.js would look for a package from here.
func moduleFolders() []string {
	var folders []string
	if dir, err := os.Getwd(); err == nil {
		for below := ""; dir != below; below, dir = dir, filepath.Dir(dir) {
			folders = append(folders, filepath.Join(dir, "node_modules"))
		}
	}
	return append(folders, filepath.SplitList(os.Getenv("NODE_PATH"))...)
}
