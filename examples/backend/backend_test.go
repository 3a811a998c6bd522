package main

import (
	"testing"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/backendtest"
	"github.com/neztrans/neztrans/verify/host"
)

func TestBackend(t *testing.T) {
	backendtest.Run(t, tinyJS{},
		nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpBlock, nezir.OpLocal, nezir.OpScan, nezir.OpRepeat)
}

func TestAgreesWithTheVM(t *testing.T) {
	g, err := nezir.Load("sum.nez", []byte(`
		Sum  = Term {$left '+' $right(Term) #Add }*
		Term = { [0-9]+ #Int } / '(' Sum ')'`))
	if err != nil {
		t.Fatal(err)
	}
	report, err := verify.Check{Grammar: g, Toolchains: host.Toolchains(tinyJS{}), Generate: 200}.Run(t.Context())
	if err != nil || !report.OK() {
		t.Fatal(err, report)
	}
}
