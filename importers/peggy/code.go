package peggy

import (
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// A code is a block of JavaScript. It is only split into tokens, which is enough
// to guess what it does. No guess changes what the imported grammar matches.
type code struct {
	at     nez.Place
	role   string // "action", "initializer" or "predicate"
	text   string // between the braces
	tokens []codeToken
	joined map[string]bool // the names x in x.join("")
	added  map[string]bool // the tokens next to a +
	shape  shape
}

type codeToken struct {
	text   string
	offset int
}

// A shape is what an action as a whole appears to return.
type shape struct {
	tag      string // the literal type or kind of its object
	label    string // the one name that it returns
	constant bool
	object   bool // an object literal
	array    bool // an array literal
	usesText bool // it calls text()
	reduces  bool // it calls reduce()
	affixes  bool // it adds a string literal to something
}

var (
	codeTokenPattern = regexp.MustCompile(`^(?s:\s+|//[^\n]*|/\*.*?(?:\*/|$)|[\pL\pN_$]+|` +
		`"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|` + "`(?:[^`\\\\]|\\\\.)*`?" + `|.)`)
	regexpLiteral = regexp.MustCompile(`^/(?:[^/\\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\]?)*/?`)
	isConstant    = regexp.MustCompile(`^(?:["'0-9]|(?:true|false|null|undefined)$)`).MatchString
)

func newCode(at nez.Place, role, block string) *code {
	c := &code{at: at, role: role, text: block[1 : len(block)-1], joined: map[string]bool{}, added: map[string]bool{}}
	for offset := 0; offset < len(c.text); {
		text := codeTokenPattern.FindString(c.text[offset:])
		previous := c.token(len(c.tokens) - 1)
		if text == "/" && (previous == "return" || strings.Contains("(,=:[!&|?{;", previous)) {
			text = regexpLiteral.FindString(c.text[offset:])
		}
		if strings.TrimSpace(text) != "" && !strings.HasPrefix(text, "//") && !strings.HasPrefix(text, "/*") {
			c.tokens = append(c.tokens, codeToken{text, offset})
		}
		offset += len(text)
	}
	c.findShape()
	return c
}

// token returns the text of a token, or "" if there is none at i.
func (c *code) token(i int) string {
	if i < 0 || i >= len(c.tokens) {
		return ""
	}
	return c.tokens[i].text
}

func (c *code) place(t codeToken) nez.Place { return c.at.File.At(c.at.Offset + 1 + t.offset) }

func (c *code) find(test func(i int) bool) (codeToken, bool) {
	for i, t := range c.tokens {
		if test(i) {
			return t, true
		}
	}
	return codeToken{}, false
}

// callsAt reports whether a function of that name, and not a method, is called at i.
func (c *code) callsAt(i int, name string) bool {
	return c.token(i) == name && c.token(i+1) == "(" && c.token(i-1) != "." && c.token(i-1) != "function"
}

func (c *code) throwsAt(i int) bool {
	return c.token(i) == "throw" && c.token(i-1) != "." && c.token(i+1) != ":" || c.callsAt(i, "error") || c.callsAt(i, "expected")
}

func (c *code) steersAt(i int) bool {
	return c.token(i) == "peg$FAILED" || c.token(i) == "peg$currPos"
}

// stringValue returns the text between the quotes of a string token.
func stringValue(token string) (string, bool) {
	if len(token) < 2 || !strings.Contains("\"'`", token[:1]) {
		return "", false
	}
	return token[1 : len(token)-1], true
}

func (c *code) findShape() {
	s := &c.shape
	if c.token(0) == "return" {
		s.object, s.array = c.token(1) == "{", c.token(1) == "["
		if len(c.tokens) == 2 || len(c.tokens) == 3 && c.token(2) == ";" {
			if s.constant = isConstant(c.token(1)); !s.constant {
				s.label = c.token(1)
			}
		}
	}
	tags := map[string][]string{}
	depth := 0
	for i, t := range c.tokens {
		switch name := strings.Trim(t.text, `"'`); {
		case t.text == "{":
			depth++
		case t.text == "}":
			depth--
		case t.text == "+":
			for _, operand := range []string{c.token(i - 1), c.token(i + 1)} {
				value, _ := stringValue(operand)
				c.added[operand], s.affixes = true, s.affixes || value != ""
			}
		case t.text == "join" && c.token(i-1) == ".":
			if separator, ok := stringValue(c.token(i + 2)); ok && separator == "" {
				c.joined[c.token(i-2)] = true
			}
		case t.text == "reduce":
			s.reduces = true
		case c.callsAt(i, "text"):
			s.usesText = true
		case (name == "type" || name == "kind") && c.token(i+1) == ":" && (!s.object || depth == 1):
			value, _ := stringValue(c.token(i + 2))
			if next := c.token(i + 3); next != "," && next != "}" || strings.Contains(value, "${") {
				value = ""
			}
			tags[name] = append(tags[name], value)
		}
	}
	for _, key := range []string{"kind", "type"} { // the later one wins
		if values := slices.Compact(tags[key]); len(values) == 1 && values[0] != "" {
			s.tag = nez.Identifier(values[0])
		}
	}
}
