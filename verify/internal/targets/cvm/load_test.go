package cvm_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
	"github.com/neztrans/neztrans/verify/internal/targets/descenttest"
)

// The header of a .nzb file ends in its checksum.
const sumAt, headerSize = 12, 12 + sha256.Size

// seeds are small grammars that use many instructions, each with an input that it accepts.
var seeds = []struct{ grammar, input string }{
	{descenttest.Everything, "12,nil,(ab3 )=b4 ?ab"},
	{`E = { $a(T) '+' } / T {$l '-' #Sub }*  T = '(' E ')' / { 'x' } #X $y({ 'y' })?`, "((xy-)--)-"},
	{`A = <scan [0-9]> <repeat {$ . }> ('a'?)* <scan 00000110 .>? ~{ &'z' }?`, "2xyaa1"},
	{`A = <block <symbol N> '=' <is N> <local N !<exists N>> <match N> <exists N 'ab'>> !'xy'  N = [a-z]+`, "ab=abab"},
	{`A = { $(A) 'or'i } / <name 'a word' { [α-ω\p{Lu}]+ }> '"' (!'"' .)* '"'`, `αÉ"a long text that spans words"oROr`},
}

type request struct {
	steps int
	file  []byte
	input string
}

type answer struct {
	steps   int
	outcome string
}

// probe builds testdata/probe.c, and returns a function that runs it.
func probe(t *testing.T, flags string) func(...request) []answer {
	t.Helper()
	dir := folder(t)
	descenttest.Shell(t, dir, "cc"+strict+flags+" -o probe probe.c nezvm.c")
	return func(requests ...request) (answers []answer) {
		var in, stderr bytes.Buffer
		for _, r := range requests {
			fmt.Fprintf(&in, "%d %d %d\n%s%s", r.steps, len(r.file), len(r.input), r.file, r.input)
		}
		cmd := exec.CommandContext(t.Context(), "./probe")
		cmd.Dir, cmd.Stdin, cmd.Stderr = dir, &in, &stderr
		out, err := cmd.Output()
		for line := range strings.Lines(string(out)) {
			count, outcome, _ := strings.Cut(strings.TrimSpace(line), " ")
			steps, _ := strconv.Atoi(count)
			answers = append(answers, answer{steps, outcome})
		}
		if err != nil || len(answers) != len(requests) {
			t.Fatalf("%d answers to %d requests: %v\n%.4000s", len(answers), len(requests), err, &stderr)
		}
		return answers
	}
}

func TestGrowthIsLinear(t *testing.T) {
	ask := probe(t, "")
	for _, g := range conformance.LoopGrowths() {
		file := bytecode(t, g.Grammar, nezir.Options{})
		g.Check(t, func(input string, limit int) int {
			a := ask(request{limit + 1, file, input})[0]
			if a.steps <= limit && !strings.HasPrefix(a.outcome, "matched") {
				t.Errorf("%s: %s", g.Name, a.outcome)
			}
			return a.steps
		})
	}
}

func seal(file []byte) []byte {
	sum := sha256.Sum256(slices.Concat(file[:sumAt], file[headerSize:]))
	copy(file[sumAt:], sum[:])
	return file
}

// mutate changes a file at an offset of at least from.
func mutate(random *rand.Rand, file []byte, from int) []byte {
	file = slices.Clone(file)
	at := from + random.IntN(len(file)-from)
	switch random.IntN(10) {
	case 0:
		return seal(slices.Delete(file, at, at+1))
	case 1: // a long number, which may be too large for its field or for any
		return seal(slices.Insert(file, at, bytes.Repeat([]byte{0x80 | byte(random.IntN(2))}, 1+random.IntN(10))...))
	case 2, 3, 4:
		file[at] += byte(2*random.IntN(2) - 1)
	default:
		file[at] = byte(random.IntN(56))
	}
	return seal(file)
}

// outcomeInGo is what the probe should answer.
func outcomeInGo(t *testing.T, r request, run bool) string {
	t.Helper()
	p, err := govm.Load("g.nzb", r.file)
	if err != nil {
		return err.Error()
	}
	if !run {
		return "limit"
	}
	root, _, err := p.Parse(t.Context(), []byte(r.input), govm.Config{})
	if e, rejected := errors.AsType[*govm.Error](err); rejected {
		return fmt.Sprint("rejected at ", e.Offset)
	} else if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("matched with %d children", root.Len())
}

// Both machines refuse the same files, for the same reasons, and agree on what the others do.
func TestDamageIsJudgedAsInGo(t *testing.T) {
	ask := probe(t, sanitized)
	random := rand.New(rand.NewPCG(1, 2))
	var requests []request
	for _, seed := range seeds {
		file := bytecode(t, seed.grammar, nezir.Options{})
		add := func(file []byte) { requests = append(requests, request{10_000, file, seed.input}) }
		add(file)
		// After the grammar come two empty lists, a flag and the instruction set.
		programs := bytes.Index(file, []byte(seed.grammar)) + len(seed.grammar) + 4
		for range testenv.Seeds(t, 1000, 20_000) {
			add(mutate(random, file, programs))
		}
		for i := range 2 * headerSize {
			flipped := slices.Clone(file)
			flipped[i] ^= 1
			add(flipped)
			add(file[:i+1])
			add(seal(slices.Clone(file[:len(file)-1-i]))) // also every length of the last block that is hashed
		}
		add(seal(append(slices.Clone(file), 0)))
	}
	// The C loader finds sooner that a list cannot be whole.
	undecodable := regexp.MustCompile(`a number is missing or too large|a text (or list )?runs past the end|it holds the wrong number of programs|it goes on after its end|` +
		`a jump table has the wrong size|it has too many jump tables`)
	kinds := map[string]int{}
	for i, got := range ask(requests...) {
		want := outcomeInGo(t, requests[i], got.outcome != "limit")
		if undecodable.ReplaceAllString(got.outcome, "") != undecodable.ReplaceAllString(want, "") {
			t.Fatalf("case %d: got %q, want %q", i, got.outcome, want)
		}
		kinds[regexp.MustCompile(`\d+`).ReplaceAllString(want, "N")]++
	}
	for _, kind := range []string{"matched", "rejected", "checksum", "missing", "wrong size", "incomplete", "leaves the code", "N is not valid", "loops", "misuses", "different start"} {
		if !strings.Contains(fmt.Sprint(kinds), kind) {
			t.Errorf("no outcome has %q: %v", kind, kinds)
		}
	}
	t.Log(kinds)
}

// TestFuzz is a short run. With -artifacts, it leaves the fuzzer and its corpus for a long one.
func TestFuzz(t *testing.T) {
	t.Parallel()
	hosttest.Find(t, target, "cvm")
	dir := t.ArtifactDir()
	fill(t, dir)
	runtime := descenttest.Shell(t, dir, `ls "$(clang --print-runtime-dir)" || true`)
	if !strings.Contains(runtime, "libclang_rt.fuzzer") {
		testenv.Missing(t, "there is no clang with libFuzzer: apt-get install clang libclang-rt-dev")
	}
	descenttest.Shell(t, dir, "mkdir corpus; clang -g -O1 -fsanitize=fuzzer"+sanitized+"-fsanitize-coverage-ignorelist=fuzz.ignore -o fuzz fuzz.c")
	for i, seed := range seeds {
		body := bytecode(t, seed.grammar, nezir.Options{})[headerSize:]
		writeFile(t, dir, fmt.Sprint("corpus/seed", i), slices.Concat([]byte{byte(len(seed.input))}, []byte(seed.input), body))
	}
	out := descenttest.Shell(t, dir, "./fuzz -seed=1 -runs=5000 -verbosity=0 -print_coverage=1 corpus")
	if !regexp.MustCompile(`(?m)^COVERED_FUNC: .* walk `).MatchString(out) {
		t.Errorf("no case was parsed into a tree:\n%.4000s", out)
	}
}
