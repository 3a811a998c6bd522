package pegtl_test

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
)

// stepSites match the lines that open the control class's match, and the
// runtime's loops with a block: over hash chains, symbols and edits.
var stepSites = []*regexp.Regexp{
	regexp.MustCompile(`(?m)always_inline\]\] static bool match\(.*\{$`),
	regexp.MustCompile(`(?m)^ *(for|while) \(.*\{$`),
}

// buildCounter builds a program that counts the steps of a parse.
func buildCounter(t *testing.T, grammar string) *host.Driver {
	t.Helper()
	h := strictHost(t)
	header := translate(t, grammar, nezir.Options{}, backends.Options{})[0]
	// What stands before the rules runs no loop but in the compiler, which cannot call step().
	prelude, engine, _ := strings.Cut(string(header.Data), "// What follows runs the grammar.")
	header.Data = []byte(engine)
	for _, site := range stepSites {
		if !site.Match(header.Data) {
			t.Fatalf("nothing in the header matches %s", site)
		}
		header.Data = site.ReplaceAll(header.Data, []byte("$0 ::step();"))
	}
	header.Data = append([]byte(prelude), header.Data...)
	return build(t, h, header, load(t, "testdata/steps.cpp"))
}

func TestLinearGrowth(t *testing.T) {
	t.Parallel()
	counters := map[string]*host.Driver{}
	for _, g := range conformance.Growths() {
		if counters[g.Grammar] == nil {
			counters[g.Grammar] = buildCounter(t, g.Grammar)
		}
		g.Check(t, func(input string, limit int) int {
			cmd := counters[g.Grammar].Command(strconv.Itoa(limit))
			cmd.Stdin = strings.NewReader(input)
			text, status := output(t, cmd)
			steps, err := strconv.Atoi(text)
			if status != 0 || err != nil {
				t.Fatalf("%s: status %d: %s", g.Name, status, text)
			}
			t.Logf("%s: %d steps for %d bytes", g.Name, steps, len(input))
			return steps
		})
	}
}
