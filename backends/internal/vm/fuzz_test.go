package vm

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

var loadSeeds = []struct {
	grammar string
	options nezir.Options
	input   string
}{
	{storedGrammar, storedOptions, "ab!ab,12"},
	{retrying, nezir.Options{}, "(a=a)-b"},
	{`A = <scan [0-9]> <repeat {$ . }> ('a'?)*`, nezir.Options{}, "2xya"},
}

// FuzzLoad gives the loader bodies under a valid checksum, which is all that
// keeps ordinary damage from it, and runs whatever it accepts.
func FuzzLoad(f *testing.F) {
	for _, seed := range loadSeeds {
		f.Add(encode(f, seed.grammar, seed.options)[headerSize:], []byte(seed.input))
	}
	f.Fuzz(func(t *testing.T, body, input []byte) {
		loadAndRun(t, body, input)
	})
}

// Each file that differs from a good one in one operand or opcode is either
// refused or runs without an internal error.
func TestChangedCodeIsRefusedOrSafe(t *testing.T) {
	for _, seed := range loadSeeds {
		p := parserOf(t, seed.grammar, seed.options)
		programs, err := p.storedPrograms()
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range 1000 {
			code := programs[random.IntN(len(programs))].code
			in := &code[random.IntN(len(code))]
			original := *in
			switch random.IntN(6) {
			case 0:
				in.Op = opcode(random.IntN(int(numOpcodes)))
			case 1:
				in.Next = random.Int32N(int32(len(code)))
			case 2:
				in.Alt = random.Int32N(int32(len(code)))
			case 3:
				in.X = random.Int32N(16)
			case 4:
				in.Y = random.Int32N(4)
			case 5:
				in.B ^= 1
			}
			data, err := p.Encode()
			if err != nil {
				t.Fatal(err)
			}
			loadAndRun(t, data[headerSize:], []byte(seed.input))
			*in = original
		}
	}
}

func loadAndRun(t *testing.T, body, input []byte) {
	t.Helper()
	p, err := Load("fuzz.nzb", seal(append(make([]byte, headerSize), body...)))
	if err != nil {
		return
	}
	if _, err := p.Listing(); err != nil {
		return
	}
	runs := []struct {
		input         []byte
		prefix, trees bool
	}{
		{input, true, false},
		{input, true, true},
		{append(slices.Clip(input), 0xFF), false, false}, // a rejection runs the program that explains
	}
	for _, run := range runs {
		// Valid code may run for ever.
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		r, err := p.Run(ctx, run.input, Config{Tree: run.trees, Prefix: run.prefix, MaxDepth: 1000})
		cancel()
		if errors.Is(err, errInternal) {
			t.Fatal(err)
		}
		if err != nil || r.Failure != nil {
			continue
		}
		if r.Consumed > len(run.input) {
			t.Errorf("consumed %d of %d bytes", r.Consumed, len(run.input))
		}
		if run.trees {
			_ = tree.JSON.Write(io.Discard, r.Root)
		}
	}
}
