package pegjs_test

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

func TestGrowth(t *testing.T) {
	hosttest.Each(t, pegjs.Backend{}, func(t *testing.T, h host.Host) {
		dirs := map[string]string{} // by grammar
		for _, g := range conformance.Growths() {
			if dirs[g.Grammar] == "" {
				files, err := pegjs.Backend{}.Emit(hosttest.Lower(t, "g.nez", g.Grammar, nezir.Options{}), backends.Options{})
				if err != nil {
					t.Fatal(err)
				}
				dirs[g.Grammar] = project(t, h, "testdata/steps.js", files...)
			}
			dir := dirs[g.Grammar]
			g.Check(t, func(input string, limit int) int {
				if err := os.WriteFile(filepath.Join(dir, "input.txt"), []byte(input), 0o666); err != nil {
					t.Fatal(err)
				}
				out, err := run(t, dir, "node", "main.js", strconv.Itoa(limit))
				steps, notNumber := strconv.Atoi(out)
				if err != nil || notNumber != nil {
					t.Fatalf("%s: %v\n%s", g.Name, err, out)
				}
				return steps
			})
		}
	})
}
