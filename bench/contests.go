package main

import "github.com/neztrans/neztrans/verify/host"

// A timer returns the best time of a parse of a sample.
type timer func(sample) (float64, error)

// A contest sets one of a target's parsers against a peer.
type contest struct {
	work, parser string
	input        sample
	peer         string
	timePeer     timer // nil if the peer is a target that is not being measured
	aim          float64
}

func (c contest) against(peer string, timePeer timer, aim float64) contest {
	c.peer, c.timePeer, c.aim = peer, timePeer, aim
	return c
}

// on returns the timer of a parser in a toolchain's harness, or nil.
func (b *bench) on(toolchain, parser string) timer {
	for _, h := range b.hosts {
		if h.Name == toolchain {
			return func(s sample) (float64, error) { return b.timeParser(h, parser, s) }
		}
	}
	return nil
}

// onVM returns the timer of the Go VM, with trees.
func (b *bench) onVM(grammar string) timer {
	return func(s sample) (float64, error) {
		j, err := b.newJob(grammar, s)
		if err != nil {
			return 0, err
		}
		times, err := b.race(j.parse)
		if err != nil {
			return 0, err
		}
		return times[0], nil
	}
}

func (b *bench) contests(h host.Host) []contest {
	var (
		match  = contest{work: "json.nez, no tree", parser: "json_match", input: b.json}
		json   = contest{work: "json.nez, tree", parser: "json_tree", input: b.json}
		values = contest{work: "json.nez, decoded values", parser: "json_values", input: b.json}
		xml    = contest{work: "xml-sym.nez, tree", parser: "xml_tree", input: b.xml}
		toml   = contest{work: "toml.nez, tree", parser: "toml_tree", input: b.toml}
		jquery = contest{work: "javascript4.nez, tree, jquery.js", parser: "js_tree", input: b.scripts[0]}
		large  = contest{work: "javascript4.nez, tree, processing.js", parser: "js_tree", input: b.scripts[1]}
	)
	peer := func(c contest, name, parser string, aim float64) contest {
		return c.against(name, b.on(h.Name, parser), aim)
	}
	ours := func(c contest, name, toolchain string, aim float64) contest {
		return c.against("our "+name+" output", b.on(toolchain, c.parser), aim)
	}
	switch h.Name {
	case "go":
		return []contest{
			peer(match, "`json.Valid`", "json_valid", 1.2), peer(json, "`json.Unmarshal`", "json_unmarshal", 2),
			peer(values, "`json.Unmarshal`", "json_unmarshal", 0), jquery.against("acorn", b.acorn, 1.5), large.against("acorn", b.acorn, 1.5),
		}
	case "c":
		return []contest{
			ours(match, "Go", "go", 1), ours(json, "Go", "go", 1), ours(jquery, "Go", "go", 1), ours(large, "Go", "go", 1),
			ours(xml, "Go", "go", 1), peer(xml, "libxml2 DOM", "native_xml_tree", 1),
		}
	case "rust":
		return []contest{ours(json, "C", "c", 0.8), ours(jquery, "C", "c", 0)}
	case "python":
		return []contest{peer(json, "Lark, LALR", "lark_json", 1.5), peer(toml, "`tomllib`", "tomllib", 0.5)}
	case "js":
		return []contest{ours(json, "Peggy", "peggy", 8), jquery.against("acorn", b.acorn, 1)}
	case "jsvm":
		return []contest{ours(json, "Peggy", "peggy", 2)}
	case "cvm":
		const vm = "the Go VM"
		return []contest{json.against(vm, b.onVM("json"), 1.3), xml.against(vm, b.onVM("xml-sym"), 1.3), jquery.against(vm, b.onVM("javascript4"), 1.3)}
	}
	const native = "native grammar"
	return []contest{peer(match, native, "native_json_match", 0.9), peer(json, native, "native_json_tree", 0.5), peer(xml, native, "native_xml_tree", 0.5)}
}

func (b *bench) measureTargets() error {
	heading("Translated parsers beside their peers", comparisonColumns...)
	for _, h := range b.hosts {
		for _, c := range b.contests(h) {
			if c.timePeer == nil {
				continue
			}
			ours, theirs, err := takeTurns(c.input, b.on(h.Name, c.parser), c.timePeer)
			if err != nil {
				return err
			}
			compare(h.Name+", "+c.work, len(c.input.data), ours, c.peer, theirs, c.aim)
		}
		if meetsPest(h) {
			if err := b.measurePest(h); err != nil {
				return err
			}
		}
	}
	return nil
}
