package input

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Files returns a file, or the files in and below a folder, in order and without
// the hidden ones. What cannot be listed, and a folder with no files, is a source
// that fails to be read.
func Files(path string) []Source {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []Source{File(path)}
	}
	var files []Source
	// The separator has a link to a folder followed.
	root := path + string(filepath.Separator)
	_ = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != root && strings.HasPrefix(entry.Name(), "."); {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden:
		case err != nil:
			files = append(files, Source{Name: name, err: err})
		default:
			if info, err := os.Stat(name); err != nil || info.Mode().IsRegular() {
				files = append(files, File(name))
			}
		}
		return nil
	})
	if len(files) == 0 {
		return []Source{{Name: path, err: fmt.Errorf("%s holds no files", path)}}
	}
	return files
}
