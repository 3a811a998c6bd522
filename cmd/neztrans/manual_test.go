package main

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
)

const root = "../.."

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w+)(?: file=(\\S+))?\n(.*?)^```$")
	link      = regexp.MustCompile(`\]\(([^):]*?)(?:#([^)]*))?\)`)
	headline  = regexp.MustCompile(`(?m)^#+ (.*)$`)
)

// TestManual installs neztrans from a copy of the checkout as the README says,
// and follows the tutorials with that binary in an empty folder.
func TestManual(t *testing.T) {
	t.Parallel()
	testenv.Slow(t)
	if _, err := exec.LookPath("sh"); err != nil {
		testenv.Missing(t, "%v", err)
	}
	checkout, bin := t.TempDir(), t.TempDir()
	eachFile(t, func(name string) {
		path := filepath.Join(checkout, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		writeFile(t, path, testenv.ReadFile(t, filepath.Join(root, name)))
	})
	env := append(os.Environ(), "GOBIN="+bin, "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"), "NEZTRANS_CACHE="+t.TempDir())
	follow(t, "README.md", checkout, env)

	t.Run("tutorial", func(t *testing.T) {
		if err := exec.Command("lua5.4", "-l", "lpeg", "-e", "").Run(); err != nil {
			testenv.Missing(t, "lua5.4 with LPeg: %v", err)
		}
		follow(t, "docs/tutorial.md", folderWithPeggy(t), env)
	})
	t.Run("importing", func(t *testing.T) {
		if _, err := exec.LookPath("cargo"); err != nil {
			testenv.Missing(t, "%v", err)
		}
		// With the usual cache, pest itself is built once for all tests.
		follow(t, "docs/importing/tutorial.md", folderWithPeggy(t), append(env, "NEZTRANS_CACHE="+os.Getenv("NEZTRANS_CACHE")))
	})
}

func folderWithPeggy(t *testing.T) string {
	modules, _ := filepath.Abs(filepath.Join(root, "node_modules"))
	if _, err := os.Stat(filepath.Join(modules, "peggy")); err != nil {
		testenv.Missing(t, "%v", err)
	}
	folder := t.TempDir()
	if err := os.Symlink(modules, filepath.Join(folder, "node_modules")); err != nil {
		t.Fatal(err)
	}
	return folder
}

// follow saves a page's files and runs its console sessions. A command must
// print what the page shows: on standard output or, if it fails, on standard error.
func follow(t *testing.T, page, dir string, env []string) {
	ran := 0
	for _, block := range codeBlock.FindAllStringSubmatch(testenv.ReadFile(t, filepath.Join(root, page)), -1) {
		language, file, text := block[1], block[2], block[3]
		if file != "" {
			writeFile(t, filepath.Join(dir, file), text)
		}
		if language != "console" {
			continue
		}
		for _, step := range strings.Split("\n"+strings.TrimSuffix(text, "\n"), "\n$ ")[1:] {
			command, want, _ := strings.Cut(step, "\n")
			var stdout, stderr bytes.Buffer
			cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
			cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, env, &stdout, &stderr
			err := cmd.Run()
			got := stdout.String()
			if err != nil {
				got = stderr.String()
			}
			if strings.TrimSuffix(got, "\n") != want || (err != nil) != strings.Contains(want, ": error: ") {
				t.Fatalf("%s: %s: %v\n%s%s\nwant:\n%s", page, command, err, &stdout, &stderr, want)
			}
			ran++
		}
	}
	if ran == 0 {
		t.Fatalf("%s has no commands", page)
	}
}

func TestLinksOfTheManual(t *testing.T) {
	eachFile(t, func(page string) {
		if filepath.Ext(page) != ".md" {
			return
		}
		prose := regexp.MustCompile("(?s)```.*?\n```|`[^`\n]*`").ReplaceAllString(testenv.ReadFile(t, filepath.Join(root, page)), "")
		for _, m := range link.FindAllStringSubmatch(prose, -1) {
			target := filepath.Join(root, page)
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(target), m[1])
			}
			if _, err := os.Stat(target); err != nil || m[2] != "" && !hasAnchor(testenv.ReadFile(t, target), m[2]) {
				t.Errorf("%s: %s leads nowhere", page, m[0][1:])
			}
		}
	})
}

func hasAnchor(page, anchor string) bool {
	for _, m := range headline.FindAllStringSubmatch(page, -1) {
		if strings.NewReplacer(" ", "-", "`", "", ",", "", ".", "", "!", "").Replace(strings.ToLower(m[1])) == anchor {
			return true
		}
	}
	return false
}

// eachFile visits the project's own files, by their path from its root.
func eachFile(t *testing.T, visit func(name string)) {
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == ".git" || name == ".tools" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case entry.Type().IsRegular():
			visit(name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
