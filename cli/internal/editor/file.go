// Package editor tells what the language server and the playground both show of
// a grammar: its tokens and declarations, even where the text is broken, and its
// problems.
package editor

// A Span is a range of bytes in a grammar's text, which is UTF-8 with LF line ends.
type Span struct{ Start, End int }

// A File is the text of a grammar, and what could be read of it.
type File struct {
	Text         []byte
	Tokens       []Token // in order; they do not overlap
	Declarations []Declaration
	Imports      []Import
}

// A Kind says what a token is, and so how to colour it.
type Kind string

// The kinds of token.
const (
	Comment     Kind = "comment"
	Keyword     Kind = "keyword" // also the word of an operator such as <symbol A>
	Operator    Kind = "operator"
	Literal     Kind = "literal"
	Class       Kind = "class"
	Number      Kind = "number"
	Tag         Kind = "tag"
	Label       Kind = "label"
	Rule        Kind = "rule" // also a table, which is named after one
	Template    Kind = "template"
	Parameter   Kind = "parameter"
	Condition   Kind = "condition"
	ExampleText Kind = "example"
)

// A Role says what a name does where it stands.
type Role int

// The roles.
const (
	Use Role = iota
	Definition
	Exported // the A of "import A as B": a name in the other file
	Imported // the B, or the A of "import A": a name in this file
)

// A Token is a piece of the text.
type Token struct {
	Span
	Kind Kind
	// Name is set for a rule, template, parameter, condition, tag or label, whose
	// Span leaves out a sign such as #. It is spelled as in nezir: a quoted name has
	// its quotes, around unescaped text, and a template's starts with <.
	//
	// An import brings both the rule and the template of a name. Its tokens are
	// those of a rule, unless the file uses the name for a template alone.
	Name string
	Role Role
}

// A Declaration defines a rule or a template.
type Declaration struct {
	Span
	Name       Token
	Parameters []Token
	// Doc has the comments before it and at the end of its last line. Those inside
	// it are about a part of it, and are left to its text.
	Doc []string
}

// An Import is an import declaration.
type Import struct {
	Span
	Path     string
	PathSpan Span // with its quotes
	Names    []ImportedName
}

// An ImportedName is "Name as Alias". Without an alias, the two are the same token.
type ImportedName struct{ Name, Alias Token }
