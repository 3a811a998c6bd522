package backendtest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// testDriver checks a driver's command line, on a grammar and on inputs whose
// paths are awkward.
func testDriver(t *testing.T, h host.Host, u unsupported) {
	const grammar = "A = { 'a' #A }\nB = { 'a' 'b' #B }"
	dir := filepath.Join(t.TempDir(), "1 é dir")
	a, ab := filepath.Join(dir, "a é.txt"), filepath.Join(dir, "2'ab")
	contents := map[string]string{a: "a", ab: "ab"}
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for path, text := range contents {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cases := []struct {
		args   []string
		want   string
		status int
	}{
		{[]string{a}, "a: [#A 'a'];", 0},
		{[]string{ab, a}, "ab: syntax;a: [#A 'a'];", 1},
		{[]string{"--prefix", "--", ab}, "ab: [#A 'a'];", 0},
		{[]string{a, "--start", "B", ab, ab, "--start", "A", a}, "a: [#A 'a'];ab: [#B 'ab'];ab: [#B 'ab'];a: [#A 'a'];", 0},
		{[]string{"--start", "Unknown", a}, "", 2},
		{[]string{"--start"}, "", 2},
		{[]string{"--unknown"}, "", 2},
		{[]string{"--", "--prefix"}, "", 2},
		{[]string{filepath.Join(dir, "missing")}, "", 2},
	}
	file, o := "my dir/2nd café-menu.nez", nezir.Options{Starts: []string{"A", "B"}}
	u.require(t, file, grammar, o)
	d := hosttest.Build(t, h, file, grammar, o)
	for _, c := range cases {
		var stdout, stderr bytes.Buffer
		cmd := d.Command(c.args...)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		err := child.Run(t.Context(), cmd)
		var got strings.Builder
		for line := range bytes.Lines(stdout.Bytes()) {
			file, r, err := tree.ReadJSON(line, []byte(contents[ab]))
			if err != nil {
				t.Errorf("%q: %v in %s", c.args, err, line)
			}
			fmt.Fprintf(&got, "%s: %s;", contents[file], hosttest.Summary(r))
		}
		if got.String() != c.want || cmd.ProcessState.ExitCode() != c.status || (stderr.Len() > 0) != (c.status == 2) {
			t.Errorf("%q: got %q (%v), want %q and status %d, with a message for 2 alone\n%s%s",
				c.args, &got, err, c.want, c.status, &stdout, &stderr)
		}
	}
}
