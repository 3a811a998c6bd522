package govm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
)

func TestAnEmptyParserGivesErrors(t *testing.T) {
	for _, p := range []*govm.Parser{nil, {}} {
		_, _, parseErr := p.Parse(t.Context(), nil, govm.Config{})
		_, matchErr := p.Match(t.Context(), nil, govm.Config{})
		_, grammarErr := p.Grammar()
		for _, err := range []error{parseErr, matchErr, grammarErr} {
			if !strings.Contains(fmt.Sprint(err), "the parser is empty") {
				t.Errorf("%v: got %v", p, err)
			}
		}
		if o := p.Options(); len(o.Starts) != 0 {
			t.Errorf("%v has the options %v", p, o)
		}
	}
}

func TestAnEmptyGrammarIsRefused(t *testing.T) {
	for _, g := range []*nezir.Grammar{nil, {}} {
		if p, err := govm.Compile(g, nezir.Options{}); p != nil || err == nil {
			t.Errorf("got %v, %v", p, err)
		}
	}
}
