package playground_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
)

// drive runs a script of testdata on the real binary.
func drive(t testing.TB, script string, settings ...string) {
	t.Helper()
	testenv.Installed(t, "node_modules/playwright-core")
	binary := filepath.Join(t.TempDir(), "neztrans")
	out, err := exec.Command("go", "build", "-o", binary, testenv.Path(t, "cmd/neztrans")).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	testenv.Browser(t, filepath.Join("testdata", script), append(settings, "NEZTRANS="+binary)...)
}

func TestPage(t *testing.T) { drive(t, "page.test.mjs") }

// BenchmarkTyping logs how quickly the page answers with java8.nez and 100 KB of Java.
func BenchmarkTyping(b *testing.B) {
	corpus, err := filepath.Abs(testenv.Folder(b, "NEZ_CORPUS"))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		drive(b, "typing.bench.mjs", "NEZ_CORPUS="+corpus)
	}
}
