package vm

import (
	"context"
	"io"
	"testing"
	"time"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// FuzzLoad gives the loader bodies under a valid checksum, which is all that
// keeps ordinary damage from it, and runs whatever it accepts.
func FuzzLoad(f *testing.F) {
	f.Add(encode(f, storedGrammar, storedOptions)[headerSize:], []byte("ab!ab,12"))
	f.Add(encode(f, retrying, nezir.Options{})[headerSize:], []byte("(a=a)-b"))
	f.Add(encode(f, `A = <scan [0-9]> <repeat {$ . }> ('a'?)*`, nezir.Options{})[headerSize:], []byte("2xya"))
	f.Fuzz(func(t *testing.T, body, input []byte) {
		p, err := Load("fuzz.nzb", seal(append(make([]byte, headerSize), body...)))
		if err != nil {
			return
		}
		if _, err := p.Listing(); err != nil {
			return
		}
		for _, trees := range []bool{false, true} {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			r, err := p.Run(ctx, input, Config{Tree: trees, Prefix: true, MaxDepth: 1000})
			cancel()
			if err != nil || r.Failure != nil {
				continue
			}
			if r.Consumed > len(input) {
				t.Errorf("consumed %d of %d bytes", r.Consumed, len(input))
			}
			if trees {
				_ = tree.JSON.Write(io.Discard, r.Root)
			}
		}
	})
}
