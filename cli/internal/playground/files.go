package playground

import (
	"errors"
	"io/fs"

	"github.com/neztrans/neztrans/cli/internal/input"
)

// A memoryFS is all that a grammar in the page can import. Its names may leave
// the current folder, as those on the command line may.
type memoryFS struct {
	main    string // the name of the text in the page
	text    []byte
	others  map[string][]byte
	missing error // for every other name, whatever the disk holds
}

var (
	errNotInSnapshot = errors.New("it is not among the imports that the playground could read when it started")
	errNotAnExample  = errors.New("in the playground, this grammar can import only the examples, such as lexical.nez")
)

func (m memoryFS) Open(name string) (fs.File, error) {
	content, found := m.others[name]
	if name == m.main {
		content, found = m.text, true
	}
	if !found {
		return nil, &fs.PathError{Op: "open", Path: name, Err: m.missing}
	}
	return input.MemoryFile(content), nil
}
