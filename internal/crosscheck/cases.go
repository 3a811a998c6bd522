package crosscheck

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/generate"
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// ExampleCases returns g's examples for the given start rules.
func ExampleCases(g *nezir.Grammar, starts []string) []Case {
	var cases []Case
	index := source.NewIndex(g.Source)
	for _, e := range g.Examples {
		if slices.Contains(starts, e.Rule) {
			line, _ := index.Position(e.Offset)
			name := fmt.Sprintf("%s:%d (example %s)", g.File, line, e.Rule)
			cases = append(cases, Case{host.Input{Name: name, Start: e.Rule, Data: []byte(e.Text)}, Example})
		}
	}
	return cases
}

// GeneratedCases returns up to n inputs for the generator's start rule, a third
// of them near misses. Either kind makes up for a lack of the other.
func GeneratedCases(ctx context.Context, g *generate.Generator, n int) ([]Case, error) {
	var cases []Case
	for _, step := range []struct {
		origin Origin
		make   func(context.Context, int) ([][]byte, error)
		upTo   int
	}{{Generated, g.Valid, n - n/3}, {NearMiss, g.Invalid, n}, {Generated, g.Valid, n}} {
		inputs, err := step.make(ctx, step.upTo-len(cases))
		if err != nil {
			return nil, err
		}
		for _, data := range inputs {
			name := fmt.Sprintf("%s #%d", step.origin, len(cases)+1)
			cases = append(cases, Case{host.Input{Name: name, Start: g.Start(), Data: data}, step.origin})
		}
	}
	return cases, nil
}

// Paths returns a file's path, or those of the files in and below a folder, in
// order and without the hidden ones. A folder with none is an error.
func Paths(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil // reading it will say what is wrong
	}
	var paths []string
	// The separator has a link to a folder followed.
	root := path + string(filepath.Separator)
	err := filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		switch hidden := err == nil && name != root && strings.HasPrefix(entry.Name(), "."); {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || err != nil:
			return err
		}
		info, err := os.Stat(name)
		if err == nil && info.Mode().IsRegular() {
			paths = append(paths, name)
		}
		return err
	})
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("%s holds no files", path)
	}
	return paths, err
}
