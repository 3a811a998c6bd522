package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// A Form is the way a file spells Unicode text.
type Form struct {
	bom   string
	order binary.ByteOrder // nil for UTF-8
}

var marked = []Form{
	{"\xEF\xBB\xBF", nil},
	{"\xFF\xFE", binary.LittleEndian},
	{"\xFE\xFF", binary.BigEndian},
}

// markedForm returns the form that a byte order mark announces, or plain UTF-8.
func markedForm(raw []byte) Form {
	for _, f := range marked {
		if bytes.HasPrefix(raw, []byte(f.bom)) {
			return f
		}
	}
	return Form{}
}

// GrammarForm returns the form of a grammar file. Since a grammar starts with
// ASCII, UTF-16 is recognised even without a byte order mark.
func GrammarForm(raw []byte) Form {
	f := markedForm(raw)
	if f.bom == "" && len(raw) >= 4 {
		switch {
		case raw[0] != 0 && raw[1] == 0 && raw[3] == 0:
			f.order = binary.LittleEndian
		case raw[0] == 0 && raw[1] != 0 && raw[2] == 0:
			f.order = binary.BigEndian
		}
	}
	return f
}

// Decode returns raw as UTF-8, without its byte order mark. Damaged UTF-16 is
// an error; bytes that are not UTF-8 in a UTF-8 file pass through.
func (f Form) Decode(raw []byte) ([]byte, error) {
	raw = raw[len(f.bom):]
	if f.order == nil {
		return raw, nil
	}
	if f.order == binary.LittleEndian && f.bom != "" && bytes.HasPrefix(raw, []byte{0, 0}) {
		return nil, errors.New("the file is in UTF-32; save it as UTF-8")
	}
	text := make([]byte, 0, len(raw)/2)
	for i := 0; i < len(raw); i += 2 {
		r := rune(-1)
		if i+2 <= len(raw) {
			r = rune(f.order.Uint16(raw[i:]))
		}
		if utf16.IsSurrogate(r) && i+4 <= len(raw) {
			if pair := utf16.DecodeRune(r, rune(f.order.Uint16(raw[i+2:]))); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		if !utf8.ValidRune(r) {
			line, column := Position(text, len(text))
			return nil, fmt.Errorf("the file starts as UTF-16, but is not valid UTF-16 at line %d, column %d", line, column)
		}
		text = utf8.AppendRune(text, r)
	}
	return text, nil
}

// Encode is the inverse of Decode.
func (f Form) Encode(text []byte) []byte {
	raw := []byte(f.bom)
	if f.order == nil {
		return append(raw, text...)
	}
	for _, unit := range utf16.Encode([]rune(string(text))) {
		raw = append(raw, 0, 0)
		f.order.PutUint16(raw[len(raw)-2:], unit)
	}
	return raw
}

// GrammarText returns a grammar file as UTF-8 with LF line ends.
func GrammarText(raw []byte) ([]byte, error) {
	text, err := GrammarForm(raw).Decode(raw)
	if err != nil {
		return nil, err
	}
	if !bytes.Contains(text, []byte("\n")) {
		return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), nil
	}
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), nil
}

// IsText reports whether data is UTF-8 without a NUL, and so can be shown as text.
func IsText(data []byte) bool { return utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 }

// A Decoder turns an input file into the bytes that a parser sees.
type Decoder func(raw []byte) ([]byte, error)

// NewDecoder returns the decoder for an encoding's name. The empty name
// follows a byte order mark, and "raw" leaves the bytes alone.
func NewDecoder(name string) (Decoder, error) {
	switch strings.ToLower(name) {
	case "":
		return decodeMarked, nil
	case "raw":
		return func(raw []byte) ([]byte, error) { return raw, nil }, nil
	}
	enc, err := ianaindex.IANA.Encoding(name)
	if enc == nil || err != nil {
		enc, err = htmlindex.Get(name)
	}
	if err != nil || enc == encoding.Replacement {
		return nil, fmt.Errorf("unknown encoding %q: use raw, or a name such as utf-16le, latin1, windows-1252 or shift_jis", name)
	}
	wide := strings.HasPrefix(strings.ReplaceAll(strings.ToLower(name), "-", ""), "utf16")
	return func(raw []byte) ([]byte, error) {
		if enc == unicode.UTF8 || wide && markedForm(raw).order != nil {
			return decodeMarked(raw)
		}
		return decodeStrictly(enc, name, raw)
	}, nil
}

func decodeMarked(raw []byte) ([]byte, error) { return markedForm(raw).Decode(raw) }

// decodeStrictly refuses bytes that enc has no character for. The library
// turns those into U+FFFD, which is only right if it encodes back to the input.
func decodeStrictly(enc encoding.Encoding, name string, raw []byte) ([]byte, error) {
	text, err := enc.NewDecoder().Bytes(raw)
	if err != nil {
		return nil, fmt.Errorf("not valid %s: %w", name, err)
	}
	if at := bytes.Index(text, []byte("\uFFFD")); at >= 0 {
		if back, err := enc.NewEncoder().Bytes(text); err != nil || !bytes.HasSuffix(back, raw) {
			line, column := Position(text, at)
			return nil, fmt.Errorf("not valid %s at line %d, column %d", name, line, column)
		}
	}
	return text, nil
}
