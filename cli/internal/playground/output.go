package playground

import "github.com/neztrans/neztrans/internal/source"

// An output is a file for the page to show or save. It has Text or, if it is not
// text, Bytes.
type output struct {
	Name  string  `json:"name"`
	Text  *string `json:"text,omitempty"`
	Bytes []byte  `json:"bytes,omitempty"`
}

func newOutput(name string, data []byte) output {
	if source.IsText(data) {
		return output{Name: name, Text: new(string(data))}
	}
	return output{Name: name, Bytes: data}
}
