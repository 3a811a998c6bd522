package nezir_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/neztrans/neztrans/nezir"
)

// files makes a file system of names and texts in turn.
func files(namesAndTexts ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for pair := range slices.Chunk(namesAndTexts, 2) {
		fsys[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	return fsys
}

func TestImports(t *testing.T) {
	const lexical = `Number = Digit+ Space  Digit = [0-9]  Space = ' '*  Unused = 'u'
		<List x> = x (',' Space x)*  Tagged = <symbol Name>  Name = [a-z]  Word = 'ab'i
		example Number 1`
	for _, c := range []struct{ main, want string }{
		{"import Number from 'lib/lexical.nez' A = Number", "A = Number; Number = Digit+ Space; Digit = [0-9]; Space = ' '*"},
		{"import List, Space as _ from 'lib/lexical.nez' A = <List Space> Space = 's'", "A = Space (',' _ Space)*; Space = 's'; _ = ' '*"},
		{"import Number from 'lib/lexical.nez' A = Number Digit Digit = 'd' example Space x",
			"A = Number Digit; Digit = 'd'; Number = lexical_Digit+ lexical_Space; lexical_Digit = [0-9]; lexical_Space = ' '*; Space false ~ \"x\""},
		// A table belongs to the file of its rule.
		{"import Tagged from 'lib/lexical.nez' A = Tagged <is Name> Name = 'n'",
			"A = Tagged <is Name>; Name = 'n'; Tagged = <symbol lexical_Name>; lexical_Name = [a-z]"},
		{"import Tagged, Name as N, Name as M from 'lib/lexical.nez' A = Tagged <is M>", "A = Tagged <is N>; Tagged = <symbol N>; N = [a-z]; M = N"},
		// A file that is reached twice is read once.
		{"import Digit from './lib/lexical.nez' import Two from 'lib/two.nez' A = Digit Two", "A = Digit Two; Digit = [0-9]; Two = Digit Digit"},
	} {
		g, err := nezir.LoadFS(files("g/main.nez", c.main, "g/lib/lexical.nez", lexical,
			"g/lib/two.nez", "import Digit as D from '../lib/lexical.nez' Two = D D"), "g/main.nez")
		if err != nil {
			t.Errorf("%s: %v", c.main, err)
		} else if got, alone := dumpGrammar(g), dumpGrammar(loadText(t, string(g.Standalone()))); got != c.want || alone != c.want {
			t.Errorf("%s\n  got %s\nalone %s\n want %s", c.main, got, alone, c.want)
		}
	}
}

func TestStandaloneTextKeepsCaselessLiteralsBesideARuleNamedI(t *testing.T) {
	g, err := nezir.LoadFS(files("a.nez", "import B from 'b.nez' A = B i i = 'i'", "b.nez", "B = 'ab'i"), "a.nez")
	if err != nil {
		t.Fatal(err)
	}
	if got := loadText(t, string(g.Standalone())).Rule("B").String(); got != `B = <token '\'ab\'i' [Aa] [Bb]>` {
		t.Errorf("got %s", got)
	}
}

func TestAnUnusedImportIsReportedAtItsName(t *testing.T) {
	fsys := files("a.nez", "import B, C, C as D from 'b.nez' A = D", "b.nez", "B = Private C = 'c' Private = 'p'")
	g, err := nezir.LoadFS(fsys, "a.nez")
	if err != nil {
		t.Fatal(err)
	}
	if ds := g.Warnings(); len(ds) != 1 || !strings.HasPrefix(ds[0].String(), "a.nez:1:8: warning: rule B is never used") {
		t.Errorf("got %v", ds)
	}
}

func TestFilesListsEachFileOnce(t *testing.T) {
	g, err := nezir.LoadFS(files(
		"main.nez", "import T from 'lib/t.nez'\r\nimport B from 'b.nez'\r\nA = <T B> <T B>",
		"lib/t.nez", "import B from '../b.nez'\n<T e> = e B",
		"b.nez", "\uFEFFB = 'b'\r\n",
	), "main.nez")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for name, text := range g.Files() {
		names = append(names, name)
		if name == "b.nez" && string(text) != "B = 'b'\n" {
			t.Errorf("b.nez has the text %q", text)
		}
	}
	if got, want := strings.Join(names, " "), "main.nez lib/t.nez b.nez"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestImportErrors(t *testing.T) {
	for _, c := range []struct{ main, other, want string }{
		{"import B from 'c.nez' A = B <B A>", "", "a.nez:1:15: error: cannot import c.nez: file does not exist"},
		{"import B from '/b.nez' A = B", "", "a.nez:1:15: error: the path of an import is relative"},
		{`import B from 'lib\b.nez' A = B`, "", "a.nez:1:15: error: the path of an import has / between folders"},
		{"import B from '.' A = B", "", "a.nez:1:15: error: cannot import .: it is not a regular file"},
		{"import Numbr from 'b.nez' A = Numbr", "Number = ''", "a.nez:1:8: error: b.nez has no rule or template Numbr; did you mean Number?"},
		{"import B from 'b.nez' A = B B = ''", "B = ''", "a.nez:1:29: error: B is both imported and defined here"},
		{"import B, C as B from 'b.nez' A = B", "B = '' C = ''", "a.nez:1:16: error: B is imported twice"},
		{"import B from 'b.nez' A = B C", "B = C C = ''", "a.nez:1:29: error: undefined rule C"},
		{"import B from 'b.nez' A = B", "import A from 'a.nez' B = ''", "b.nez:1:15: error: the imports form a cycle: a.nez -> b.nez -> a.nez"},
		{"import B from 'b.nez'", "B = ''", "a.nez:1:1: error: the grammar has no rules"},
		{"import B from 'b.nez' A = B", "B = ''" + strings.Repeat(" ", sourceLimit-10), "a.nez:1:15: error: cannot import b.nez: with it, the grammar passes the limit"},
		{"\nimport B from 'b.nez' A = B", "B = (", "b.nez:1:5: error: this ( is not closed with )\n  B = (\n      ^\n  note: in a file that is imported at a.nez:2:1"},
		{"import T from 'b.nez' A = <T 'a'>", "<T x> = x Y", "b.nez:1:11: error: undefined rule Y\n  <T x> = x Y\n            ^\n  note: in the template <T>, as it is used at a.nez:1:27"},
	} {
		_, err := nezir.LoadFS(files("a.nez", c.main, "b.nez", c.other), "a.nez")
		if ds, _ := errors.AsType[nezir.Diagnostics](err); len(ds) != 1 || !strings.HasPrefix(ds[0].String(), c.want) {
			t.Errorf("%s: got %.500v\nwant %s", c.main, err, c.want)
		}
	}
}
