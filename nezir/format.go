package nezir

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
)

// Format returns a grammar file in the canonical layout, with older spellings
// brought up to date. It keeps the meaning, every comment, example and format
// declaration, and the file's encoding and kind of line end.
//
// Bad syntax is returned as [Diagnostics]. Undefined rules and left recursion
// do not stand in its way.
func Format(file string, content []byte) ([]byte, error) {
	m, parsed, err := readBuilt(file, content)
	if err != nil {
		return nil, err
	}
	text := syntax.Print(string(m.file.text), parsed)
	form := source.GrammarForm(content)
	old, err := form.Decode(content)
	if err != nil {
		return nil, err
	}
	formatted := form.Encode([]byte(strings.ReplaceAll(text, "\n", lineEnd(old))))
	if bytes.Equal(formatted, content) {
		return formatted, nil
	}
	// The result may replace someone's only copy, so it is checked.
	again, _, err := readBuilt(file, formatted)
	if ds := Diagnostics(nil); errors.As(err, &ds) && ds[0].Code == "limit" {
		return nil, refusal(file, "limit", "once formatted, "+ds[0].Message)
	}
	if err != nil || !sameRules(m, again) || !slices.Equal(m.exampleDecls, again.exampleDecls) {
		return nil, errors.New(source.Printable(file) + " cannot be formatted without changing its meaning; look for stray carriage returns")
	}
	return formatted, nil
}

// readBuilt reads a grammar's rules and templates as they stand: it follows no
// import, expands no template, and does not check how rules call each other.
func readBuilt(file string, content []byte) (*module, *syntax.File, error) {
	l := newLoader(nil)
	l.alone = true
	m, parsed, err := l.read(file, content, -1)
	if err != nil {
		return nil, nil, err
	}
	return m, parsed, (&Grammar{regions: l.regions}).failure(l.problems)
}

// lineEnd returns the line end that most lines of text have.
func lineEnd(text []byte) string {
	switch feeds := bytes.Count(text, []byte("\n")); {
	case feeds == 0 && bytes.Contains(text, []byte("\r")):
		return "\r"
	case 2*bytes.Count(text, []byte("\r\n")) > feeds:
		return "\r\n"
	}
	return "\n"
}

// sameRules reports whether two files have the same start, rules and templates.
func sameRules(a, b *module) bool {
	if len(a.rules) != len(b.rules) || len(a.rules) > 0 && a.rules[0].Name != b.rules[0].Name {
		return false
	}
	for _, r := range a.rules {
		if other := b.scope[r.Name]; other == nil || other.Body == nil || other.Body.String() != r.Body.String() {
			return false
		}
	}
	return true
}

// SetDigests returns a grammar file in which the example declarations at the
// given offsets, as in [Example.Offset], have the given digests. Every other
// byte stays as it is.
func SetDigests(file string, content []byte, digests map[int]string) ([]byte, error) {
	_, parsed, err := readBuilt(file, content)
	if err != nil {
		return nil, err
	}
	form := source.GrammarForm(content)
	old, err := form.Decode(content)
	if err != nil {
		return nil, err
	}
	var text []byte
	done, set := 0, 0 // done counts bytes of Grammar.Source, which lacks the CR of each CRLF
	for _, d := range parsed.Decls {
		digest, wanted := digests[d.Start]
		if !wanted || d.Example == nil {
			continue
		}
		if digest == "" || strings.Trim(digest, "0123456789abcdef") != "" {
			return nil, fmt.Errorf("%q is not a digest", digest)
		}
		x := d.Example
		for ; done < x.DigestAt; done++ {
			n := 1
			if bytes.HasPrefix(old, []byte("\r\n")) {
				n = 2
			}
			text, old = append(text, old[:n]...), old[n:]
		}
		if x.Digest == "" {
			digest = " ~" + digest
			if x.Fence == "" && x.Text != "" && d.End-done == len(x.Text) {
				digest += " " // the text touches the rule's name
			}
		}
		text, old, done, set = append(text, digest...), old[len(x.Digest):], done+len(x.Digest), set+1
	}
	if set < len(digests) {
		return nil, errors.New(source.Printable(file) + " has no example at one of the offsets")
	}
	return form.Encode(append(text, old...)), nil
}
