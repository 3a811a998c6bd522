// Package translate puts the files that backends emit into a folder, or checks
// that they are there already.
package translate

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/textdiff"
	"github.com/neztrans/neztrans/nezir"
)

// Output is emitted files, with their paths.
type Output []atomicfile.File

// Emit translates p with each backend, for the folder dir. It writes nothing.
func Emit(p *nezir.Program, targets []backends.Backend, o backends.Options, dir string) (Output, error) {
	var out Output
	for _, b := range targets {
		files, err := b.Emit(p, o)
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			out = append(out, atomicfile.File{Path: filepath.Join(dir, f.Name), Data: f.Data})
		}
	}
	return out, nil
}

// Write writes all the files or none. It refuses to replace a file of the grammar.
func (out Output) Write(grammarPaths ...string) error {
	for _, f := range out {
		old, _ := os.Stat(f.Path)
		for _, path := range grammarPaths {
			if grammar, _ := os.Stat(path); os.SameFile(old, grammar) { // false if either is missing
				return fmt.Errorf("writing %s would replace the grammar; choose another place for the output", f.Path)
			}
		}
		if err := os.MkdirAll(filepath.Dir(f.Path), 0o777); err != nil {
			return err
		}
	}
	return atomicfile.WriteAll(out)
}

// Diff returns how the files on disk differ from out, or "" if they do not.
func (out Output) Diff() (string, error) {
	var b strings.Builder
	for _, f := range out {
		old, err := os.ReadFile(f.Path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			fmt.Fprintf(&b, "%s is missing\n", source.Printable(f.Path))
		case err != nil:
			return "", err
		case bytes.Equal(old, f.Data):
		case source.IsText(old) && source.IsText(f.Data):
			// Git may have checked the file out with CRLF.
			text := strings.ReplaceAll(string(old), "\r\n", "\n")
			b.WriteString(textdiff.Unified(f.Path, f.Path+" (translated now)", text, string(f.Data)))
		default:
			fmt.Fprintf(&b, "%s differs, and is not text\n", source.Printable(f.Path))
		}
	}
	return b.String(), nil
}
