package nezir_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

// FuzzGrammar checks that any text is either refused with a position, or can
// be checked, formatted and lowered to a grammar that loads again, and that
// the fixes of its diagnostics are sound.
func FuzzGrammar(f *testing.F) {
	for _, text := range seedGrammars(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkFixes(t, text)
		var ds nezir.Diagnostics
		if _, err := nezir.Format("g.nez", []byte(text)); err == nil {
			checkFormat(t, text)
		} else if !errors.As(err, &ds) && !strings.Contains(text, "\r") {
			t.Fatal(err)
		}
		g, err := nezir.Load("g.nez", []byte(text))
		var p *nezir.Program
		if err == nil {
			_ = g.Warnings()
			p, err = g.Lower(nezir.Options{})
		}
		if err != nil {
			if !errors.As(err, &ds) || ds[0].Line < 1 {
				t.Fatalf("refused without a position: %v", err)
			}
		} else if lowered := p.String(); len(lowered) < 10_000 {
			loadText(t, lowered)
		}
	})
}
