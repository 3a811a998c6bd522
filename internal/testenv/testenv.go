// Package testenv tells tests what their environment offers, and how much it
// asks of them. docs/architecture.md lists the variables.
package testenv

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// Full reports whether the long runs were asked for, with NEZ_FULL=1.
func Full() bool { return os.Getenv("NEZ_FULL") == "1" }

// Slow skips a test under go test -short.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// Missing ends a test that needs something that is not installed. The test is
// skipped or, with NEZ_REQUIRE_TOOLCHAINS=1, fails.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("NEZ_REQUIRE_TOOLCHAINS") == "1" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Corpus returns a file of the folder that NEZ_CORPUS names.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	return ReadFile(t, filepath.Join(Folder(t, "NEZ_CORPUS"), name))
}

// Imports returns a file of the folder that NEZ_IMPORTS names.
func Imports(t testing.TB, name string) string {
	t.Helper()
	return ReadFile(t, filepath.Join(Folder(t, "NEZ_IMPORTS"), name))
}

// Folder returns the folder that a variable names, or skips the test.
func Folder(t testing.TB, variable string) string {
	t.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		t.Skip(variable + " is not set")
	}
	return dir
}

// CorpusHas reports whether NEZ_CORPUS names a folder that holds the file.
func CorpusHas(name string) bool {
	dir := os.Getenv("NEZ_CORPUS")
	_, err := os.Stat(filepath.Join(dir, name))
	return dir != "" && err == nil
}

// ReadFile returns the text of a file.
func ReadFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Path returns the absolute path of a file, given its path from the root of the
// module under test.
func Path(t testing.TB, name string) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, name)
		}
	}
	t.Fatal("no folder above the test holds a go.mod")
	return ""
}

// Installed returns the path of something that scripts/install-toolchains puts
// into the checkout, such as ".tools/lpeg", or ends the test in Missing.
func Installed(t testing.TB, name string) string {
	t.Helper()
	Slow(t)
	path := Path(t, name)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "%s is missing; scripts/install-toolchains --dev installs it", name)
	}
	return path
}

// Glob returns the paths that match a pattern, of which there must be one.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

// Seeds returns the seeds that a randomised test should try. They start at
// NEZ_RANDOM_SEED, or else at 1. There are NEZ_RANDOM_COUNT of them, or else the
// usual number: a tenth of it under -short, and the full one with NEZ_FULL=1.
func Seeds(t testing.TB, usual, full int) []uint64 {
	t.Helper()
	count := usual
	if Full() {
		count = full
	} else if testing.Short() {
		count = 1 + usual/10
	}
	seeds := make([]uint64, Setting(t, "NEZ_RANDOM_COUNT", uint64(count)))
	first := Setting(t, "NEZ_RANDOM_SEED", 1)
	for i := range seeds {
		seeds[i] = first + uint64(i)
	}
	return seeds
}

// Setting returns the number in an environment variable, if that is set.
func Setting(t testing.TB, name string, otherwise uint64) uint64 {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return otherwise
	}
	n, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return n
}
