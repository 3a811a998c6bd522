// Harness times a parser on a file, and prints the best seconds per parse and
// the number of nodes.
//
//	harness PARSER FILE SECONDS
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	jstree "harness/js_tree"
	jsonmatch "harness/json_match"
	jsontree "harness/json_tree"
	xmltree "harness/xml_tree"
)

type parser func(input []byte) (check, error)

// A check looks at what a parser built, outside the timing, and counts the nodes of a tree.
type check func() (nodes int, err error)

func none() (int, error) { return 0, nil }

type node[N any] interface {
	Walk(enter func(N) bool, leave func(N))
}

func counted[N node[N]](parse func([]byte) (N, error)) parser {
	return func(input []byte) (check, error) {
		root, err := parse(input)
		return func() (nodes int, _ error) {
			root.Walk(func(N) bool { nodes++; return true }, nil)
			return nodes, nil
		}, err
	}
}

var parsers = map[string]parser{
	"json_match":  func(input []byte) (check, error) { return none, jsonmatch.Match(input) },
	"json_tree":   counted(jsontree.Parse),
	"json_values": jsonValues,
	"xml_tree":    counted(xmltree.Parse),
	"js_tree":     counted(jstree.Parse),
	"json_valid": func(input []byte) (check, error) {
		if !json.Valid(input) {
			return nil, errors.New("invalid JSON")
		}
		return none, nil
	},
	"json_unmarshal": func(input []byte) (check, error) {
		var value any
		return none, json.Unmarshal(input, &value)
	},
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "harness:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 3 || parsers[args[0]] == nil {
		return errors.New("usage: harness PARSER FILE SECONDS")
	}
	parse := parsers[args[0]]
	input, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	seconds, err := strconv.ParseFloat(args[2], 64)
	if err != nil {
		return err
	}
	inspect, err := parse(input) // also warms up
	if err != nil {
		return err
	}
	nodes, err := inspect()
	if err != nil {
		return err
	}
	var best time.Duration
	for begin := time.Now(); best == 0 || time.Since(begin).Seconds() < seconds; {
		start := time.Now()
		if _, err := parse(input); err != nil {
			return err
		}
		if took := max(time.Since(start), 1); best == 0 || took < best {
			best = took
		}
	}
	fmt.Printf("%.9f %d\n", best.Seconds(), nodes)
	return nil
}
