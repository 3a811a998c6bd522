package tree

import (
	"bytes"
	"crypto/md5"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

const sumLine = `{"file":"a","ok":true,"consumed":3,"tree":{"tag":"Add","start":0,"end":3,"children":[` +
	`{"label":"left","tag":"Int","start":0,"end":1,"text":"1"},` +
	`{"tag":"$$","start":2,"end":3,"children":[{"tag":"","start":2,"end":3,"text":""}]}]}}` + "\n"

func read(t *testing.T, line, input string) Result {
	t.Helper()
	_, r, err := ReadJSON([]byte(line), []byte(input))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func printed(t *testing.T, f Format, n Node) string {
	t.Helper()
	var b strings.Builder
	if err := f.Write(&b, n); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func leaf(text string) Node {
	return (&Tree{Input: []byte(text), Names: []string{"", "T"}}).Root(Cell{End: uint32(len(text)), Tag: 1})
}

func chain(depth int) Node {
	t := &Tree{Input: []byte("x"), Names: []string{""}}
	c := Cell{End: 1}
	for range depth {
		run, first := t.Alloc(1)
		run[0], c = c, Cell{End: 1, First: first, Count: 1}
	}
	return t.Root(c)
}

func TestFormats(t *testing.T) {
	root := read(t, sumLine, "1+2").Root
	for format, want := range map[Format]string{
		Line:       "[#Add $left=[#Int '1'] [#$$ [# '']]]\n",
		AST:        "#Add[\n   $left=#Int['1']\n   #$$[\n      #['']\n   ]\n]\n",
		DigestOnly: fmt.Sprintf("%x\n", md5.Sum([]byte("#Add$left#Int1#$$#"))),
		XML: `<Add start="0" end="3">
  <Int label="left" start="0" end="1">1</Int>
  <node tag="$$" start="2" end="3">
    <node tag="" start="2" end="3"></node>
  </node>
</Add>
`,
		Dot: dotHead + `  n0 [label="#Add"];
  n1 [label="#Int\n'1'"];
  n0 -> n1 [label="left"];
  n2 [label="#$$"];
  n0 -> n2;
  n3 [label="#\n''"];
  n2 -> n3;
}
`,
	} {
		if got := printed(t, format, root); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for _, text := range []string{
		"", `'"\`, "</T><x>&amp;]]>", "a\r\n\tb", "\x1b[2J\x00\x7f", "\u009b\u202e\u2028\U000E0001", "é漢😀\ufffd", "\xff\xc3", "\ufffe",
	} {
		for _, name := range Formats() {
			out := printed(t, Format(name), leaf(text))
			if !utf8.ValidString(out) || strings.ContainsFunc(out, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }) {
				t.Errorf("%s of %q is not safe to show: %q", name, text, out)
			}
		}
		var fromJSON, fromXML struct {
			Text string `xml:",chardata"`
			Hex  string `xml:"hex,attr"`
		}
		err := errors.Join(
			json.Unmarshal([]byte(printed(t, JSON, leaf(text))), &fromJSON),
			xml.Unmarshal([]byte(printed(t, XML, leaf(text))), &fromXML))
		inHex := fmt.Sprintf("%x", text)
		if err != nil || fromJSON.Text != text && fromJSON.Hex != inHex || fromXML.Text != text && fromXML.Hex != inHex {
			t.Errorf("%q came back as %q and %q: %v", text, fromJSON, fromXML, err)
		}
	}
	if got, want := printed(t, Dot, leaf(`"];\N&lt;`)), `[label="#T\n'\"];\\\\N&amp;lt;'"];`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s in it", got, want)
	}
}

type counter struct{ total, largest int }

func (c *counter) Write(p []byte) (int, error) {
	c.total, c.largest = c.total+len(p), max(c.largest, len(p))
	return len(p), nil
}

func TestDeepTreesStreamInLinearSpace(t *testing.T) {
	const depth = 200_000
	root := chain(depth)
	for _, name := range Formats() {
		var c counter
		if err := Format(name).Write(&c, root); err != nil || c.total > 400*depth || c.largest > 64<<10 {
			t.Errorf("%s: %+v, %v", name, c, err)
		}
	}
}

func TestJSONRoundTrip(t *testing.T) {
	for line, input := range map[string]string{
		sumLine: "1+2",
		`{"file":"é\"","ok":true,"consumed":0}` + "\n":                                                                 "",
		`{"file":"","ok":true,"consumed":1,"tree":{"tag":"","start":0,"end":1,"hex":"ff"}}` + "\n":                     "\xff",
		`{"file":"b","ok":false,"error":{"kind":"limit","offset":1,"line":1,"column":2,"message":"too\ndeep"}}` + "\n": "x",
		`{"file":"","ok":true,"consumed":1,"tree":` + strings.TrimSpace(printed(t, JSON, chain(200_000))) + "}\n":      "x",
	} {
		file, r, err := ReadJSON([]byte(line), []byte(input))
		var out bytes.Buffer
		if err = errors.Join(err, WriteJSON(&out, file, r)); err != nil || out.String() != line {
			t.Errorf("%.200s came back as %.200s: %v", line, &out, err)
		}
	}
}

func TestReadTakesAnyOrderAndSpacing(t *testing.T) {
	r := read(t, ` { "tree" : {"children": [ {"text":"\ud83d\ude00\/", "end":5, "start":0, "tag":"B", "label":"x"} ],
		"tag":"A", "end":5, "start":0}, "consumed":5, "ok":true, "file":"f" }`+"\r\n", "😀/")
	if got, want := r.Root.String(), "[#A $x=[#B '😀/']]"; got != want || r.Root.Child(0).cell.Text != 0 {
		t.Errorf("got %s, want %s with its text in the input", got, want)
	}
}

func TestReadRefuses(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"consumed":3`, `"consumed":4`, "from 0 to 3"},
		{`"consumed":3`, `"consumed":99999999999999999999999`, "from 0 to 3"},
		{`"consumed":3,`, ``, "a result needs"},
		{`"ok":true`, `"ok":false`, "a result needs"},
		{`"start":0,"end":1`, `"start":2,"end":1`, "after its end"},
		{`"start":0,"end":1`, `"start":-1,"end":1`, "from 0 to 3"},
		{`"text":"1"`, `"hex":"31"`, "not UTF-8"},
		{`"text":"1"`, `"text":"` + "\xff" + `"`, "not UTF-8"},
		{`"text":"1"`, `"text":"\q"`, "escape"},
		{`"text":"1"`, `"text":"1","text":"1"`, "twice"},
		{`"text":"1"`, `"children":[]`, "expected '{'"},
		{`,"text":"1"`, ``, "a node needs"},
		{`"tag":"Add"`, `"tag":"Add","text":"x"`, "a node needs"},
		{`"label"`, `"lable"`, "unknown member"},
		{"\n", "x", "text follows"},
	} {
		_, _, err := ReadJSON([]byte(strings.Replace(sumLine, c.old, c.new, 1)), []byte("1+2"))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
	for n := range len(sumLine) - 1 {
		if _, _, err := ReadJSON([]byte(sumLine[:n]), []byte("1+2")); err == nil {
			t.Errorf("took the first %d bytes for a result", n)
		}
	}
}

func TestCompare(t *testing.T) {
	want := read(t, sumLine, "1+2")
	for _, c := range []struct{ old, new, want string }{
		{"", "", "<nil>"},
		{`"consumed":3`, `"consumed":2`, "consumed 2 bytes, want 3"},
		{`"Int"`, `"Num"`, "at #Add/0:$left=#Int: tag is #Num, want #Int"},
		{`"left"`, `""`, "at #Add/0:$left=#Int: label is '', want 'left'"},
		{`"end":3`, `"end":2`, "at #Add: span is 0-2, want 0-3"},
		{`"text":""`, `"text":"2"`, "at #Add/1:#$$/0:#: text is '2', want ''"},
		{`"text":""}`, `"text":""},{"tag":"","start":0,"end":0,"text":""}`, "at #Add/1:#$$: number of children is 2, want 1"},
	} {
		if got := fmt.Sprint(Compare(want, read(t, strings.Replace(sumLine, c.old, c.new, 1), "1+2"))); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	rejected, limited := Result{Failure: &Failure{Kind: Syntax}}, Result{Failure: &Failure{Kind: Limit, Message: "deep"}}
	for _, c := range []struct {
		a, b Result
		want string
	}{
		{rejected, Result{Failure: &Failure{Kind: Syntax, Offset: 1}}, "<nil>"},
		{want, rejected, "rejected, want accepted"},
		{limited, limited, "limit (deep), want limit (deep)"},
		{want, Result{Consumed: 3}, "no tree, want one"},
		{Result{Root: chain(100)}, Result{Root: chain(101)},
			"at #" + strings.Repeat("/0:#", 9) + "/(81 more)" + strings.Repeat("/0:#", 10) + ": number of children is 1, want 0"},
	} {
		if got := fmt.Sprint(Compare(c.a, c.b)); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
