package cli

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
)

// An input can pass, and then be too much for the run that measures it.
func TestCoverageSaysWhenItIsIncomplete(t *testing.T) {
	g, err := nezir.Load("g.nez", []byte("A = '(' A ')' / 'x'"))
	if err != nil {
		t.Fatal(err)
	}
	meter, err := verify.NewCoverage(g, nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	nested := func(n int) []byte { return []byte(strings.Repeat("(", n) + "x" + strings.Repeat(")", n)) }
	if err := errors.Join(
		measure(t.Context(), meter, nested(4_000_000), 0),
		measure(t.Context(), meter, nested(100_000), time.Nanosecond),
		measure(t.Context(), meter, []byte("rejected"), 0),
	); err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	if err := examples.ReportCoverage(&report, g, meter, "inputs"); err != nil {
		t.Fatal(err)
	}
	if want := "incomplete: measuring met a limit or a time-out on 2 of the inputs"; !strings.Contains(report.String(), want) {
		t.Errorf("got %s, want %q", &report, want)
	}

	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	if err := measure(interrupted, meter, nested(100_000), time.Hour); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after an interruption", err)
	}
}
