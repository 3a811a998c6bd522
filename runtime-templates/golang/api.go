//go:build ignore

package parser

import (
	"bytes"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
	// {{if needs "skipToEither" "strideSpaces" "strideRange" "strideText"}}
	encbinary "encoding/binary" // renamed, so that the package may declare binary and bits
	mathbits "math/bits"
	// {{end}}
	// {{if .Search}}
	"hash/maphash"
	// {{end}}
	// {{if .Tree}}
	"iter"
	// {{end}}
)

// {{.Constants}}

// DefaultMaxDepth is the nesting limit unless Options sets another. Under
// WebAssembly, where memory is scarce, the limit is 18,000 instead.
const DefaultMaxDepth = 250_000

const (
	wasm         = runtime.GOARCH == "wasm"
	wasmMaxDepth = 18_000
)

// Options vary a parse. The zero value matches the whole input against the
// first start rule.
type Options struct {
	Start  Start
	Prefix bool // accept a match that leaves input over
	// MaxDepth bounds how deep calls of rules may nest; 0 means DefaultMaxDepth.
	// Each call takes some hundred bytes of the goroutine's stack.
	MaxDepth int
}

// {{if .Tree}}

// Parse matches the whole input and returns its tree, which refers to input.
// An error is of type *Error.
func Parse(input []byte) (Node, error) {
	root, _, err := Options{}.Parse(input)
	return root, err
}

// Parse is like the function Parse, and also returns the length of the match.
func (o Options) Parse(input []byte) (root Node, length int, err error) {
	p := &parser{in: input}
	return p.parse(o)
}

// A ReusableParser builds each tree in the memory of the one before. The zero value
// is ready for use, by one goroutine at a time.
type ReusableParser struct {
	Options Options
	Length  int // of the latest match

	edits  []cell
	chunks [][]cell
}

// Parse is like the function Parse, but its tree is valid only until the next call.
func (r *ReusableParser) Parse(input []byte) (root Node, err error) {
	p := &parser{in: input}
	p.edits, p.tree.chunks = r.edits, r.chunks[:0]
	root, r.Length, err = p.parse(r.Options)
	if err == nil {
		r.edits, r.chunks = p.edits, p.tree.chunks
	}
	return root, err
}

func (p *parser) parse(o Options) (root Node, length int, err error) {
	defer p.recover(&err)
	end, err := p.run(o, true)
	if err != nil {
		return Node{}, 0, err
	}
	return p.root(end), int(end), nil
}

// {{end}}

// Match returns nil if the whole input matches, and otherwise an *Error.
func Match(input []byte) error {
	_, err := Options{}.Match(input)
	return err
}

// Match is like the function Match, and also returns the length of the match.
func (o Options) Match(input []byte) (length int, err error) {
	p := &parser{in: input}
	defer p.recover(&err)
	end, err := p.run(o, false)
	return int(end), err
}

const (
	fail     = ^uint(0) // what a rule returns in place of an offset
	maxInput = 4_000_000_000
)

// A parser is the state of one parse.
type parser struct {
	in    []byte
	// {{if .Tree}}
	builder
	// {{end}}
	// {{if .Symbols}}
	symbolStack
	// {{end}}
	// {{if .Memo}}
	memo
	// {{end}}
}

// run matches the input and, if it is rejected, goes over it again to say why.
func (p *parser) run(o Options, build bool) (uint, error) {
	switch {
	case o.Start < 0 || int(o.Start) >= len(startNames):
		return 0, p.errorAt(0, "no start rule has the number "+strconv.Itoa(int(o.Start)))
	case uint64(len(p.in)) > maxInput:
		p.abort(0, "the input is longer than 4 GB")
	}
	p.begin()
	end := p.start(o.Start, build, o.maxDepth())
	if end != fail && (o.Prefix || end == uint(len(p.in))) {
		return end, nil
	}
	*p = parser{in: p.in}
	p.begin()
	return 0, p.explain(o.Start)
}

func (o Options) maxDepth() int {
	switch {
	case o.MaxDepth > 0:
		return o.MaxDepth
	case wasm:
		return wasmMaxDepth
	}
	return DefaultMaxDepth
}

// begin prepares for a pass over the input.
func (p *parser) begin() {
	// {{if .Symbols}}
	p.startSymbols()
	// {{end}}
	// {{if .Memo}}
	p.recent = new([recentSize]memoEntry)
	// {{end}}
}

// abort ends the parse at a limit, by a panic that recover turns into its error.
func (p *parser) abort(pos uint, message string) {
	e := p.errorAt(pos, message)
	e.Limit = true
	panic(e)
}

func (p *parser) recover(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *Error:
		*err = cause
	default:
		panic(cause)
	}
}

// {{if needs "enter"}}

// enter starts a call that may nest deeply, given how many may still do so.
func (p *parser) enter(pos uint, depth int) {
	if depth <= 0 || wasm && depth%1024 == 0 {
		p.deepen(pos, depth)
	}
}

func (p *parser) deepen(pos uint, depth int) {
	if depth <= 0 {
		p.abort(pos, "the input is nested too deeply")
	}
	// Under WebAssembly, calls also nest on the host's small stack. Yielding empties that.
	runtime.Gosched()
}

// {{end}}

// {{if needs "peek"}}

// peek returns the byte at pos, or -1 at the end of the input.
func peek(in []byte, pos, end uint) int {
	if pos < end {
		return int(in[pos])
	}
	return -1
}

// {{end}}

// {{if needs "skipTo"}}

// skipTo returns the offset of the next stop, or the end of the input.
func (p *parser) skipTo(pos uint, stop byte) uint {
	if i := bytes.IndexByte(p.in[pos:], stop); i >= 0 {
		return pos + uint(i)
	}
	return uint(len(p.in))
}

// {{end}}

// {{include "stride.go"}}

// {{if needs "skipToEither"}}

// skipToEither is skipTo for two stops. It looks at eight bytes at a time.
func (p *parser) skipToEither(pos uint, a, b byte) uint {
	in, end := p.in, uint(len(p.in))
	for ; pos+8 <= end; pos += 8 {
		word := encbinary.LittleEndian.Uint64(in[pos : pos+8])
		x, y := word^laneOnes*uint64(a), word^laneOnes*uint64(b)
		if zeros := ((x-laneOnes)&^x | (y-laneOnes)&^y) & laneHighs; zeros != 0 {
			return pos + uint(mathbits.TrailingZeros64(zeros))/8
		}
	}
	for pos < end && in[pos] != a && in[pos] != b {
		pos++
	}
	return pos
}

// {{end}}

// {{if needs "caseless"}}

// caseless reports whether text, which is ASCII in lower case, stands at pos in any case.
func (p *parser) caseless(pos uint, text string) bool {
	in := p.in[pos:]
	if len(in) < len(text) {
		return false
	}
	for i, b := range in[:len(text)] {
		if 'A' <= b && b <= 'Z' {
			b += 'a' - 'A'
		}
		if b != text[i] {
			return false
		}
	}
	return true
}

// {{end}}

// {{if needs "skipChar"}}

// skipChar returns the offset after a well-formed character outside ASCII that is
// in a table, or fail. A table lists the code points at which its ranges start and
// stop, in blocks: the first in full, and the others as distances from the one before.
func (p *parser) skipChar(pos uint, table []rune) uint {
	const block = 16
	char, length := utf8.DecodeRune(p.in[pos:])
	if length < 2 {
		return fail
	}
	low, high := 0, (len(table)+block-1)/block
	for high-low > 1 {
		if middle := (low + high) / 2; table[middle*block] <= char {
			low = middle
		} else {
			high = middle
		}
	}
	passed := low * block
	for stop := min(passed+block, len(table)); passed < stop && table[passed] <= char; passed++ {
		char -= table[passed]
	}
	if passed%2 == 0 {
		return fail
	}
	return pos + uint(length)
}

// {{end}}

// {{include "error.go"}}

// {{include "explain.go"}}

// {{if .Tree}}
// {{include "node.go"}}
// {{include "tree.go"}}
// {{end}}

// {{if .Symbols}}
// {{include "symbols.go"}}
// {{end}}

// {{if .Memo}}
// {{include "memo.go"}}
// {{end}}
