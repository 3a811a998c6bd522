package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// Browser runs a script of node:test cases that drive headless Chromium through
// browser.mjs. The script's environment also has the given NAME=value settings.
func Browser(t testing.TB, script string, settings ...string) {
	t.Helper()
	Installed(t, "node_modules/playwright-core")
	node, chromium := Program(t, "node"), os.Getenv("NEZ_CHROMIUM")
	if chromium == "" {
		chromium = Program(t, "chromium")
	}
	run := exec.CommandContext(t.Context(), node, "--test", "--test-reporter=spec", script)
	run.Env = append(append(os.Environ(), "NEZ_CHROMIUM="+chromium), settings...)
	report, err := run.CombinedOutput()
	t.Logf("%s", report)
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
}

// Program returns the path of a program on the PATH, or ends the test in Missing.
func Program(t testing.TB, name string) string {
	t.Helper()
	Slow(t)
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "%s is missing; scripts/install-toolchains --dev installs it", name)
	}
	return path
}
