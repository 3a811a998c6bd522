package examples

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

func TestLargeTreeIsCutShort(t *testing.T) {
	g, err := nezir.Load("g.nez", []byte("A = {'a'} {$ 'a' }*\nexample !A "+strings.Repeat("a", 20_000)))
	if err != nil {
		t.Fatal(err)
	}
	outcomes, err := Run(t.Context(), g, host.Config{}, func(starts []string) (host.Parser, error) {
		p, err := govm.Compile(g, nezir.Options{Starts: starts})
		return host.VM{Parser: p, Tree: true}, err
	})
	if err != nil {
		t.Fatal(err)
	}
	if detail := outcomes[0].Detail; len(detail) > 2*maxTreeText || !strings.HasSuffix(detail, "#[\n...\n") {
		t.Errorf("got %d bytes that end in %q", len(detail), detail[max(0, len(detail)-20):])
	}
}
