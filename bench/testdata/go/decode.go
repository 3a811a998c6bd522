package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/neztrans/neztrans/backends/govm"

	jsontree "harness/json_tree"
)

// decoded parses with json.nez, and builds from the tree the values that json.Unmarshal builds.
func decoded[N any](parse func([]byte) (N, error), decode func(N) any) parser {
	return func(input []byte) (check, error) {
		root, err := parse(input)
		if err != nil {
			return nil, err
		}
		got := decode(root)
		return func() (int, error) {
			var want any
			err := json.Unmarshal(input, &want)
			if err == nil && !reflect.DeepEqual(got, want) {
				err = errors.New("the decoded values differ from those of json.Unmarshal")
			}
			return 0, err
		}, nil
	}
}

func decodeGenerated(n jsontree.Node) any {
	switch n.Tag() {
	case jsontree.TagObject:
		object := make(map[string]any, n.Len())
		for member := range n.Children() {
			object[unescape(member.Child(0).Bytes())] = decodeGenerated(member.Child(1))
		}
		return object
	case jsontree.TagArray:
		array := make([]any, n.Len())
		for i := range array {
			array[i] = decodeGenerated(n.Child(i))
		}
		return array
	case jsontree.TagString:
		return unescape(n.Bytes())
	case jsontree.TagNumber:
		return number(n.Bytes())
	case jsontree.TagTrue:
		return true
	case jsontree.TagFalse:
		return false
	}
	return nil
}

func decodeVM(n govm.Node) any {
	switch n.Tag() {
	case "Object":
		object := make(map[string]any, n.Len())
		for member := range n.Children() {
			object[unescape(member.Child(0).Text())] = decodeVM(member.Child(1))
		}
		return object
	case "Array":
		array := make([]any, n.Len())
		for i := range array {
			array[i] = decodeVM(n.Child(i))
		}
		return array
	case "String":
		return unescape(n.Text())
	case "Number":
		return number(n.Text())
	case "True":
		return true
	case "False":
		return false
	}
	return nil
}

func number(text []byte) float64 {
	value, _ := strconv.ParseFloat(string(text), 64) // the grammar has checked its form
	return value
}

// unescape decodes the text of a string, whose escapes the grammar has checked.
func unescape(text []byte) string {
	if bytes.IndexByte(text, '\\') < 0 {
		return string(text)
	}
	const letters, meanings = `"\/bfnrt`, "\"\\/\b\f\n\r\t"
	var out strings.Builder
	out.Grow(len(text))
	for {
		i := bytes.IndexByte(text, '\\')
		if i < 0 {
			out.Write(text)
			return out.String()
		}
		out.Write(text[:i])
		text = text[i:]
		if text[1] != 'u' {
			out.WriteByte(meanings[strings.IndexByte(letters, text[1])])
			text = text[2:]
			continue
		}
		var units []uint16 // a whole run, since a character may take two
		for ; bytes.HasPrefix(text, []byte(`\u`)); text = text[6:] {
			unit, _ := strconv.ParseUint(string(text[2:6]), 16, 16)
			units = append(units, uint16(unit))
		}
		out.WriteString(string(utf16.Decode(units)))
	}
}
