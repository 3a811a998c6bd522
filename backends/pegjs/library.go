package pegjs

import (
	"regexp"
	"slices"
	"strings"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// A library is the runtime, cut at blank lines into pieces. A grammar gets the
// pieces that its code names, and those that they name in turn. So a blank line
// may not stand inside a declaration, nor a local have the name of a piece.
type library struct {
	prologue string  // opens every initializer
	code     []piece // JavaScript, in the order of the templates
	rules    []piece // helper rules
}

type piece struct {
	text  string
	names []string // what it declares
}

var (
	declaration = regexp.MustCompile(`(?m)^(?:function |const |let | \* @typedef \{.*\} )(\w+)|^(_\w+)$`)
	// word matches strings and properties too, so that they are passed over.
	word = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\.?[\w$]+`)
	// prose is comments, up to the end of their line or to a type in braces.
	prose = regexp.MustCompile(`(?m)^(?://| \*|/\*\*)[^{\n]*|\} [A-Z].*\*/$`)
)

func loadLibrary() (*library, error) {
	var lib library
	var err error
	if lib.prologue, err = templates.Read("pegjs/input.js"); err != nil {
		return nil, err
	}
	if lib.code, err = readPieces("tree.js", "symbols.js", "memo.js", "start.js"); err != nil {
		return nil, err
	}
	lib.rules, err = readPieces("rules.pegjs")
	return &lib, err
}

func readPieces(files ...string) ([]piece, error) {
	var pieces []piece
	for _, file := range files {
		text, err := templates.Read("pegjs/" + file)
		if err != nil {
			return nil, err
		}
		for paragraph := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
			p := piece{text: paragraph + "\n"}
			for _, match := range declaration.FindAllStringSubmatch(paragraph, -1) {
				p.names = append(p.names, match[1]+match[2])
			}
			pieces = append(pieces, p)
		}
	}
	return pieces, nil
}

func namesOf(pieces []piece) []string {
	var names []string
	for _, p := range pieces {
		names = append(names, p.names...)
	}
	return names
}

// mentions is the set of names that some code uses.
type mentions map[string]bool

func (m mentions) add(code string) {
	for _, name := range word.FindAllString(code, -1) {
		m[name] = true
	}
}

// pick returns the text of the pieces that are mentioned, and adds their own mentions.
func (m mentions) pick(pieces []piece) []string {
	texts := make([]string, len(pieces))
	for grown := true; grown; {
		grown = false
		for i, p := range pieces {
			if texts[i] == "" && slices.ContainsFunc(p.names, func(name string) bool { return m[name] }) {
				texts[i], grown = p.text, true
				m.add(prose.ReplaceAllString(p.text, " "))
			}
		}
	}
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}
