package docpage

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
)

// maxName bounds names and anchors, in bytes, since each is repeated wherever it is listed.
const maxName = 80

func ruleLink(name string) link { return link{shortName(name), anchor("rule", name)} }

func shortName(name string) string { return source.Printable(shorten(name, maxName)) }

// anchor returns an id that depends on the kind and the name alone, differs for
// each name, and needs no escaping in a URL.
func anchor(kind, name string) string {
	var b strings.Builder
	for _, c := range []byte(name) {
		if c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, ".%02X", c)
		}
	}
	if b.Len() > maxName {
		return fmt.Sprintf("%s-%.*s-%.12x", kind, maxName/2, &b, sha256.Sum256([]byte(name)))
	}
	return kind + "-" + b.String()
}

// cut splits text after at most limit bytes, between characters.
func cut(text string, limit int) (head, rest string) {
	if len(text) <= limit {
		return text, ""
	}
	end := limit
	for end > limit-utf8.UTFMax+1 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end], text[end:]
}

func shorten(text string, limit int) string {
	if head, rest := cut(text, limit); rest != "" {
		return head + "…"
	}
	return text
}
