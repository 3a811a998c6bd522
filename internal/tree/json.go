package tree

import (
	"encoding/hex"
	"fmt"
	"io"
	"strconv"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// WriteJSON prints the result for an input file as one line of JSON.
func WriteJSON(w io.Writer, file string, r Result) error {
	b := appendJSONString([]byte(`{"file":`), file)
	if f := r.Failure; f != nil {
		b = appendJSONString(append(b, `,"ok":false,"error":{"kind":`...), string(f.Kind))
		b = fmt.Appendf(b, `,"offset":%d,"line":%d,"column":%d,"message":`, f.Offset, f.Line, f.Column)
		b = appendJSONString(b, f.Message)
		if f.Expected != nil {
			b = append(b, `,"expected":[`...)
			for i, item := range f.Expected {
				if i > 0 {
					b = append(b, ',')
				}
				b = appendJSONString(b, item)
			}
			b = appendJSONString(append(b, `],"found":`...), f.Found)
		}
		b = append(b, '}')
	} else {
		b = strconv.AppendInt(append(b, `,"ok":true,"consumed":`...), int64(r.Consumed), 10)
		if !r.Root.IsZero() {
			return stream(w, append(b, `,"tree":`...), r.Root, appendJSON, "}\n")
		}
	}
	_, err := w.Write(append(b, "}\n"...))
	return err
}

func appendJSON(b []byte, s Step) []byte {
	leaf := s.Len() == 0
	if s.Leaving {
		if !leaf {
			b = append(b, ']')
		}
		return append(b, '}')
	}
	if s.Index > 0 {
		b = append(b, ',')
	}
	b = append(b, '{')
	if label := s.label(); label != "" {
		b = append(appendJSONString(append(b, `"label":`...), label), ',')
	}
	start, end := s.Span()
	b = appendJSONString(append(b, `"tag":`...), s.Tag())
	b = strconv.AppendInt(append(b, `,"start":`...), int64(start), 10)
	b = strconv.AppendInt(append(b, `,"end":`...), int64(end), 10)
	switch text := s.Text(); {
	case !leaf:
		return append(b, `,"children":[`...)
	case utf8.Valid(text):
		return appendJSONString(append(b, `,"text":`...), text)
	default:
		return append(hex.AppendEncode(append(b, `,"hex":"`...), text), '"')
	}
}

// appendJSONString also escapes what JSON allows but a terminal would act on
// or hide.
func appendJSONString[T string | []byte](b []byte, s T) []byte {
	b = append(b, '"')
	for _, r := range string(s) {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case ' ' <= r && r <= '~':
			b = append(b, byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r == '\r':
			b = append(b, `\r`...)
		case r == '\t':
			b = append(b, `\t`...)
		case unicode.IsGraphic(r):
			b = utf8.AppendRune(b, r)
		case r > 0xFFFF:
			high, low := utf16.EncodeRune(r)
			b = fmt.Appendf(b, `\u%04x\u%04x`, high, low)
		default:
			b = fmt.Appendf(b, `\u%04x`, r)
		}
	}
	return append(b, '"')
}
