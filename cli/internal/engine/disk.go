package engine

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/neztrans/neztrans/cli/internal/input"
)

// A diskFS opens any path, even one that leaves the current folder, so that a
// grammar's imports are named as its own file was. That one has been read
// already, perhaps from a pipe.
type diskFS struct {
	grammar string
	content []byte
}

func (d diskFS) Open(name string) (fs.File, error) {
	if name == d.grammar {
		return input.MemoryFile(d.content), nil
	}
	return os.Open(filepath.FromSlash(name))
}

func (diskFS) Stat(name string) (fs.FileInfo, error) { return os.Stat(filepath.FromSlash(name)) }
