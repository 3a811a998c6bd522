// Harness times a generated parser, the VM or a peer on a file, and prints the
// best seconds per parse and the number of nodes. With 0 seconds it times only
// the process's first parse. The VM's bytecode is in the current folder, and
// loading it is not timed.
//
//	harness PARSER FILE SECONDS
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/bench/peers"

	jstree "harness/js_tree"
	jsonmatch "harness/json_match"
	jsontree "harness/json_tree"
)

type parser func(input []byte) (check, error)

// A check looks at what a parser built, outside the timing, and counts the nodes of a tree.
type check func() (nodes int, err error)

func unchecked(parse func([]byte) error) parser {
	return func(input []byte) (check, error) {
		return func() (int, error) { return 0, nil }, parse(input)
	}
}

type node[N any] interface {
	Len() int
	Child(int) N
}

func countNodes[N node[N]](n N) int {
	count := 1
	for i := range n.Len() {
		count += countNodes(n.Child(i))
	}
	return count
}

func counted[N node[N]](parse func([]byte) (N, error)) parser {
	return func(input []byte) (check, error) {
		root, err := parse(input)
		return func() (int, error) { return countNodes(root), nil }, err
	}
}

// A machine is the VM with one grammar.
type machine struct{ parser *govm.Parser }

func load(name string) machine {
	bytecode, err := os.ReadFile(name + ".nzb")
	exitOn(err)
	p, err := govm.Load(name+".nzb", bytecode)
	exitOn(err)
	return machine{p}
}

func (m machine) match(input []byte) error {
	_, err := m.parser.Match(context.Background(), input, govm.Config{})
	return err
}

func (m machine) parse(input []byte) (govm.Node, error) {
	root, _, err := m.parser.Parse(context.Background(), input, govm.Config{})
	return root, err
}

// parserNamed returns nil for an unknown name. A parser of ours is reused only where its peer is.
func parserNamed(name string) parser {
	switch name {
	case "json_match":
		return unchecked(jsonmatch.Match)
	case "json_tree":
		return counted(new(jsontree.ReusableParser).Parse)
	case "json_values":
		return decoded(jsontree.Parse, decodeGenerated)
	case "js_tree":
		return counted(jstree.Parse)
	case "vm_json_match":
		return unchecked(load("json_match").match)
	case "vm_json_tree":
		return counted(load("json_tree").parse)
	case "vm_json_values":
		return decoded(load("json_tree").parse, decodeVM)
	case "vm_xml_tree":
		return counted(load("xml_tree").parse)
	case "vm_js_tree":
		return counted(load("js_tree").parse)
	case "sonic_valid":
		return unchecked(peers.SonicValid)
	case "fastjson_validate":
		return unchecked(peers.FastjsonValidate)
	case "fastjson_parse":
		return unchecked(new(peers.Fastjson).Parse)
	case "json_unmarshal":
		return unchecked(peers.Unmarshal)
	case "tdewolff_js":
		return unchecked(peers.JavaScript)
	}
	return nil
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "harness:", err)
		os.Exit(1)
	}
}

func timeParse(parse parser, input []byte) (time.Duration, check) {
	start := time.Now()
	inspect, err := parse(input)
	took := time.Since(start)
	exitOn(err)
	return took, inspect
}

func main() {
	if len(os.Args) != 4 {
		exitOn(errors.New("usage: harness PARSER FILE SECONDS"))
	}
	parse := parserNamed(os.Args[1])
	if parse == nil {
		exitOn(errors.New("unknown parser"))
	}
	input, err := os.ReadFile(os.Args[2])
	exitOn(err)
	seconds, err := strconv.ParseFloat(os.Args[3], 64)
	exitOn(err)

	debug.FreeOSMemory() // or the first parse would inherit the pages that start-up touched
	best, inspect := timeParse(parse, input)
	if seconds > 0 {
		for began := time.Now(); time.Since(began).Seconds() < seconds; {
			took, _ := timeParse(parse, input) // a live result would make collections rarer
			best = min(best, took)
		}
		_, inspect = timeParse(parse, input) // a parser that reuses memory may go wrong only when warm
	}
	nodes, err := inspect()
	exitOn(err)
	fmt.Printf("%.9f %d\n", best.Seconds(), nodes)
}
