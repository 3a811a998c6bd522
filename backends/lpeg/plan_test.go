package lpeg

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
)

func TestRuleTooLargeIsRefused(t *testing.T) {
	g, err := nezir.Load("g.nez", []byte("A = 'a' B\nB = "+strings.Repeat("[a-z] ", 100)+"B?"))
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, err = emitWithin(limits{rules: 10, values: 50}, p, backends.Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "g.nez:2:1: error: rule B needs more than") {
		t.Errorf("got %v", err)
	}
}
