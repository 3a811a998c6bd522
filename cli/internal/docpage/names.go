package docpage

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
)

// maxName bounds names and anchors, in characters, since each is repeated wherever it is listed.
const maxName = 80

func ruleLink(name string) link { return link{shortName(name), anchor("rule", name)} }

func shortName(name string) string { return source.Printable(source.Shorten(name, maxName)) }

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
