// Package descenttest holds what the tests of the go and c backends share.
package descenttest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// Everything is a grammar that needs each part of a runtime.
const Everything = `
List   = { $first(Item) (',' $(Item))* #List }
Item   = { Names '!' #Bang } / { '' Names '?' <isa Name> #Query } / Number / { 'nil' ` + "`0`" + ` #Number }
Names  = (<symbol Name> $(Number)? ' ' / '(' Names ')' '=' / '(' Names ')' '~'?)*
Name   = [a-m]+
Number = { [0-9]+ #Number }
`

// Write translates a program into a folder, which it makes.
func Write(t *testing.T, dir string, b backends.Backend, p *nezir.Program, o backends.Options) []backends.File {
	t.Helper()
	files, err := b.Emit(p, o)
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	for i := 0; err == nil && i < len(files); i++ {
		err = os.WriteFile(filepath.Join(dir, files[i].Name), files[i].Data, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// Copy copies the files of one folder into another.
func Copy(t *testing.T, to, from string) {
	t.Helper()
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
}

// Shell runs a command line that has to succeed, and returns all that it printed.
func Shell(t *testing.T, dir, line string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", line)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%.4000s", line, err, out)
	}
	return string(out)
}

// BuildCommand returns the first line of a file's comment that starts with program.
func BuildCommand(t *testing.T, f backends.File, program string) string {
	t.Helper()
	m := regexp.MustCompile(`(?m)^[/\s]+(` + program + ` .*)$`).FindSubmatch(f.Data)
	if m == nil {
		t.Fatalf("%s does not say how to build it", f.Name)
	}
	return string(m[1])
}

// Varied returns programs that need different parts of a runtime, and ones
// whose names and comments mean something to a compiler.
func Varied(t *testing.T, quick int) []*nezir.Program {
	t.Helper()
	const awkward = "// +build ignore\n// go:build ignore\n// a */ b /* c ??/\n// \\\n// {{.Tree}} nez_x\n\n" +
		"// +build x\n\"*/\\n??/\" = { 'a??/' #a } / { 'b' #A } / { $a({ 'c' }) $A(\"fail\") }\n\"fail\" = '\\xff\\x00' #$"
	const additions = `A = { $(A) 'or'i } / { $(A) <char>? } / B  B = { $(B) ![\p{L}a-f] ^[é] } / { [\p{Lu}\xc3] }`
	var programs []*nezir.Program
	for _, text := range []string{Everything, awkward, additions, "A = ''", "A = []", "A = 'a' A"} {
		for _, noTree := range []bool{false, true} {
			programs = append(programs, hosttest.Lower(t, "odd\n*/.nez", text, nezir.Options{NoTree: noTree}))
		}
	}
	for _, seed := range testenv.Seeds(t, quick, 200) {
		g := randgram.New(seed, 1)
		o := nezir.Options{Starts: []string{g.Start}, NoTree: seed%3 == 0}
		programs = append(programs, hosttest.Lower(t, fmt.Sprint(seed, ".nez"), string(randgram.Text(g)), o))
	}
	return programs
}
