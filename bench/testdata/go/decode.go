package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"strconv"

	jsontree "harness/json_tree"
)

// jsonValues parses with json.nez, and builds the values that json.Unmarshal builds.
func jsonValues(input []byte) (check, error) {
	root, err := jsontree.Parse(input)
	got := decode(root)
	return func() (int, error) {
		var want any
		if err := json.Unmarshal(input, &want); err != nil || !reflect.DeepEqual(got, want) {
			return 0, errors.Join(errors.New("the decoded values differ from those of json.Unmarshal"), err)
		}
		return 0, nil
	}, err
}

// decode has a twin for the VM, in bench/decode.go.
func decode(n jsontree.Node) any {
	switch n.Tag() {
	case jsontree.TagJSON:
		object := make(map[string]any, n.Len())
		for member := range n.Children() {
			object[unescape(member.Child(0).Bytes())] = decode(member.Child(1))
		}
		return object
	case jsontree.TagList:
		list := make([]any, n.Len())
		for i := range list {
			list[i] = decode(n.Child(i))
		}
		return list
	case jsontree.TagString:
		return unescape(n.Bytes())
	case jsontree.TagInteger, jsontree.TagFloat:
		number, _ := strconv.ParseFloat(string(n.Bytes()), 64) // jsonValues checks the result
		return number
	case jsontree.TagTrue:
		return true
	case jsontree.TagFalse:
		return false
	}
	return nil
}

// unescape knows the escapes that JSON shares with Go, which are all that the input has.
func unescape(text []byte) string {
	if bytes.IndexByte(text, '\\') < 0 {
		return string(text)
	}
	plain, _ := strconv.Unquote(`"` + string(text) + `"`) // jsonValues checks the result
	return plain
}
