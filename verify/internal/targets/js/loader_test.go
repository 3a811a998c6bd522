package js_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/backends/jsvm"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

func emitted(t *testing.T, b backends.Backend, p *nezir.Program) []backends.File {
	t.Helper()
	files, err := b.Emit(p, backends.Options{Driver: true})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestOnlyTheBytecodeVaries(t *testing.T) {
	files, others := emitted(t, jsvm.Backend{}, calc(t)), emitted(t, jsvm.Backend{}, apiPrograms(t)[1])
	if !reflect.DeepEqual(files[0], emitted(t, govm.Backend{}, calc(t))[0]) {
		t.Error("the bytecode is not that of govm")
	}
	if !reflect.DeepEqual(files[1:], others[1:]) {
		t.Error("the machine depends on the grammar")
	}
}

// A mutant is a file with Cut bytes at At replaced by Insert, and a valid checksum.
type mutant struct {
	At, Cut int
	Insert  []byte
	Refused bool // by the Go machine
}

const sumAt, headerSize = 12, 12 + sha256.Size

func (m mutant) of(data []byte) []byte {
	data = slices.Concat(data[:m.At], m.Insert, data[min(m.At+m.Cut, len(data)):])
	sum := sha256.Sum256(slices.Concat(data[:sumAt], data[headerSize:]))
	copy(data[sumAt:], sum[:])
	return data
}

func TestLoaderRefusesWhatGoDoes(t *testing.T) {
	t.Parallel()
	for _, seed := range []struct{ grammar, input string }{
		{descenttest.Everything, "ab1 (c )=?ab,nil,7"},
		{`A = <scan [0-9]> <repeat {$ . }> ('a'?)* <name 'b' 'b'i [α-ω]>`, "2xyaBα"},
	} {
		p := hosttest.Lower(t, "g.nez", seed.grammar, nezir.Options{})
		data := emitted(t, jsvm.Backend{}, p)[0].Data
		// After the grammar come two empty lists, a flag and the instruction set, and then the programs.
		code := bytes.Index(data, []byte(seed.grammar)) + len(seed.grammar) + 4
		random := rand.New(rand.NewPCG(1, 2))
		mutants := make([]mutant, 60*len(testenv.Seeds(t, 15, 300)))
		for i := range mutants {
			m := mutant{At: code + random.IntN(len(data)-code), Cut: 1, Insert: []byte{byte(random.IntN(56))}}
			switch random.IntN(12) {
			case 0:
				m.Cut, m.Insert = random.IntN(3), []byte{}
			case 1: // a long number
				m.Insert = append(bytes.Repeat([]byte{byte(0x80 + 0x7f*random.IntN(2))}, random.IntN(11)), byte(random.IntN(16)))
			}
			_, err := govm.Load("g.nzb", m.of(data))
			m.Refused = err != nil
			mutants[i] = m
		}
		text, err := json.Marshal(map[string]any{"input": seed.input, "mutants": mutants})
		if err != nil {
			t.Fatal(err)
		}
		dir := project(t, []backends.Backend{jsvm.Backend{}}, p)
		write(t, dir, "mutants.json", string(text))
		expect(t, dir, "node mutants.mjs", "ok")
	}
}

func TestOldBytecodeIsRefusedWithItsRemedy(t *testing.T) {
	t.Parallel()
	dir := project(t, nil)
	descenttest.Write(t, dir, jsvm.Backend{}, calc(t), backends.Options{Driver: true})
	old := testenv.ReadFile(t, testenv.Path(t, filepath.FromSlash("testdata/releases/1e1e1f0/bytecode/calc.nzb")))
	for name, word := range map[string]string{"old.nzb": "old.nzb", "Al's old.nzb": `'Al'\''s old.nzb'`} {
		write(t, dir, name, old)
		if got := descenttest.Shell(t, dir, "! node nezvm_main.mjs "+word+" api.nez"); !strings.HasSuffix(got, ": neztrans translate -t jsvm -d new "+word+"\n") {
			t.Errorf("got %q", got)
		}
	}
}
