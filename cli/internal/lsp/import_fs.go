package lsp

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/neztrans/neztrans/cli/internal/input"
)

// An importFS is the file system from which nezir loads a document. Names are
// relative to its folder, which keeps messages short, and may leave it.
type importFS struct {
	view *view
	main *document
	read map[string]*document // what was asked for; nil for a file that could not be read
}

func (v *view) fsOf(d *document) importFS { return importFS{v, d, map[string]*document{}} }

func (f importFS) Open(name string) (fs.File, error) {
	d, err := f.view.beside(f.main, name)
	f.read[name] = d
	if err != nil {
		return nil, err
	}
	return input.MemoryFile(d.content), nil
}

// Stat lets nezir tell that two names are one file.
func (f importFS) Stat(name string) (fs.FileInfo, error) {
	if f.main.path == "" {
		return nil, errNoFolder
	}
	return os.Stat(filepath.FromSlash(join(f.main.path, "../"+name)))
}
