//go:build ignore

package parser

// An Error tells why an input was not accepted.
type Error struct {
	// Limit is set if a limit stopped the parse, so that the input may be valid.
	Limit        bool
	Offset       int      // in bytes, from 0: the farthest place where the grammar failed
	Line, Column int      // from 1; columns count characters
	Expected     []string // what could have stood there, the likeliest first
	Message      string
	Found        string // the word, character or line end that stands there; "" at the end
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// A LineIndex turns the offsets of one input, such as those of a node's span,
// into lines and columns.
type LineIndex struct {
	input []byte
	marks []lineMark // a few hundred bytes apart
}

type lineMark struct{ offset, line, column int }

// NewLineIndex indexes an input, which must not change while the result is in use.
func NewLineIndex(input []byte) LineIndex {
	x := LineIndex{input: input}
	for m := (lineMark{0, 1, 1}); m.offset < len(input); m = m.advance(input, min(m.offset+256, len(input))) {
		x.marks = append(x.marks, m)
	}
	return x
}

// Position returns the line and column of an offset, counted as those of an
// Error are. It returns zeros for an offset outside the input.
func (x LineIndex) Position(offset int) (line, column int) {
	if offset < 0 || offset > len(x.input) {
		return 0, 0
	}
	m := lineMark{0, 1, 1}
	if i, _ := slices.BinarySearchFunc(x.marks, offset+1, func(m lineMark, offset int) int { return m.offset - offset }); i > 0 {
		m = x.marks[i-1]
	}
	m = m.advance(x.input[:offset], offset)
	return m.line, m.column
}

// advance moves by whole characters until it reaches an offset.
func (m lineMark) advance(input []byte, to int) lineMark {
	for m.offset < to {
		char, size := utf8.DecodeRune(input[m.offset:])
		m.offset, m.column = m.offset+size, m.column+1
		if char == '\n' {
			m.line, m.column = m.line+1, 1
		}
	}
	return m
}

func (p *parser) errorAt(pos uint, message string) *Error {
	m := lineMark{0, 1, 1}.advance(p.in[:pos], int(pos))
	return &Error{Offset: m.offset, Line: m.line, Column: m.column, Message: message}
}

// rejection words a syntax error, given the items in the order in which they were tried.
func (p *parser) rejection(pos uint, tried []string) *Error {
	// What was tried last is most often what is required. Layout is the least help.
	var major, minor []string
	for _, item := range slices.Backward(tried) {
		switch {
		case item == "any byte" && pos < uint(len(p.in)):
		case item == "any byte" || slices.Contains(explainLayout[:], item):
			minor = append(minor, item)
		default:
			major = append(major, item)
		}
	}
	found := foundText(p.in[pos:])
	e := p.errorAt(pos, "unexpected "+quoteFound(found))
	e.Expected, e.Found = slices.Concat(major, minor), strings.ToValidUTF8(found, "\uFFFD")
	switch found {
	case "":
		e.Message = "unexpected end of input"
	case "\n", "\r\n":
		e.Message = "unexpected end of line"
	}
	if len(major) == 0 {
		major = minor
	}
	for n := min(len(major), 4); n > 0; n-- {
		list := strings.Join(major[:n], ", ")
		if n < len(major) {
			list += " or something else"
		} else if n > 1 {
			list = strings.Join(major[:n-1], ", ") + " or " + major[n-1]
		}
		if message := e.Message + "; expected " + list; len(message) <= 80 || n == 1 {
			e.Message = message
			break
		}
	}
	return e
}

// foundText returns the word, the line end or the one character that starts rest.
func foundText(rest []byte) string {
	if bytes.HasPrefix(rest, []byte("\r\n")) {
		return "\r\n"
	}
	_, first := utf8.DecodeRune(rest)
	end := 0
	for range 24 {
		r, size := utf8.DecodeRune(rest[end:])
		inWord := r == '_' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z' || 0xC0 <= r && r <= 0x1FFF || 0x3040 <= r && r <= 0xD7FF
		if !inWord {
			break
		}
		end += size
	}
	return string(rest[:max(end, first)])
}

// quoteFound puts text in quotes, and spells out what would not show.
func quoteFound(text string) string {
	quoted := []byte{'\''}
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		invisible := r <= 0xA0 || 0x2000 <= r && r <= 0x200F || 0x2028 <= r && r <= 0x202F || 0x205F <= r && r <= 0x206F || r == 0xFEFF
		switch short := strings.IndexRune("\t\n\r'\\", r); {
		case short >= 0:
			quoted = append(quoted, '\\', `tnr'\`[short])
		case size == 1 && (r < ' ' || r > '~'):
			quoted = fmt.Appendf(quoted, `\x%02X`, text[0])
		case size > 1 && invisible:
			quoted = fmt.Appendf(quoted, `\u%04X`, r)
		default:
			quoted = append(quoted, text[:size]...)
		}
		text = text[size:]
	}
	return string(quoted) + "'"
}

// {{if .Symbols}}

// symbolItem spells a symbol that was expected.
func symbolItem(text []byte) string {
	if len(text) > 32 {
		return quoteFound(string(text[:32])) + "..."
	}
	return quoteFound(string(text))
}

// {{end}}
