package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/neztrans/neztrans/internal/testenv"
)

// TestNeovim sets Neovim up with the lines in the manual, and runs testdata/neovim.lua.
// TestMain has put neztrans on the PATH.
func TestNeovim(t *testing.T) {
	t.Parallel()
	nvim := testenv.Installed(t, ".tools/nvim/bin/nvim")
	_, settings, _ := strings.Cut(testenv.ReadFile(t, testenv.Path(t, "docs/editors.md")), "```lua\n")
	settings, _, _ = strings.Cut(settings, "```")
	for encoding, lineEnd := range map[string]string{"utf-8": "\n", "utf-16": "\r\n"} {
		t.Run(encoding, func(t *testing.T) {
			dir, home := t.TempDir(), t.TempDir()
			for name, text := range map[string]string{
				"init.lua": settings,
				"lib.nez":  "/* 😀 */ Digit = [0-9] // One of ten.\n",
				"main.nez": "import Digit from 'lib.nez'\nList = '😀é' Itme+\nItem  =  '😀' Digit\nexample List x\n",
			} {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(strings.ReplaceAll(text, "\n", lineEnd)), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			defer cancel()
			run := exec.CommandContext(ctx, nvim, "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S", testenv.Path(t, "cli/testdata/neovim.lua"))
			run.Dir, run.Env = dir, append(os.Environ(), "ENCODING="+encoding)
			for _, kind := range []string{"CONFIG", "DATA", "STATE", "CACHE"} {
				run.Env = append(run.Env, "XDG_"+kind+"_HOME="+home)
			}
			report, err := run.CombinedOutput()
			if err != nil || !strings.Contains(string(report), "passed") {
				t.Errorf("%v\n%s", err, report)
			}
		})
	}
}
