// Package syntax reads Nez grammars and keeps them as they were written:
// every spelling, parenthesis and comment, each with its byte offset.
//
// The scanner (scan.go) cuts the text into declarations, and participle parses
// each rule on its own, so that one mistake does not hide the next. The
// grammar below needs one token of lookahead, which keeps parsing linear.
package syntax

import (
	"unicode"

	"github.com/alecthomas/participle/v2/lexer"
)

// A Token is a piece of the text. Of its position only Pos.Offset is set.
type Token = lexer.Token

// A File is a grammar file.
type File struct {
	Decls    []Decl
	Comments []Comment
	Tokens   []Token // those of broken declarations too
}

// A Decl is a declaration: one of Rule, Import, Example and Format is set.
type Decl struct {
	Start, End int
	Rule       *Rule
	Import     *Import
	Example    *Example
	Format     string // the whole declaration
}

// A Comment is a // or /* */ comment, with its delimiters.
type Comment struct {
	Start int
	Text  string
}

// End returns the offset just after the comment.
func (c Comment) End() int { return c.Start + len(c.Text) }

// An Import is an import declaration.
type Import struct {
	Names []ImportedName
	Path  Token // a Literal or Quoted
}

// An ImportedName is "Name as Alias". Without an alias, the two are the same token.
type ImportedName struct{ Name, Alias Token }

// An Example is an example declaration.
type Example struct {
	Negated bool
	Rules   []Token // Name or Quoted
	// Digest is the hex digits after the ~. DigestAt is where they start or,
	// without them, where the last rule name ends.
	Digest   string
	DigestAt int
	Fence    string // the three quotes around the text, if any
	Text     string
}

// A Rule defines a rule or, if its Name starts with <, a template. If it could not be
// parsed, it has only its Name and Parameters.
type Rule struct {
	Modifiers   []string        `parser:"@Modifier*"`
	Name        Token           `parser:"( @(Name | Quoted) | @Word"`
	Parameters  []ParameterName `parser:"@@* Close )"`
	Annotations []string        `parser:"@Class*"`
	Body        *Choice         `parser:"Equals @@ Semicolon?"`
}

// A ParameterName is a parameter in the heading of a template.
type ParameterName struct {
	Token Token `parser:"@Name"`
}

// IsTemplate reports whether a token opens the heading or a use of a template.
func IsTemplate(t Token) bool { return t.Type == word && unicode.IsUpper(rune(t.Value[1])) }

// A Choice is one or more alternatives.
type Choice struct {
	Alternatives []*Sequence `parser:"@@ (Slash @@)*"`
}

// A Sequence is one or more items.
type Sequence struct {
	Items []*Item `parser:"@@+"`
}

// An Item is an atom, group or operator with its prefixes and suffixes.
type Item struct {
	Pos      lexer.Position
	Prefixes []PrefixMark `parser:"@@*"`
	Atom     Token        `parser:"( @(Name | Quoted | Literal | Class | Dot | Number | CodePoint | Tag | Replacement)"`
	Group    *Group       `parser:"| @@"`
	Operator *Operator    `parser:"| @@ )"`
	Suffixes []SuffixMark `parser:"@@*"`
}

// A PrefixMark is one of & ! ~ and the older @ and @[0].
type PrefixMark struct {
	Token Token `parser:"@Prefix"`
}

// A SuffixMark is one of ? * + *N and {m,n}.
type SuffixMark struct {
	Token Token `parser:"@Suffix"`
}

// A Group is an expression in brackets. Open is one of ( $( $label( { {$ {$label
// and the older {@. Only braces may be empty.
type Group struct {
	Open  Token   `parser:"@Open"`
	Body  *Choice `parser:"@@?"`
	Close Token   `parser:"@Close"`
}

// An Operator is <word ...>. Word includes the <. Argument is the table,
// condition, mask or name for errors, where the operator has one. If the word is
// the name of a template, the items of Body are its arguments.
type Operator struct {
	Word     Token   `parser:"@Word"`
	Negated  bool    `parser:"@Negation?"`
	Argument Token   `parser:"@Argument?"`
	Body     *Choice `parser:"@@?"`
	Close    Token   `parser:"@Close"`
}

// End returns the offset just after the item.
func (item *Item) End() int {
	switch {
	case len(item.Suffixes) > 0:
		return End(item.Suffixes[len(item.Suffixes)-1].Token)
	case item.Group != nil:
		return End(item.Group.Close)
	case item.Operator != nil:
		return End(item.Operator.Close)
	}
	return End(item.Atom)
}

// Defs returns the <def A e> operators in the rule, in the order written.
func (r *Rule) Defs() []*Operator { return r.Body.appendDefs(nil) }

func (c *Choice) appendDefs(defs []*Operator) []*Operator {
	if c == nil {
		return defs
	}
	for _, s := range c.Alternatives {
		for _, item := range s.Items {
			switch o := item.Operator; {
			case item.Group != nil:
				defs = item.Group.Body.appendDefs(defs)
			case o != nil && o.Word.Value == "<def":
				defs = o.Body.appendDefs(append(defs, o))
			case o != nil:
				defs = o.Body.appendDefs(defs)
			}
		}
	}
	return defs
}

// A Problem is something wrong or suspect at a byte offset.
type Problem struct {
	Offset  int
	Code    string
	Message string
	Warning bool
	Fixer   Fixer // may be nil
}
