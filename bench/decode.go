package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"strconv"

	"github.com/neztrans/neztrans/backends/govm"
)

// decoding returns work that parses with json.nez and builds the values that
// json.Unmarshal builds. It first checks that they are the same.
func (j *job) decoding() (func() error, error) {
	data := j.samples[0].data
	var got, want any
	work := func() error {
		root, _, err := j.parser.Parse(context.Background(), data, govm.Config{})
		got = decode(root)
		return err
	}
	if err := errors.Join(work(), json.Unmarshal(data, &want)); err != nil {
		return nil, err
	}
	if !reflect.DeepEqual(got, want) {
		return nil, errors.New("the decoded values differ from those of json.Unmarshal")
	}
	return func() error {
		defer func() { got = nil }() // like its peer, it keeps nothing between runs
		return work()
	}, nil
}

// decode has a twin for generated Go, in testdata/go/decode.go.
func decode(n govm.Node) any {
	switch n.Tag() {
	case "JSON":
		object := make(map[string]any, n.Len())
		for member := range n.Children() {
			object[unescape(member.Child(0).Text())] = decode(member.Child(1))
		}
		return object
	case "List":
		list := make([]any, n.Len())
		for i := range list {
			list[i] = decode(n.Child(i))
		}
		return list
	case "String":
		return unescape(n.Text())
	case "Integer", "Float":
		number, _ := strconv.ParseFloat(string(n.Text()), 64) // decoding checks the result
		return number
	case "True":
		return true
	case "False":
		return false
	}
	return nil
}

// unescape knows the escapes that JSON shares with Go, which are all that the input has.
func unescape(text []byte) string {
	if bytes.IndexByte(text, '\\') < 0 {
		return string(text)
	}
	plain, _ := strconv.Unquote(`"` + string(text) + `"`) // decoding checks the result
	return plain
}
