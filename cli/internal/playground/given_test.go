package playground_test

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

type document struct {
	Name, Path, Grammar, Start string
	On, Notes                  []string
	Source                     struct{ Notation, Text string }
}

type session struct {
	Given    document
	Examples []document
	Targets  []string
}

func (s *server) session() session {
	return decode[session](s.t, s.do(http.MethodGet, "/api/session", "").body)
}

func TestTheExamplesAreThoseOfTheProject(t *testing.T) {
	t.Parallel()
	examples := serve(t, nil).session().Examples
	paths := testenv.Glob(t, testenv.Path(t, "examples/*.nez"))
	if !slices.EqualFunc(examples, paths, func(d document, path string) bool {
		return d.Name == filepath.Base(path) && d.Grammar == testenv.ReadFile(t, path)
	}) {
		t.Error("the playground's copy of examples/*.nez is out of date; run scripts/bundle-playground")
	}
}

func TestTheTargetsOfAnEmbeddingProgramAreListed(t *testing.T) {
	t.Parallel()
	if got := serve(t, nil).session().Targets; !slices.Contains(got, "pegjs") || !slices.Contains(got, "pid") {
		t.Errorf("got %v", got)
	}
}

func TestImportsReachOnlyTheSnapshot(t *testing.T) {
	t.Parallel()
	files := map[string]string{
		"g/main.nez":    "import B from '../lib/b.nez'\nA = B (", // broken, and its imports are still read
		"lib/b.nez":     "import C from 'c.nez'\nB = 'b' C",
		"lib/c.nez":     "C = 'c'",
		"g/private.nez": "B = 'private'",
	}
	s := serve(t, files, "g/main.nez")
	given := s.session().Given
	if given.Grammar != files["g/main.nez"] || given.Name != "main.nez" {
		t.Fatalf("got %+v", given)
	}
	importing := func(path string) args {
		return args{"path": given.Path, "given": true, "grammar": "import B from '" + path + "'\nA = B", "input": "bc"}
	}
	check(t, os.WriteFile(filepath.Join(s.dir, "lib/c.nez"), []byte("C = 'changed'"), 0o666))
	s.expect("parse", importing("../lib/b.nez"), `"tree"`)

	// Nothing tells a file that exists from one that does not.
	for _, operation := range []string{"check", "parse", "translate", "diagram"} {
		present, absent := importing("private.nez"), importing("missing.nez")
		present["target"], absent["target"] = "nez", "nez"
		got := s.ask(operation, present)
		if !strings.Contains(got, "not among the imports that the playground could read") || got != strings.ReplaceAll(s.ask(operation, absent), "missing", "private") {
			t.Errorf("%s: got %s", operation, got)
		}
	}
	s.expect("parse", args{"path": "g/main.nez", "grammar": "import B from 'private.nez' A = B"}, "can import only the examples")
	s.expect("parse", args{"path": "g/private.nez", "given": true, "grammar": ""}, "no rules")
	s.expect("parse", args{"grammar": "import Digit from 'lexical.nez' A = Digit", "input": "7"}, `"tree"`)

	written, err := filepath.Glob(filepath.Join(s.dir, "*", "*"))
	if err != nil || len(written) != len(files) {
		t.Errorf("the folder now holds %v: %v", written, err)
	}
}

func TestAProblemInAnotherFileStandsAtWhatLeadsToIt(t *testing.T) {
	t.Parallel()
	s := serve(t, map[string]string{
		"a.nez": "import B from 'b.nez' import C from 'c.nez'",
		"b.nez": "B = 'b'\n<T x> = x Missing",
		"c.nez": "import D from 'd.nez'\nC = D",
		"d.nez": "\nD = Gone",
	}, "a.nez")
	for grammar, want := range map[string]string{
		"import B from 'b.nez'\nimport C from 'c.nez'\nA = B C": `"from":36,"to":43,"severity":"error","code":"undefined-rule","message":"d.nez:2:5: undefined rule Gone`,
		"import T from 'b.nez'\nA = '😀' <T 'a'>":                `"from":32,"to":33,"severity":"error","code":"undefined-rule","message":"b.nez:2:11: undefined rule Missing`,
	} {
		s.expect("check", args{"path": "a.nez", "given": true, "grammar": grammar}, want)
	}
}

func TestKindsOfGivenGrammar(t *testing.T) {
	t.Parallel()
	const text = "A = 'a'\nB = <if On> 'b'\n"
	g, err := nezir.Load("old.nez", []byte(text))
	check(t, err)
	program, err := g.Lower(nezir.Options{Starts: []string{"B"}, On: []string{"On"}})
	check(t, err)
	bytecode, err := govm.Backend{}.Emit(program, backends.Options{})
	check(t, err)

	open := func(name, content string) document {
		return serve(t, map[string]string{name: content}, "-g", name).session().Given
	}
	if d := open("g.nzb", string(bytecode[0].Data)); d.Grammar != text || d.Path != "g.nez" || d.Start != "B" || !slices.Equal(d.On, []string{"On"}) {
		t.Errorf("bytecode: got %+v", d)
	}
	if d := open("g.nez", "\xff\xfeA\x00=\x00.\x00\r\x00\n\x00"); d.Grammar != "A=.\n" || d.Notes != nil {
		t.Errorf("UTF-16: got %+v", d)
	}
	if d := open("g.nez", "A = '\xe9'"); len(d.Notes) != 1 || !strings.Contains(d.Notes[0], "not UTF-8") {
		t.Errorf("Latin-1: got %+v", d)
	}
	if d := open("g.peggy", `a = "x" { return 1; }`); !strings.Contains(d.Grammar, "'x'") || d.Path != "g.nez" || len(d.Notes) == 0 {
		t.Errorf("Peggy: got %+v", d)
	}
	if d := open("g.pest", "a = { b }"); d.Grammar != "" || d.Source.Notation != "pest" || d.Source.Text != "a = { b }" {
		t.Errorf("broken pest: got %+v", d)
	}

	cmd := command(t, map[string]string{"b.nez": "B = 'b'"}, "--port", "0", "-")
	cmd.Stdin = strings.NewReader("import B from 'b.nez' import B as C from 'link.nez' A = B C")
	check(t, os.Link(filepath.Join(cmd.Dir, "b.nez"), filepath.Join(cmd.Dir, "link.nez")))
	if d := start(t, cmd).session().Given; d.Name != "grammar.nez" || len(d.Notes) != 1 || !strings.HasPrefix(d.Notes[0], "b.nez and link.nez are one file") {
		t.Errorf("standard input, with a file under two names: got %+v", d)
	}
}
