package lsp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
)

const (
	extension  = ".nez"
	maxFile    = 8 << 20 // bytes; nezir refuses a larger file
	maxEntries = 50_000  // files and folders that a search of one folder looks at
)

// A disk reads the files that are not open, and remembers what it found.
type disk struct {
	documents sync.Map // by path
	listings  sync.Map // by search
}

// read returns a file as it is now. While its content stays the same, so does
// the document, along with all that was worked out from it.
func (k *disk) read(file, key string, e encoding) (*document, error) {
	info, err := os.Stat(filepath.FromSlash(file))
	switch {
	case err != nil:
		k.documents.Delete(file)
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > maxFile:
		return nil, fmt.Errorf("it is larger than %d MiB", maxFile>>20)
	}
	content, err := os.ReadFile(filepath.FromSlash(file))
	if err != nil {
		return nil, err
	}
	if known, found := k.documents.Load(file); found {
		if d := known.(*document); d.key == key && bytes.Equal(d.content, content) {
			return d, nil
		}
	}
	d := newDocument(place{uriOf(file), file, key}, content, nil, e)
	k.documents.Store(file, d)
	return d, nil
}

// A search is for the grammars in a folder and, if it is deep, in the folders
// below that, other than hidden ones and node_modules.
type search struct {
	folder string
	deep   bool
}

type listing struct {
	files    []string
	complete bool
}

// refresh forgets the listings, and the documents whose files have gone.
func (k *disk) refresh() {
	k.listings.Clear()
	for file := range k.documents.Range {
		if _, err := os.Stat(filepath.FromSlash(file.(string))); err != nil {
			k.documents.Delete(file)
		}
	}
}

func (k *disk) list(ctx context.Context, s search) listing {
	if known, found := k.listings.Load(s); found {
		return known.(listing)
	}
	found := s.run(ctx, maxEntries)
	if ctx.Err() == nil {
		k.listings.Store(s, found)
	}
	return found
}

// run goes breadth first, so that the budget of entries is spent on the nearest files.
func (s search) run(ctx context.Context, budget int) listing {
	var files []string
	pending := []string{s.folder}
	for ; len(pending) > 0 && budget > 0 && ctx.Err() == nil; pending = pending[1:] {
		entries, _ := os.ReadDir(filepath.FromSlash(pending[0])) // the editor could not open its files either
		budget -= len(entries)
		for _, entry := range entries {
			switch name := entry.Name(); {
			case !entry.IsDir() && path.Ext(name) == extension:
				files = append(files, join(pending[0], name))
			case entry.IsDir() && s.deep && !strings.HasPrefix(name, ".") && name != "node_modules":
				pending = append(pending, join(pending[0], name))
			}
		}
	}
	return listing{files, len(pending) == 0}
}
