package descent_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/c"
	"github.com/neztrans/neztrans/backends/golang"
	"github.com/neztrans/neztrans/backends/rust"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

// A step is a call of any function that takes the parser, be it a rule's or the
// runtime's. Each program in testdata/steps parses its standard input, gives up
// past the limit in its argument, and prints the steps.
func TestGrowthIsLinear(t *testing.T) {
	for _, target := range []struct {
		backend                 backends.Backend
		parser, function, build string
	}{
		{golang.Backend{}, "g.go", `(?m)^func \((p \*parser|x \*explainer)\) .*\{$`, "go build -o steps g.go steps.go"},
		{c.Backend{}, "g.c", `(?m)^static .*Parser \*p.*\) \{$`, "cc -std=c11 -o steps steps.c"},
		{rust.Backend{}, "g.rs", `(?m)^    fn \w+\(&(mut )?self.*\{$`, "rustc --edition 2021 steps.rs"},
	} {
		t.Run(target.backend.Name(), func(t *testing.T) {
			hosttest.Find(t, target.backend, target.backend.Name())
			dirs := map[string]string{} // by grammar
			for _, g := range conformance.LoopGrowths() {
				if dirs[g.Grammar] == "" {
					dir := t.TempDir()
					descenttest.Copy(t, dir, "testdata/steps")
					p := hosttest.Lower(t, "g.nez", g.Grammar, nezir.Options{})
					for _, f := range descenttest.Write(t, dir, target.backend, p, backends.Options{Package: "main"}) {
						if f.Name == target.parser {
							write(t, dir, f.Name, regexp.MustCompile(target.function).ReplaceAllString(string(f.Data), "$0 step();"))
						}
					}
					descenttest.Shell(t, dir, target.build)
					dirs[g.Grammar] = dir
				}
				g.Check(t, func(input string, limit int) int {
					write(t, dirs[g.Grammar], "input", input)
					steps, err := strconv.Atoi(descenttest.Shell(t, dirs[g.Grammar], fmt.Sprintf("./steps %d <input", limit)))
					if err != nil {
						t.Fatal(err)
					}
					return steps
				})
			}
		})
	}
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
