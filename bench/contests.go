package main

import "slices"

// A contest sets one of our parsers against a peer.
type contest struct {
	work, peer   string
	ours, theirs side
	inputs       []sample
	checkNodes   func(ours, theirs int) error // may be nil
}

func newContest(work string, ours side, peer string, theirs side, inputs ...sample) contest {
	return contest{work: work, ours: ours, peer: peer, theirs: theirs, inputs: inputs}
}

func (b *bench) goAndCContests() []contest {
	inGo := func(work, ours, peer, theirs string, inputs []sample) contest {
		return newContest(work, side{"go", ours}, peer, side{"go", theirs}, inputs...)
	}
	return []contest{
		inGo("Go, JSON, no tree", "json_match", "`sonic.Valid`", "sonic_valid", b.json),
		inGo("Go, JSON, tree", "json_tree", "fastjson", "fastjson_parse", b.json),
		inGo("Go, JSON, values", "json_values", "`json.Unmarshal`", "json_unmarshal", b.json),
		inGo("Go, JavaScript, tree", "js_tree", "tdewolff/parse", "tdewolff_js", b.scripts),
		inGo("VM, JSON, no tree", "vm_json_match", "`fastjson.Validate`", "fastjson_validate", b.json),
		inGo("VM, JSON, values", "vm_json_values", "`json.Unmarshal`", "json_unmarshal", b.json),
		inGo("VM, JavaScript, tree", "vm_js_tree", "tdewolff/parse", "tdewolff_js", b.scripts),
		newContest("C, JSON, tree", side{"c", "reused_json_tree"}, "simdjson's DOM", side{"c", "simdjson_dom"}, b.json...),
	}
}

func (b *bench) measureGoAndC(contests []contest) error {
	heading("Go, the VM and C beside hand-written parsers", "Work", "Peer", "MB/s", "Ratio by file", "Mean", "Cold, by file", "Cold mean")
	for _, c := range contests {
		warm, err := b.raceWarm(c)
		if err != nil {
			return err
		}
		cold, err := b.raceCold(c)
		if err != nil {
			return err
		}
		row(slices.Concat([]string{c.work, c.peer, speed(warm.ours)}, ratioCells(warm.ratios()), ratioCells(cold.ratios()))...)
	}
	return nil
}

func (b *bench) hostContests() []contest {
	var contests []contest
	for _, h := range []struct{ tool, target string }{{"Peggy", "pegjs"}, {"LPeg", "lpeg"}, {"PEGTL", "pegtl"}, {"Rats!", "rats"}} {
		native := func(work, parser string) contest {
			return newContest(h.tool+", "+work, side{h.target, parser}, "native grammar", side{h.target, "native_" + parser}, b.json...)
		}
		contests = append(contests, native("no tree", "json_match"), native("tree", "json_tree"))
	}
	return contests
}

func (b *bench) measureHosts(contests []contest) error {
	heading("Host tools beside their native grammars, on JSON", "Work", "MB/s", "Ratio by file", "Mean", "Memory by file", "Memory mean")
	for _, c := range contests {
		warm, err := b.raceWarm(c)
		if err != nil {
			return err
		}
		memory := []string{"", ""}
		if c.ours.buildsGrammarTree() {
			ratios, err := b.memoryRatios(c)
			if err != nil {
				return err
			}
			memory = ratioCells(ratios)
		}
		row(slices.Concat([]string{c.work, speed(warm.ours)}, ratioCells(warm.ratios()), memory)...)
	}
	return nil
}

func (b *bench) otherContests() []contest {
	twitter, jquery := b.json[0], b.scripts[0]
	tree := func(target string, t translation, input sample, peer string, theirs side) contest {
		return newContest(target+", "+t.grammar+".nez", side{target, t.name}, peer, theirs, input)
	}
	contests := []contest{
		tree("rust", jsonTree, twitter, "our C output", side{"c", "json_tree"}),
		tree("rust", jsTree, jquery, "our C output", side{"c", "js_tree"}),
	}
	if meetsPest() {
		contests = append(contests, pestContest(twitter))
	}
	return append(contests,
		tree("js", jsonTree, twitter, "our Peggy output", side{"pegjs", "json_tree"}),
		tree("js", jsTree, jquery, "acorn", side{harness: "acorn"}),
		tree("python", jsonTree, twitter, "Lark, LALR", side{"python", "lark_json"}),
		tree("python", tomlTree, b.toml, "`tomllib`", side{"python", "tomllib"}),
		tree("cvm", jsonTree, twitter, "the Go VM", side{"go", "vm_json_tree"}),
		tree("cvm", xmlTree, b.xml, "the Go VM", side{"go", "vm_xml_tree"}),
		tree("cvm", jsTree, jquery, "the Go VM", side{"go", "vm_js_tree"}),
		tree("jsvm", jsonTree, twitter, "our Peggy output", side{"pegjs", "json_tree"}),
	)
}

func (b *bench) measureOthers(contests []contest) error {
	heading("The other targets, with trees", "Work", "Input", "Peer", "MB/s", "Ratio")
	for _, c := range contests {
		warm, err := b.raceWarm(c)
		if err != nil {
			return err
		}
		row(c.work, c.inputs[0].name, c.peer, speed(warm.ours), ratio(geometricMean(warm.ratios())))
	}
	return nil
}
