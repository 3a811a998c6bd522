package verify_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/neztrans/neztrans/backends/golang"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

func ExampleCheck() {
	g, err := nezir.Load("sum.nez", []byte(`
Sum    = Number {$left '+' $right(Number) #Add }*
Number = { [0-9]+ #Int }

example Sum 1+2
`))
	if err != nil {
		log.Fatal(err)
	}
	check := verify.Check{
		Grammar:    g,
		Toolchains: host.Toolchains(golang.Backend{}),
		Inputs:     []host.Input{{Name: "unfinished", Data: []byte("1+")}},
		Generate:   30,
	}
	report, err := check.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
	// Output:
	// target   examples   files   generated   near misses   result
	// go       1/1        1/1     20/20       10/10         ok
	//
	// the inputs exercised 2 of 2 rules (100%)
	// ok: 1 target agreed with the VM on 32 cases
}

func ExampleNewGenerator() {
	g, err := nezir.Load("answer.nez", []byte("Answer = 'yes' / 'no' / 'maybe'"))
	if err != nil {
		log.Fatal(err)
	}
	generator, err := verify.NewGenerator(g, nezir.Options{}, verify.GeneratorConfig{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	inputs, err := generator.Valid(context.Background(), 10)
	if err != nil {
		log.Fatal(err)
	}
	slices.SortFunc(inputs, slices.Compare)
	fmt.Printf("%q\n%s\n", inputs, generator.Coverage())
	// Output:
	// ["maybe" "no" "yes"]
	// 1 of 1 rules (100%) and 3 of 3 alternatives (100%)
}
