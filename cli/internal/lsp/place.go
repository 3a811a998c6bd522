package lsp

import (
	"net/url"
	"path"
	"path/filepath"
	"runtime"
	"strings"
)

// A place is where a document is.
type place struct {
	uri  string // as the client spells it, if the document is open
	path string // absolute, with / between folders; "" unless the URI names a file
	key  string // the same for all the names of one file
}

func placeOf(uri string) place {
	p := place{uri: uri, path: pathOf(uri, runtime.GOOS), key: uri}
	if p.path != "" {
		p.key = keyOf(p.path)
	}
	return p
}

// keyOf follows the symbolic links in as much of a path as exists.
func keyOf(file string) string {
	if resolved, err := filepath.EvalSymlinks(filepath.FromSlash(file)); err == nil {
		return filepath.ToSlash(resolved)
	}
	if folder := join(file, ".."); len(folder) < len(file) {
		return join(keyOf(folder), path.Base(file))
	}
	return file
}

// name returns what messages call the document.
func (p place) name() string {
	if p.path == "" {
		return "untitled" + extension
	}
	return path.Base(p.path)
}

// join is path.Join, but keeps the two slashes of a Windows share.
func join(folder, name string) string {
	if strings.HasPrefix(folder, "//") {
		return "/" + path.Join(folder, name)
	}
	return path.Join(folder, name)
}

// pathOf returns the path that a URI names on an operating system, or "".
func pathOf(uri, goos string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" || !path.IsAbs(u.Path) {
		return ""
	}
	file := path.Clean(u.Path)
	switch remote := u.Host != "" && u.Host != "localhost"; {
	case goos == "windows" && remote:
		return "//" + u.Host + file
	case remote:
		return ""
	case goos == "windows" && len(file) > 2 && file[2] == ':':
		return strings.ToUpper(file[1:2]) + file[2:] // clients differ in the case of the drive
	}
	return file
}

// uriOf is the inverse of pathOf.
func uriOf(file string) string {
	u := url.URL{Scheme: "file", Path: file}
	if share, found := strings.CutPrefix(file, "//"); found {
		u.Host, u.Path, _ = strings.Cut(share, "/")
	}
	if !path.IsAbs(u.Path) {
		u.Path = "/" + u.Path
	}
	return u.String()
}
