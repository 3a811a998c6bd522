package playground

import (
	"bytes"
	"unicode/utf8"
)

// An output is a file for the page to show or save. It has Text or, if it is not
// text, Bytes.
type output struct {
	Name  string  `json:"name"`
	Text  *string `json:"text,omitempty"`
	Bytes []byte  `json:"bytes,omitempty"`
}

func newOutput(name string, data []byte) output {
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		return output{Name: name, Text: new(string(data))}
	}
	return output{Name: name, Bytes: data}
}
