//go:build unix

package atomicfile

import (
	"errors"
	"os"
	"testing"
)

func TestAllOrNone(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(Write("a", []byte("old")), os.Mkdir("folder", 0o777)); err != nil {
		t.Fatal(err)
	}
	for bad, want := range map[string]string{
		"folder":    "write folder: not a regular file",
		"missing/b": "write missing/b: no such file or directory",
	} {
		if err := WriteAll([]File{{"a", []byte("new")}, {bad, nil}}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
		entries, _ := os.ReadDir(".")
		if data, _ := os.ReadFile("a"); string(data) != "old" || len(entries) != 2 {
			t.Errorf("a holds %q, among %v", data, entries)
		}
	}
}

func TestKeepsLinkAndMode(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(Write("a", nil), os.Chmod("a", 0o762), os.Symlink("a", "link"), Write("link", []byte("new"))); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile("a")
	if info, err := os.Stat("a"); err != nil || string(data) != "new" || info.Mode().Perm() != 0o762 {
		t.Errorf("a holds %q: %v, %v", data, info, err)
	}
}
