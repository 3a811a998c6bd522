package examples

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// digestLength is how many digits an example gets, unless it had more.
const digestLength = 8

// NewDigests returns the digests that example declarations lack or have wrong,
// by their offsets. A declaration gets none if it is negated, if one of its
// rules does not match, or if its rules build different trees; the first
// outcomes of the last kind are returned as ambiguous.
func NewDigests(outcomes []Outcome) (digests map[int]string, ambiguous []Outcome) {
	digests = map[int]string{}
	for len(outcomes) > 0 {
		first := outcomes[0]
		matched, alike := !first.Negated, true
		for ; len(outcomes) > 0 && outcomes[0].Offset == first.Offset; outcomes = outcomes[1:] {
			matched = matched && outcomes[0].Digest != ""
			alike = alike && outcomes[0].Digest == first.Digest
		}
		switch old := first.Example.Digest; {
		case !matched:
		case !alike:
			ambiguous = append(ambiguous, first)
		case old == "" || !strings.HasPrefix(first.Digest, old):
			digests[first.Offset] = first.Digest[:min(max(digestLength, len(old)), len(first.Digest))]
		}
	}
	return digests, ambiguous
}

// ReportUpdate prints which declarations were ambiguous, and how many digests were written.
func ReportUpdate(w io.Writer, g *nezir.Grammar, written int, ambiguous []Outcome) error {
	out := bufio.NewWriter(w)
	file := source.Printable(g.File)
	for _, o := range ambiguous {
		at := g.Position(o.Offset)
		_, _ = fmt.Fprintf(out, "%s: note: no digest fits, since these rules build different trees; give each its own example\n",
			source.Printable(at.String()))
	}
	noun := "digests"
	if written == 1 {
		noun = "digest"
	}
	_, _ = fmt.Fprintf(out, "%s: %d %s written\n", file, written, noun)
	return out.Flush()
}
