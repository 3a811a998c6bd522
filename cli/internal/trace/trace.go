package trace

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

const (
	maxIndent = 40 // levels; deeper lines give their depth as a number
	maxShown  = 40 // bytes of a text
)

// A Tracer is the Watcher that prints rules and symbols as they come and go.
type Tracer struct {
	out   *bufio.Writer
	sites []nezir.Site
	input []byte
	index *source.Index
	calls []call
	// pending is set while the latest call has no line yet. If it ends before
	// anything else happens, one line tells all.
	pending              bool
	offset, line, column int // of the latest line
}

type call struct{ site, start int }

// NewTracer returns a tracer for a program's sites.
func NewTracer(w io.Writer, sites []nezir.Site) *Tracer {
	return &Tracer{out: bufio.NewWriter(w), sites: sites}
}

// Begin starts the trace of an input.
func (t *Tracer) Begin(in host.Input) {
	*t = Tracer{out: t.out, sites: t.sites, input: in.Data, index: source.NewIndex(in.Data), line: 1, column: 1}
	t.out.WriteString("trace of " + source.Printable(in.Name) + "\n")
}

// End writes out what is left.
func (t *Tracer) End() error {
	t.announce()
	return t.out.Flush()
}

// Enter notes a call.
func (t *Tracer) Enter(site, offset int) {
	if t.sites[site].Alternative == 0 {
		t.announce()
		t.calls, t.pending = append(t.calls, call{site, offset}), true
	}
}

// Leave prints how a call ended.
func (t *Tracer) Leave(site, offset int, matched bool) {
	if t.sites[site].Alternative != 0 {
		return
	}
	start := t.calls[len(t.calls)-1].start
	t.calls, t.pending = t.calls[:len(t.calls)-1], false
	outcome := " failed"
	if matched {
		outcome = " matched " + excerpt(t.input[start:offset])
	}
	t.print(t.position(start), len(t.calls), t.sites[site].Rule+outcome)
}

// Symbol prints a change to the symbol table.
func (t *Tracer) Symbol(change govm.SymbolChange) {
	t.announce()
	text := "- "
	if change.Added {
		text = "+ "
	}
	switch {
	case change.Hides:
		text += "local " + change.Table
	case change.Table == "":
		text += fmt.Sprint("count ", change.Count)
	default:
		text += "symbol " + change.Table + " " + excerpt(change.Text)
	}
	t.print("", len(t.calls), text)
}

func (t *Tracer) announce() {
	if t.pending {
		depth := len(t.calls) - 1
		t.pending = false
		t.print(t.position(t.calls[depth].start), depth, t.sites[t.calls[depth].site].Rule)
	}
}

func (t *Tracer) print(position string, depth int, text string) {
	if depth > maxIndent {
		text = fmt.Sprintf("[%d] %s", depth, text)
	}
	_, _ = fmt.Fprintf(t.out, "%-8s %s%s\n", position, strings.Repeat("  ", min(depth, maxIndent)), source.Printable(text)) // Flush reports a failure
}

// position counts from the previous place where it can, since an input may be
// one long line.
func (t *Tracer) position(offset int) string {
	switch between := t.input[min(offset, t.offset):max(offset, t.offset)]; {
	case bytes.IndexByte(between, '\n') >= 0 || t.splitsCharacter(offset) || t.splitsCharacter(t.offset):
		t.line, t.column = t.index.Position(offset)
	case offset < t.offset:
		t.column -= utf8.RuneCount(between)
	default:
		t.column += utf8.RuneCount(between)
	}
	t.offset = offset
	return fmt.Sprintf("%d:%d", t.line, t.column)
}

func (t *Tracer) splitsCharacter(offset int) bool {
	return offset < len(t.input) && !utf8.RuneStart(t.input[offset])
}

// excerpt quotes the start of a text.
func excerpt(text []byte) string {
	if len(text) <= maxShown {
		return source.Quote(string(text))
	}
	end := maxShown
	for end > maxShown-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return fmt.Sprintf("%s... (%d bytes)", source.Quote(string(text[:end])), len(text))
}
