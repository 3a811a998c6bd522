package govm_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strconv"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
)

const sums = `
Sum = Int {$left ('+' #Add / '-' #Sub) $right(Int) }*
Int = { [0-9]+ #Int }
`

func compile() *govm.Parser {
	grammar, err := nezir.Load("sums.nez", []byte(sums))
	if err != nil {
		log.Fatal(err)
	}
	parser, err := govm.Compile(grammar, nezir.Options{Starts: []string{"Sum", "Int"}})
	if err != nil {
		log.Fatal(err)
	}
	return parser
}

func evaluate(n govm.Node) int {
	left, _ := n.Get("left")
	right, _ := n.Get("right")
	switch n.Tag() {
	case "Add":
		return evaluate(left) + evaluate(right)
	case "Sub":
		return evaluate(left) - evaluate(right)
	}
	value, _ := strconv.Atoi(string(n.Text()))
	return value
}

func Example() {
	root, _, err := compile().Parse(context.Background(), []byte("8-2+1"), govm.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(root)
	fmt.Println(evaluate(root))
	// Output:
	// [#Add $left=[#Sub $left=[#Int '8'] $right=[#Int '2']] $right=[#Int '1']]
	// 7
}

func ExampleNode_Children() {
	root, _, err := compile().Parse(context.Background(), []byte("10+200"), govm.Config{})
	if err != nil {
		log.Fatal(err)
	}
	for child := range root.Children() {
		start, end := child.Span()
		fmt.Printf("%s %s %s %d-%d\n", child.Label(), child.Tag(), child.Text(), start, end)
	}
	// Output:
	// left Int 10 0-2
	// right Int 200 3-6
}

func ExampleParser_Match() {
	parser := compile()
	fmt.Println(parser.Match(context.Background(), []byte("12+3"), govm.Config{Start: "Int", Prefix: true}))

	_, err := parser.Match(context.Background(), []byte("12+x"), govm.Config{})
	if rejection, ok := errors.AsType[*govm.Error](err); ok {
		fmt.Println(rejection.Offset, rejection)
	}
	// Output:
	// 2 <nil>
	// 3 1:4: unexpected 'x'; expected [0-9]
}

func ExampleLoad() {
	grammar, err := nezir.Load("sums.nez", []byte(sums))
	if err != nil {
		log.Fatal(err)
	}
	program, err := grammar.Lower(nezir.Options{})
	if err != nil {
		log.Fatal(err)
	}
	files, err := govm.Backend{}.Emit(program, backends.Options{})
	if err != nil {
		log.Fatal(err)
	}

	parser, err := govm.Load(files[0].Name, files[0].Data)
	if err != nil {
		log.Fatal(err)
	}
	root, _, err := parser.Parse(context.Background(), []byte("42"), govm.Config{})
	fmt.Println(files[0].Name, root, err)
	// Output: sums.nzb [#Int '42'] <nil>
}

func ExampleNode_Walk() {
	grammar, _ := nezir.Load("sum.nez", []byte(`Sum = { $left(Sum) '+\n' $right(Int) #Add } / Int  Int = { [0-9]+ #Int }`))
	parser, _ := govm.Compile(grammar, nezir.Options{})
	input := []byte("1+\n22+\n3")
	root, _, _ := parser.Parse(context.Background(), input, govm.Config{})
	fmt.Println(root.Field("left").Field("right"), root.Field("none").Field("left").IsZero())

	lines := govm.NewLineIndex(input)
	root.Walk(func(n govm.Node) bool { return n.Label() != "left" }, func(n govm.Node) {
		_, end := n.Span()
		line, column := lines.Position(end)
		fmt.Printf("%s ends at %d:%d\n", n.Tag(), line, column)
	})
	// Output:
	// [#Int '22'] true
	// Add ends at 2:3
	// Int ends at 3:2
	// Add ends at 3:2
}
