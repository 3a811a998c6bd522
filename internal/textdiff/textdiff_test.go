package textdiff

import (
	"strings"
	"testing"
)

func TestUnified(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{"", "a|", "@@ -0,0 +1,1 @@|+a|"},
		{"a|", "a\x1b", `@@ -1,1 +1,1 @@|-a|+a\x1B|\ No newline at end of file|`},
		{"a|1|2|3|4|5|6|b|", "1|2|3|4|5|6|", "@@ -1,8 +1,6 @@|-a| 1| 2| 3| 4| 5| 6|-b|"},
		{"a|1|2|3|4|5|6|7|b|", "1|2|3|4|5|6|7|c|", "@@ -1,4 +1,3 @@|-a| 1| 2| 3|@@ -6,4 +5,4 @@| 5| 6| 7|-b|+c|"},
	} {
		lines := strings.NewReplacer("|", "\n").Replace
		if got, want := Unified("x", "y", lines(c.before), lines(c.after)), lines("--- x|+++ y|"+c.want); got != want {
			t.Errorf("got:\n%swant:\n%s", got, want)
		}
	}
	if got := Unified("x", "y", "a\n", "a\n"); got != "" {
		t.Errorf("equal texts differ:\n%s", got)
	}
}
