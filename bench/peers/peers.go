// Package peers holds the hand-written Go parsers that the benchmark sets beside
// ours. It is a module of its own, so that users of neztrans do not download them.
package peers

import (
	"encoding/json"
	"errors"

	"github.com/bytedance/sonic"
	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"
	"github.com/valyala/fastjson"
)

// SonicValid checks JSON and builds nothing. It does not check UTF-8.
func SonicValid(input []byte) error {
	if sonic.APIKind != sonic.UseSonicJSON {
		return errors.New("sonic does not support this processor or version of Go, and would run encoding/json")
	}
	if !sonic.Valid(input) {
		return errors.New("sonic rejects the input")
	}
	return nil
}

// FastjsonValidate checks JSON and builds nothing. It does not check UTF-8.
func FastjsonValidate(input []byte) error { return fastjson.ValidateBytes(input) }

// A Fastjson is a parser that reuses its memory.
type Fastjson struct{ parser fastjson.Parser }

// Parse copies the input and builds a tree of values, whose strings and numbers stay as written.
func (f *Fastjson) Parse(input []byte) error {
	_, err := f.parser.ParseBytes(input)
	return err
}

// Unmarshal builds maps, slices, strings and numbers, with the standard library.
func Unmarshal(input []byte) error {
	var value any
	return json.Unmarshal(input, &value)
}

// JavaScript builds a typed syntax tree, with scopes and resolved variables.
func JavaScript(input []byte) error {
	in := parse.NewInputBytes(input)
	defer in.Restore()
	_, err := js.Parse(in, js.Options{})
	return err
}
