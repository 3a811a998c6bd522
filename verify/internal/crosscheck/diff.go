package crosscheck

import (
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/textdiff"
	"github.com/neztrans/neztrans/internal/tree"
)

const (
	outlineLines = 400
	diffLines    = 24
	shownBytes   = 200 // of an input or a leaf
)

// diff returns a short diff of the VM's result and a target's.
func diff(want, got tree.Result) string {
	if got.Failure != nil && got.Failure.Kind != tree.Syntax {
		return ""
	}
	before, after := outline(want), outline(got)
	if d := tree.Compare(want, got); d != nil && d.Path != "" && before == after {
		// They differ past the end of the outlines.
		want.Root, got.Root = d.Want, d.Got
		before, after = outline(want), outline(got)
	}
	return firstLines(textdiff.Unified("VM", "target", before, after), diffLines)
}

// outline prints a result with a line for each node. Unlike the ast format, it
// shows spans.
func outline(r tree.Result) string {
	if f := r.Failure; f != nil {
		return fmt.Sprintf("rejected at %d:%d: %s\n", f.Line, f.Column, f.Message)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "matched %s\n", counted(r.Consumed, "byte"))
	if r.Root.IsZero() {
		return b.String()
	}
	lines := 0
	for s := range r.Root.Walk() {
		if s.Leaving {
			continue
		}
		lines++
		if lines > outlineLines {
			break
		}
		b.WriteString(strings.Repeat("  ", min(s.Depth, 32)))
		if s.Label() != "" {
			fmt.Fprintf(&b, "$%s=", source.Printable(s.Label()))
		}
		from, to := s.Span()
		fmt.Fprintf(&b, "#%s %d-%d", source.Printable(s.Tag()), from, to)
		if s.Len() == 0 {
			b.WriteString(" " + quoteStart(s.Text()))
		}
		b.WriteByte('\n')
	}
	return b.String()
}

func quoteStart(text []byte) string {
	if len(text) > shownBytes {
		return source.Quote(string(text[:shownBytes])) + "..."
	}
	return source.Quote(string(text))
}

func firstLines(text string, n int) string {
	if lines := strings.SplitAfterN(text, "\n", n+1); len(lines) > n && lines[n] != "" {
		return strings.Join(lines[:n], "") + "...\n"
	}
	return text
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
