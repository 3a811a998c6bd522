package lsp

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func TestPositions(t *testing.T) {
	open, long := new(int), strings.Repeat("é😀", 300)
	for _, row := range []struct {
		content  string // X is the place
		version  *int
		encoding encoding
		want     position
	}{
		{"a\nbX", open, utf16Units, position{1, 1}},
		{"a\r\n\r\nbX\r\n", open, utf16Units, position{2, 1}},
		{"a\r\rbX\r", open, utf16Units, position{2, 1}},
		{"a\r\r\nb\rc\nX", open, utf16Units, position{4, 0}},
		{"é😀X", open, utf8Units, position{0, 6}},
		{"é😀X", open, utf16Units, position{0, 3}},
		{"é😀X", open, utf32Units, position{0, 2}},
		{"\uFEFFaX", open, utf16Units, position{0, 2}},
		{"\uFEFFaX", open, utf8Units, position{0, 4}},
		{"\uFEFFa\nX", open, utf16Units, position{1, 0}},
		{"\uFEFFaX", nil, utf16Units, position{0, 1}},
		{"\xFF\xFEa\x00\n\x00X\x00", nil, utf16Units, position{1, 0}},
		{long + "\n" + long + "X" + long, open, utf16Units, position{1, 900}},
	} {
		d := newDocument(place{}, []byte(row.content), row.version, row.encoding)
		offset := bytes.IndexByte(d.text, 'X')
		if got, back := d.position(offset), d.offset(row.want); got != row.want || back != offset {
			t.Errorf("%.20q in %s: got %v and %d, want %v and %d", row.content, row.encoding, got, back, row.want, offset)
		}
	}
}

func TestPositionsThatDoNotExist(t *testing.T) {
	d := newDocument(place{}, []byte("a😀\r\nb"), new(int), utf16Units)
	for p, want := range map[position]int{{0, 2}: 1, {0, 99}: 5, {1, 99}: 7, {99, 0}: 7, {-1, -1}: 0} {
		if got := d.offset(p); got != want {
			t.Errorf("%v: got %d, want %d", p, got, want)
		}
	}
}

func TestURIs(t *testing.T) {
	for _, row := range []struct{ goos, uri, path string }{
		{"linux", "file:///a%20b/%C3%A9%23%3F%25.nez", "/a b/é#?%.nez"},
		{"linux", "file://localhost/a/../g.nez", "/g.nez"},
		{"linux", "file:/c:/g.nez", "/c:/g.nez"},
		{"linux", "file://host/g.nez", ""},
		{"linux", "untitled:Untitled-1", ""},
		{"linux", "git:/g.nez", ""},
		{"linux", "file:///%zz", ""},
		{"windows", "file:///c%3A/a/g.nez", "C:/a/g.nez"},
		{"windows", "file:///C:/a/g.nez", "C:/a/g.nez"},
		{"windows", "file://host/share/g.nez", "//host/share/g.nez"},
	} {
		got := pathOf(row.uri, row.goos)
		if got != row.path || got != "" && pathOf(uriOf(got), row.goos) != got {
			t.Errorf("%s on %s: got %q, which is %s; want %q", row.uri, row.goos, got, uriOf(got), row.path)
		}
	}
	if got, want := join("//host/share/g.nez", "../b.nez"), "//host/share/b.nez"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSearchIsBounded(t *testing.T) {
	c := start(t, "{}", files{"a.nez": "", "a.txt": "", "x/b.nez": "", "x/y/c.nez": "", ".git/d.nez": "", "node_modules/e.nez": ""})
	for _, row := range []struct {
		deep     bool
		budget   int
		want     string
		complete bool
	}{
		{true, 99, "/a.nez /x/b.nez /x/y/c.nez", true},
		{true, 6, "/a.nez /x/b.nez", false},
		{false, 99, "/a.nez", true},
	} {
		found := search{c.root, row.deep}.run(t.Context(), row.budget)
		if got := strings.ReplaceAll(strings.Join(found.files, " "), c.root, ""); got != row.want || found.complete != row.complete {
			t.Errorf("%+v: got %s, complete: %t", row, got, found.complete)
		}
	}
}

func TestDiskForgetsFilesThatHaveGone(t *testing.T) {
	c := start(t, "{}", files{"kept.nez": "", "gone.nez": ""})
	var k disk
	for name := range c.texts {
		if _, err := k.read(join(c.root, name), name, utf16Units); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Remove(join(c.root, "gone.nez")); err != nil {
		t.Fatal(err)
	}
	k.refresh()
	for name := range c.texts {
		if _, found := k.documents.Load(join(c.root, name)); found != (name == "kept.nez") {
			t.Errorf("%s is remembered: %t", name, found)
		}
	}
}
