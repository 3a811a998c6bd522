package tree

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
)

// A Format is a way to print trees.
type Format string

// The formats.
const (
	AST        Format = "ast"
	Line       Format = "line"
	JSON       Format = "json"
	XML        Format = "xml"
	Dot        Format = "dot"
	DigestOnly Format = "digest"
)

// Formats lists the names of the formats, the default first.
func Formats() []string {
	return []string{string(AST), string(Line), string(JSON), string(XML), string(Dot), string(DigestOnly)}
}

// ParseFormat returns the format of that name.
func ParseFormat(name string) (Format, error) {
	if !slices.Contains(Formats(), name) {
		return "", fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(Formats(), ", "))
	}
	return Format(name), nil
}

// Write prints the tree at n and a newline. For JSON that is the tree alone;
// WriteJSON prints a whole result.
func (f Format) Write(w io.Writer, n Node) error {
	switch f {
	case AST:
		return stream(w, nil, n, appendAST, "")
	case Line:
		return stream(w, nil, n, appendLine, "\n")
	case JSON:
		return stream(w, nil, n, appendJSON, "\n")
	case XML:
		return stream(w, nil, n, appendXML, "")
	case Dot:
		return stream(w, []byte(dotHead), n, new(dotPrinter).append, "}\n")
	case DigestOnly:
		_, err := io.WriteString(w, Digest(n)+"\n")
		return err
	}
	return fmt.Errorf("unknown format %q", string(f))
}

// String returns the tree at n in the line format, and "" for no node.
func (n Node) String() string {
	if n.IsZero() {
		return ""
	}
	var b []byte
	for s := range n.Walk() {
		b = appendLine(b, s)
	}
	return string(b)
}

func appendLine(b []byte, s Step) []byte {
	if s.Leaving {
		return append(b, ']')
	}
	if s.Depth > 0 {
		b = append(b, ' ')
	}
	b = appendTag(append(appendLabel(b, s.label()), '['), s.Tag())
	if s.Len() == 0 {
		b = appendQuoted(append(b, ' '), s.Text())
	}
	return b
}

func appendAST(b []byte, s Step) []byte {
	const width = 3
	switch leaf := s.Len() == 0; {
	case s.Leaving && leaf:
		return append(appendQuoted(b, s.Text()), "]\n"...)
	case s.Leaving:
		return append(appendIndent(b, s.Depth, width), "]\n"...)
	default:
		b = append(appendTag(appendLabel(appendIndent(b, s.Depth, width), s.label()), s.Tag()), '[')
		if !leaf {
			b = append(b, '\n')
		}
		return b
	}
}

// maxIndent is the depth past which lines are indented no further, since the
// output would otherwise grow with the square of the depth.
const maxIndent = 64

func appendIndent(b []byte, depth, width int) []byte {
	const blanks = "                                                                "
	for range width {
		b = append(b, blanks[:min(depth, maxIndent)]...)
	}
	return b
}

func appendLabel(b []byte, label string) []byte {
	if label == "" {
		return b
	}
	return append(source.AppendEscaped(append(b, '$'), label, ""), '=')
}

func appendTag(b []byte, tag string) []byte {
	return source.AppendEscaped(append(b, '#'), tag, "")
}

// appendQuoted appends text as a Nez literal.
func appendQuoted(b, text []byte) []byte {
	return append(source.AppendEscaped(append(b, '\''), text, "'\\\t"), '\'')
}
