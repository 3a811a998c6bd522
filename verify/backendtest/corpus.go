package backendtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

var (
	// Without NEZ_FULL=1, toolchains that are slow to build take only the subset,
	slowBuilders = []string{"pegtl", "rats"}
	subset       = []string{"c.nez", "javascript4.nez", "python3.nez", "xml-sym.nez"}
	// and only the quick runners take the larger JavaScript files.
	quickRunners = []string{"govm", "peggy", "go", "c"}
)

// buildCorpus builds a grammar with its own start rule and those of its cases,
// so that all tests share one build.
func buildCorpus(t *testing.T, target target, set conformance.CaseSet) host.Parser {
	t.Helper()
	g, err := nezir.Load(set.Grammar, []byte(set.Text))
	if err != nil {
		t.Fatal(err)
	}
	return target.build(t, set.Grammar, set.Text, nezir.Options{Starts: set.Starts(g.Rules[0].Name)})
}

func (target target) testCorpus(t *testing.T) {
	sets := conformance.Corpus(t)
	for _, set := range sets {
		if slices.Contains(slowBuilders, target.name) && !slices.Contains(subset, set.Grammar) && !testenv.Full() {
			continue
		}
		t.Run(set.Grammar, func(t *testing.T) {
			t.Parallel()
			set.Check(t, buildCorpus(t, target, set), true, true)
		})
	}
}

func corpusSet(t *testing.T, grammar string) conformance.CaseSet {
	t.Helper()
	for _, set := range conformance.Corpus(t) {
		if set.Grammar == grammar {
			return set
		}
	}
	t.Fatalf("%s has no cases", grammar)
	return conformance.CaseSet{}
}

// The digests are those that the original Nez tool gives.
func (target target) testJavaScript(t *testing.T) {
	files := []struct{ path, digest string }{
		{"jquery/dist/jquery.min.js", "a4cf2b2746206f3820df45ae28be1695"},
		{"jquery/dist/jquery.js", "e1c9a5592ab85259023a9abc75c85c7d"},
		{"processing-js/processing.js", "23f3de06d67351ebfdb085b5b41cd35c"},
	}
	set := corpusSet(t, "javascript4.nez")
	var inputs []host.Input
	for i, f := range files {
		if i == 0 || slices.Contains(quickRunners, target.name) || testenv.Full() {
			inputs = append(inputs, host.Input{Name: f.path, Data: npmFile(t, f.path)})
		}
	}
	for i, r := range hosttest.Run(t, buildCorpus(t, target, set), false, inputs...) {
		if r.Root.IsZero() {
			t.Errorf("%s: no tree: %+v", files[i].path, r.Failure)
		} else if got := tree.Digest(r.Root); got != files[i].digest {
			t.Errorf("%s: digest is %s, want %s", files[i].path, got, files[i].digest)
		}
	}
}

func npmFile(t *testing.T, path string) []byte {
	t.Helper()
	for _, dir := range append(filepath.SplitList(os.Getenv("NODE_PATH")), testenv.Path(t, "node_modules")) {
		if data, err := os.ReadFile(filepath.Join(dir, path)); err == nil {
			return data
		}
	}
	testenv.Missing(t, "%s is missing; install it with: npm install jquery@2.1.4 processing-js@1.6.6", path)
	return nil
}

// Without a memo, each pair of parentheses multiplies the time.
func (target target) testNestedParentheses(t *testing.T) {
	const depth = 40
	set := corpusSet(t, "csharp5.nez")
	text := "class A { int x = " + strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth) + "; }"
	if slices.Contains(slowBuilders, target.name) && !testenv.Full() {
		t.Skip("slow to build; set NEZ_FULL=1")
	}
	r := hosttest.Run(t, buildCorpus(t, target, set), false, host.Input{Data: []byte(text)})[0]
	if r.Failure != nil {
		t.Errorf("%+v", r.Failure)
	}
}
