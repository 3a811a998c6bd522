package vm

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

const storedGrammar = `
List = { ($item(Word) ','?)* #List }
Word = { <if Loud> <symbol Name> '!' <is Name> #Echo } / { [0-9]+ ` + "`number`" + ` #Int }
Name = [a-z]+
`

var storedOptions = nezir.Options{Starts: []string{"List", "Word"}, On: []string{"Loud"}}

func encode(t testing.TB, grammar string, o nezir.Options) []byte {
	t.Helper()
	data, err := parserOf(t, grammar, o).Encode()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkStored loads a file made from storedGrammar and uses all that it holds.
func checkStored(t *testing.T, data []byte) {
	t.Helper()
	p, err := Load("list.nzb", data)
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	if err := tree.Line.Write(&b, run(t, p, "ab!ab,12", Config{Tree: true}).Root); err != nil {
		t.Fatal(err)
	}
	if want := "[#List $item=[#Echo 'ab!ab'] $item=[#Int 'number']]\n"; b.String() != want {
		t.Errorf("got %s", b.String())
	}
	if f := run(t, p, "ab!ac", Config{Start: "Word"}).Failure; f == nil || f.Message != "unexpected 'ac'; expected 'ab'" {
		t.Errorf("failure %v", f)
	}
}

// testdata holds a file of each format version, as its release wrote it. Never
// write one of them again.
func TestFilesOfEveryVersionLoad(t *testing.T) {
	files, _ := filepath.Glob("testdata/version*.nzb")
	if len(files) != formatVersion {
		t.Fatalf("found %v", files)
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		checkStored(t, data)
	}
}

func TestEncodingIsDeterministicAndComplete(t *testing.T) {
	data := encode(t, storedGrammar, storedOptions)
	if !bytes.Equal(data, encode(t, storedGrammar, storedOptions)) {
		t.Error("two encodings differ")
	}
	checkStored(t, data)

	o := storedOptions
	o.NoTree = true
	checkStored(t, encode(t, storedGrammar, o))
}

func TestOtherInstructionsAreCompiledAgain(t *testing.T) {
	c := &codec{data: make([]byte, headerSize)}
	(&stored{"list.nez", storedGrammar, storedOptions, instructionSet + 1, nil}).transfer(c)
	checkStored(t, seal(append(c.data, "code that means nothing here"...)))
}

func TestDamageIsRefused(t *testing.T) {
	data := encode(t, storedGrammar, storedOptions)
	for i := range data {
		flipped := bytes.Clone(data)
		flipped[i] ^= 0x10
		for _, damaged := range [][]byte{flipped, data[:i]} {
			if _, err := Load("list.nzb", damaged); err == nil || !strings.HasPrefix(err.Error(), "list.nzb: ") || !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("damage at %d: %v", i, err)
			}
		}
	}
}

func TestNewerFormatIsRefused(t *testing.T) {
	data := encode(t, storedGrammar, storedOptions)
	binary.LittleEndian.PutUint32(data[len(magic):], formatVersion+1)
	copy(data[sumAt:], checksum(data))
	if _, err := Load("list.nzb", data); err == nil || !strings.Contains(err.Error(), "upgrade neztrans") {
		t.Errorf("got %v", err)
	}
}

// programOf returns a program that starts at the first of the instructions, which is number 1.
func programOf(code ...instr) *program {
	return &program{
		code: append([]instr{{}}, code...), starts: []entry{{"A", 1}}, names: []string{""},
		tables: []table{{}}, memos: 1,
	}
}

// loadPrograms loads a file with a program that matches, and perhaps one that builds trees.
func loadPrograms(programs ...*program) (*Parser, error) {
	explainer := programOf(instr{Op: opClose})
	explainer.items = []string{""}
	c := &codec{data: make([]byte, headerSize)}
	(&stored{"a.nez", "A = 'a'", nezir.Options{NoTree: len(programs) == 1}, instructionSet, append([]*program{explainer}, programs...)}).transfer(c)
	return Load("a.nzb", seal(c.data))
}

func TestInvalidCodeIsRefused(t *testing.T) {
	for _, c := range []struct {
		want string
		code []instr
	}{
		{"instruction 1 is not valid", []instr{{Op: opSet, X: 5}}},
		{"instruction 1 is not valid", []instr{{Op: opMarks}}},
		{"instruction 1 is not valid", []instr{{Op: opTag}}},   // in the program that builds no tree
		{"instruction 1 is not valid", []instr{{Op: opClose}}}, // nor explains
		{"the code loops without consuming", []instr{{Op: opByte, Alt: 1}}},
		{"instruction 1 misuses the stack", []instr{{Op: opReturn}}},
		{"instruction 1 misuses the stack", []instr{{Op: opCommit}}},
		{"instruction 1 misuses the stack", []instr{{Op: opMark, Next: 1}}},
		{"instruction 2 misuses the stack", []instr{{Op: opMark, Next: 2}, {Op: opEnd}}},
		{"instruction 2 misuses the stack", []instr{{Op: opMark, Next: 2}, {Op: opCountDown}}},
		{"instruction 2 misuses the stack", []instr{{Op: opCount, Next: 2}, {Op: opRewind}}},
		{"instruction 2 misuses the stack", []instr{{Op: opChoice, Next: 2}, {Op: opStore}}},
		{"instruction 3 misuses the stack", []instr{{Op: opMark, Next: 2}, {Op: opCall, Alt: 3}, {Op: opRewind}}},
		{"instruction 3 misuses the stack", []instr{{Op: opCall, Alt: 2}, {Op: opMark, Next: 3}, {Op: opReturn}}},
	} {
		if _, err := loadPrograms(programOf(c.code...)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %s", c.code, err, c.want)
		}
	}
}

func TestJumpTablesAreChecked(t *testing.T) {
	for _, c := range []struct {
		want  string
		jumps []jumpTable
	}{
		{"<nil>", []jumpTable{{{257, 2}}}},
		{"<nil>", []jumpTable{{{256, 0}, {1, 2}}}},
		{"the wrong size", []jumpTable{{}}},
		{"the wrong size", []jumpTable{{{256, 2}}}},
		{"the wrong size", []jumpTable{{{256, 0}, {2, 2}}}},
		{"the wrong size", []jumpTable{{{257, 2}, {0, 2}}}},
		{"the wrong size", []jumpTable{{{1<<16 - 1, 0}, {258, 2}}}},
		{"a jump leaves the code", []jumpTable{{{256, 2}, {1, 3}}}},
		{"loops without consuming", []jumpTable{{{256, 2}, {1, 1}}}},
		{"too many jump tables", slices.Repeat([]jumpTable{{{257, 2}}}, maxJumpTables+1)},
	} {
		program := programOf(instr{Op: opSwitch}, instr{Op: opEnd})
		program.jumps = c.jumps
		p, err := loadPrograms(program)
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%v: got %v, want %s", c.jumps[0], err, c.want)
		} else if err == nil && run(t, p, "", Config{}).Failure != nil {
			t.Errorf("%v: the end of the input does not lead to instruction 2", c.jumps[0])
		}
	}
}

func TestABugIsToldApartFromABadFile(t *testing.T) {
	p, err := loadPrograms(programOf(instr{Op: opEnd}), programOf(instr{Op: opLabel}))
	if err != nil {
		t.Fatal(err)
	}
	_, err = p.Run(t.Context(), nil, Config{Tree: true})
	if errors.Is(err, errInternal) || !strings.HasPrefix(fmt.Sprint(err), "the bytecode is not valid") {
		t.Errorf("a bad file: %v", err)
	}
	if _, err = p.Run(t.Context(), []byte("rejected"), Config{}); !strings.HasPrefix(fmt.Sprint(err), "the bytecode is not valid") {
		t.Errorf("a bad explainer: %v", err)
	}
	for _, op := range []opcode{opLabel, opReturn} {
		miscompiled := &engine{program: programOf(instr{Op: op})}
		miscompiled.link()
		if _, err := miscompiled.run(t.Context(), nil, Config{}); !errors.Is(err, errInternal) {
			t.Errorf("a bug: %v", err)
		}
	}
}

func TestListing(t *testing.T) {
	listing, err := parserOf(t, `A = '(' A ')' / 'ab' [0-9]*`, nezir.Options{NoTree: true}).Listing()
	const want = `
start A:
     1  call       3
     2  end
A:
     3  switch     [(] 7, [a] 4, else 0
     4  word       'ab'
     5  span       [0-9]
     6  return
     7  byte       '('
     8  call       3
     9  byte       ')' goto 6
`
	if err != nil || !strings.HasSuffix(listing, want) {
		t.Errorf("%v\n%s", err, listing)
	}
}
