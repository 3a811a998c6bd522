package host

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/neztrans/neztrans/backends"
)

const (
	entryPrefix = "build-"
	keepUnused  = 14 * 24 * time.Hour
)

// key names a build after all that goes into it.
func (h Host) key(files []backends.File, plan backends.Plan) string {
	text := fmt.Appendf(nil, "%q %q %q %q\n", h.Name, h.Tool.Version, plan.Build, plan.Env)
	for _, f := range files {
		text = fmt.Appendf(text, "%q %x\n", f.Name, sha256.Sum256(f.Data))
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:16])
}

func cacheRoot() (string, error) {
	root := os.Getenv("NEZTRANS_CACHE")
	if root == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", err
		}
		root = filepath.Join(user, "neztrans")
	}
	root, err := filepath.Abs(filepath.Join(root, "builds"))
	if err != nil {
		return "", err
	}
	return root, os.MkdirAll(root, 0o777)
}

// cached returns the folder for key, calling fill if there is none. A folder
// gets its name only once it is full, so processes need no lock: if two fill
// one at once, the first to finish wins.
func cached(key string, fill func(dir string) error) (string, error) {
	const hint = "no folder for builds (set NEZTRANS_CACHE to one): %w"
	root, err := cacheRoot()
	if err != nil {
		return "", fmt.Errorf(hint, err)
	}
	dir := filepath.Join(root, entryPrefix+key)
	if exists(dir) {
		_ = os.Chtimes(dir, time.Time{}, time.Now()) // a read-only cache still serves
		return dir, nil
	}
	trim(root)
	work, err := os.MkdirTemp(root, entryPrefix+"unfinished-")
	if err != nil {
		return "", fmt.Errorf(hint, err)
	}
	defer func() { _ = os.RemoveAll(work) }()
	if err := fill(work); err != nil {
		return "", err
	}
	if err := os.Rename(work, dir); err != nil && !exists(dir) {
		return "", err
	}
	return dir, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// trim removes builds that have long gone unused, as far as it can.
func trim(root string) {
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil || !strings.HasPrefix(entry.Name(), entryPrefix) || time.Since(info.ModTime()) < keepUnused {
			continue
		}
		// Renamed first, a half-removed build is never taken for a whole one.
		dir := filepath.Join(root, entry.Name())
		if os.Rename(dir, dir+"-old") == nil {
			_ = os.RemoveAll(dir + "-old")
		}
	}
}
