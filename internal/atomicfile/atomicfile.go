// Package atomicfile replaces files so that nobody sees one half written.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A File is the new content for a path.
type File struct {
	Path string
	Data []byte
}

// Write replaces or creates one file. See WriteAll.
func Write(path string, data []byte) error { return WriteAll([]File{{path, data}}) }

// WriteAll writes every file under a temporary name, and renames them only
// when all are on disk. A file that exists keeps its permissions, and a
// symbolic link is followed.
func WriteAll(files []File) error {
	type move struct{ from, to string }
	var moves []move
	defer func() {
		for _, m := range moves {
			_ = os.Remove(m.from)
		}
	}()
	for _, f := range files {
		path := f.Path
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		m := move{filepath.Join(filepath.Dir(path), ".neztrans-"+rand.Text()), path}
		moves = append(moves, m)
		if err := stage(m.from, m.to, f.Data); err != nil {
			return &fs.PathError{Op: "write", Path: f.Path, Err: cmp.Or(errors.Unwrap(err), err)}
		}
	}
	for ; len(moves) > 0; moves = moves[1:] {
		if err := os.Rename(moves[0].from, moves[0].to); err != nil {
			return err
		}
	}
	return nil
}

// stage writes temp, fit to take the place of path.
func stage(temp, path string, data []byte) error {
	old, err := os.Stat(path)
	mode := fs.FileMode(0o666)
	switch {
	case err == nil && !old.Mode().IsRegular():
		return errors.New("not a regular file")
	case err == nil:
		mode = old.Mode().Perm()
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old != nil {
		_ = f.Chmod(mode) // undoes the umask, where the file system has modes
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Sync(), f.Close())
}
