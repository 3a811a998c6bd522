package input

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
)

func TestLimit(t *testing.T) {
	const limit = 1 << 20
	path := filepath.Join(t.TempDir(), "big")
	for _, size := range []int{limit, limit + 1} {
		text := strings.Repeat("x", size)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		for _, s := range []Source{File(path), Stream("big", strings.NewReader(text))} {
			data, err := s.ReadRaw(t.Context(), limit)
			if size == limit && string(data) != text || size > limit && (err == nil || !strings.HasSuffix(err.Error(), "limit of 1 MiB")) {
				t.Errorf("%s: read %d of %d bytes: %v", s.Name, len(data), size, err)
			}
		}
	}
}

func TestCancelWhileWaiting(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Stream("pipe", r).ReadRaw(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// In each input, | marks the failure.
func TestMessage(t *testing.T) {
	const plain, invalid = "no", "no (at invalid UTF-8; --encoding names another encoding)"
	for marked, want := range map[string]string{
		"|":                 plain,
		"a|b":               plain,
		"|\ufffd":           plain,
		"\xc3|\xa9":         plain, // inside a character
		"\xf0\x9f\x98|\x80": plain,
		"\xff|a":            plain,
		"é|":                plain,
		"a|\r\n":            "no (at a carriage return; the input may have CRLF line ends)",
		"a|\rb\r":           "no (at a carriage return; the input's lines end in CR alone)",
		"a\r|b\r":           "no (after a carriage return; the input's lines end in CR alone)",
		"a|\rb\n":           "no (at a carriage return; no line feed follows it)",
		"a| \t\nb":          "no (the line ends with a blank)",
		"a|\u00a0":          "no (the line ends with a blank)",
		"a| b":              plain,
		"caf|\xe9":          invalid,
		"caf\xe9|s":         invalid,
		"\xe6\xbc|":         invalid,
		"é|\x80":            invalid,
	} {
		before, after, _ := strings.Cut(marked, "|")
		if got := Message([]byte(before+after), &tree.Failure{Kind: tree.Syntax, Offset: len(before), Message: "no"}); got != want {
			t.Errorf("%q: got %q, want %q", marked, got, want)
		}
	}
}
