package descenttest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

var illFormed = []string{
	"\x80", "\xc1\xbf", "\xc2", "\xc2\xc0", "\xe0\x9f\xbf", "\xe1\x80", "\xed\xa0\x80", "\xed\xbf\xbf",
	"\xf0\x8f\xbf\xbf", "\xf1\x80\x80", "\xf4\x90\x80\x80", "\xff",
}

// runs holds a loop for each kind of stride, characters that it takes, and what stops it.
var runs = []struct {
	loop, chars string
	stops       []string
}{
	{`[ \t\n]*`, "\n                   \t \n", []string{"!", "\x1f", "\xa0"}},
	{`[0-9]*`, "0918", []string{"/", ":", "\x00", "\xb0", "\xb9", "\xba", "\xff"}},
	{`(![\n\r\xe2] .)*`, "abcdefghij\x0e\x7f\téé\x00", []string{"\n", "\r", "\xe2"}},
	{`(![<&\x00] .)*`, "=;'%\x01\x7fabcdefghijklé", []string{"<", "&", "\x00"}},
	{`(^["\\\x00-\x1f] / '\\n')*`, " !#[]\x7fabcdefghijkl", []string{`"`, `\`, "\x1f", "\x00", "\x80", "\xa2"}},
	{`^["]*`, "\u0080\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffffa", append(illFormed, `"`)},
}

// CheckRuns checks loops that take blocks of bytes, on runs of each length up to more
// than two blocks, which end at the end of the input, near it and far from it.
func CheckRuns(t *testing.T, h host.Host) {
	t.Helper()
	var grammar string
	var starts []string
	var inputs []host.Input
	var want []int
	for i, r := range runs {
		start := fmt.Sprint("Run", i)
		grammar, starts = grammar+start+" = "+r.loop+"\n", append(starts, start)
		ends := []string{""}
		for _, stop := range r.stops {
			ends = append(ends, stop, stop+strings.Repeat(r.chars[:1], 17))
		}
		chars := []rune(strings.Repeat(r.chars, 9))
		for length := range 35 {
			run := string(chars[:length])
			for _, end := range ends {
				inputs = append(inputs, host.Input{Name: fmt.Sprintf("%s on %q", r.loop, run+end), Start: start, Data: []byte(run + end)})
				want = append(want, len(run))
			}
		}
	}
	d := hosttest.Build(t, h, "runs.nez", grammar, nezir.Options{Starts: starts})
	for i, got := range hosttest.Run(t, d, true, inputs...) {
		if got.Failure != nil || got.Consumed != want[i] {
			t.Errorf("%s: got %d bytes (%s), want %d", inputs[i].Name, got.Consumed, hosttest.Summary(got), want[i])
		}
	}
}
