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
	slowBuilders = []string{"pegtl", "rats", "rust"}
	subset       = []string{"c.nez", "javascript4.nez", "python3.nez", "xml-sym.nez"}
	// and only the quick runners take the larger JavaScript files.
	quickRunners = []string{"govm", "cvm", "js", "peggy", "go", "c"}
)

// corpusOptions starts from a grammar's first rule and from those of its cases,
// so that all tests share one build.
func corpusOptions(t *testing.T, set conformance.CaseSet) nezir.Options {
	t.Helper()
	g, err := nezir.Load(set.Grammar, []byte(set.Text))
	if err != nil {
		t.Fatal(err)
	}
	return nezir.Options{Starts: set.Starts(g.Rules[0].Name)}
}

func (target target) buildCorpus(t *testing.T, set conformance.CaseSet) host.Parser {
	t.Helper()
	return target.build(t, set.Grammar, set.Text, corpusOptions(t, set))
}

func (target target) testCorpus(t *testing.T) {
	sets := conformance.Corpus(t)
	for _, set := range sets {
		if slices.Contains(slowBuilders, target.name) && !slices.Contains(subset, set.Grammar) && !testenv.Full() {
			continue
		}
		t.Run(set.Grammar, func(t *testing.T) {
			t.Parallel()
			o := target.unsupported.narrow(t, set.Grammar, set.Text, corpusOptions(t, set))
			set.From(o.Starts).Check(t, target.build(t, set.Grammar, set.Text, o), true, true)
		})
	}
}

// The digests are those that the original Nez tool gives.
func (target target) testJavaScript(t *testing.T) {
	files := []struct{ path, digest string }{
		{"jquery/dist/jquery.min.js", "a4cf2b2746206f3820df45ae28be1695"},
		{"jquery/dist/jquery.js", "e1c9a5592ab85259023a9abc75c85c7d"},
		{"processing-js/processing.js", "23f3de06d67351ebfdb085b5b41cd35c"},
	}
	set := conformance.CorpusSet(t, "javascript4.nez")
	var inputs []host.Input
	for i, f := range files {
		if i == 0 || slices.Contains(quickRunners, target.name) || testenv.Full() {
			inputs = append(inputs, host.Input{Name: f.path, Data: npmFile(t, f.path)})
		}
	}
	for i, r := range hosttest.Run(t, target.buildCorpus(t, set), false, inputs...) {
		if r.Root.IsZero() {
			t.Errorf("%s: no tree: %+v", files[i].path, r.Failure)
		} else if got := tree.Digest(r.Root); got != files[i].digest {
			t.Errorf("%s: digest is %s, want %s", files[i].path, got, files[i].digest)
		}
	}
}

// npmFile finds a file as Node.js would from the folder of the test, which may be
// in any module.
func npmFile(t *testing.T, path string) []byte {
	t.Helper()
	here, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	var folders []string
	for below := ""; here != below; below, here = here, filepath.Dir(here) {
		folders = append(folders, filepath.Join(here, "node_modules"))
	}
	for _, dir := range append(folders, filepath.SplitList(os.Getenv("NODE_PATH"))...) {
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
	set := conformance.CorpusSet(t, "csharp5.nez")
	text := "class A { int x = " + strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth) + "; }"
	if slices.Contains(slowBuilders, target.name) && !testenv.Full() {
		t.Skip("slow to build; set NEZ_FULL=1")
	}
	r := hosttest.Run(t, target.buildCorpus(t, set), false, host.Input{Data: []byte(text)})[0]
	if r.Failure != nil {
		t.Errorf("%+v", r.Failure)
	}
}
