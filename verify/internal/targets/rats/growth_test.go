package rats_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
)

// stepSite matches the line that opens a production's method, a loop, or the
// comparison of two keys of a hash table.
var stepSite = regexp.MustCompile(`(?m)^ *(\w+ Result p\w+|for |while |public boolean equals)\(.*\{$`)

// collidingNames declares, each in a scope of its own, names that all have one
// String.hashCode, since "an" and "c0" do.
func collidingNames(_, items int) string {
	pairs := strings.NewReplacer("0", "an", "1", "c0")
	var b strings.Builder
	for i := range items {
		b.WriteString("{" + pairs.Replace(fmt.Sprintf("%015b", i)) + ";}")
	}
	return "{outer;" + b.String() + "}"
}

// countSteps puts calls of Steps.step in the Java files that match a pattern.
func (f folder) countSteps(pattern string) {
	f.t.Helper()
	paths, err := filepath.Glob(filepath.Join(f.dir, pattern))
	if err != nil {
		f.t.Fatal(err)
	}
	for _, path := range paths {
		code := stepSite.ReplaceAllString(testenv.ReadFile(f.t, path), "$0 Steps.step();")
		if strings.HasSuffix(path, "Parser.java") && !strings.Contains(code, "yyStart) throws IOException { Steps.step();") {
			f.t.Fatalf("no production of %s counts its steps", path)
		}
		f.write(filepath.Base(path), []byte(code))
	}
}

func TestLinearGrowth(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	growths := conformance.Growths()
	growths = append(growths, conformance.Growth{Name: "names with one hash", Grammar: growths[0].Grammar, Input: collidingNames})
	modules := map[string]string{} // by grammar
	for _, g := range growths {
		if modules[g.Grammar] == "" {
			modules[g.Grammar] = fmt.Sprintf("G%d", len(modules))
			f.translate(modules[g.Grammar]+".nez", g.Grammar, nezir.Options{}, backends.Options{})
		}
	}
	f.run("java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent *.rats")
	f.countSteps("G*.java")
	f.write("Steps.java", []byte(testenv.ReadFile(t, "testdata/Steps.java")))
	f.run("javac -cp /usr/share/java/rats-runtime.jar -d classes *.java")
	for _, g := range growths {
		g.Check(t, func(input string, limit int) int {
			f.write("input", []byte(input))
			steps, err := strconv.Atoi(f.run(fmt.Sprintf("java -cp /usr/share/java/rats-runtime.jar:classes Steps %sParser input %d", modules[g.Grammar], limit)))
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%s: %d steps for %d bytes", g.Name, steps, len(input))
			return steps
		})
	}
}
