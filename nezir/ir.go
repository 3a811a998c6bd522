// Package nezir is the typed form of a Nez grammar.
//
// [Load] reads and checks a [Grammar], which keeps every operator as its author
// wrote it. [Grammar.Lower] turns that into a [Program] for given start rules:
// free of conditions and sugar, and annotated with the [Facts] that a backend
// needs to emit only the machinery that a grammar uses.
//
// Grammars and programs are not changed once they are returned, and may be
// used from many goroutines.
package nezir

import (
	"fmt"
	"math"
)

// A Grammar is a checked grammar file.
type Grammar struct {
	File string // the name given to Load
	// Source is the file as UTF-8 with LF line ends. Offsets count in it; those
	// past its end lie in an imported file or a template. See [Grammar.Position].
	Source   []byte
	Doc      []string // the comment that opens the file, in the form of Rule.Doc
	Rules    []*Rule  // its own rules, the default start first, and then the imported ones
	Tables   []*Table
	Examples []Example

	byName   map[string]*Rule
	problems problems // what loading found
	regions  regions
	layout   func() []string

	importedAt   map[*Rule]int // where the file's own imports name each rule
	hasImports   bool
	templates    []*Rule  // its own
	exampleDecls []string // as written
}

// An Op is the operator of an expression.
type Op uint8

// The operators. Each comment shows the Nez spelling and the fields in use;
// e is Sub[0].
const (
	OpEmpty   Op = iota // ''
	OpFail              // []
	OpLiteral           // 'Text', one byte or more
	OpSet               // one byte of Set; . is the full set
	OpCall              // Rule
	OpSeq               // Sub[0] Sub[1] ...
	OpChoice            // Sub[0] / Sub[1] / ...
	OpOption            // e?
	OpStar              // e*
	OpPlus              // e+; in a Program, e is not nullable
	OpAnd               // &e
	OpNot               // !e; in a Program, e has no edits
	OpDrop              // ~e; in a Program, e is a call

	OpNode    // { #Tag e }
	OpFold    // {$Label #Tag e }
	OpLink    // $Label(e)
	OpTag     // #Tag
	OpReplace // `Text`

	OpSymbol     // <symbol Table>, running e
	OpIs         // <is Table>, running e
	OpIsa        // <isa Table>, running e
	OpMatch      // <match Table>
	OpExists     // <exists Table>
	OpExistsText // <exists Table 'Text'>
	OpBlock      // <block e>
	OpLocal      // <local Table e>
	OpScan       // <scan N e> onto Table; N is the mask, or 0 for a decimal count
	OpRepeat     // <repeat e>, counted by Table

	// OpClass is [Chars Set]: a well-formed character of Chars, or else a byte of
	// Set. A Program holds it only with Options.Extended.
	OpClass

	// Only a Grammar holds these three.

	OpTimes // e*N
	OpOn    // <on Text e>, or <on !Text e> if Negated
	OpIf    // <if Text>, or <if !Text> if Negated

	// OpWatch is e, observed as Program.Sites[N]. See Options.Watch.
	OpWatch

	// Left recursion becomes these two, and nothing else does.

	// OpResolve yields one node: the edits of e, resolved.
	OpResolve
	// OpGrow is an OpResolve whose e yields one node and then only folds. Each of
	// those spans from where e starts, and not from where its first child does.
	OpGrow

	// OpCaseless is 'Text'i. A Program holds it only with Options.Extended, and
	// then Text has two bytes or more, all ASCII and some of them letters.
	OpCaseless

	OpBounds // e{N,Max}; only a Grammar holds it

	// A Program holds these only with Options.Expectations.

	OpName  // <name 'Text' e>
	OpToken // <token 'Text' e>

	opCount
)

// Unbounded is the Max of e{N,}.
const Unbounded = math.MaxUint64

var opNames = [opCount]string{
	OpEmpty: "Empty", OpFail: "Fail", OpLiteral: "Literal", OpSet: "Set", OpCall: "Call", OpSeq: "Seq", OpChoice: "Choice",
	OpOption: "Option", OpStar: "Star", OpPlus: "Plus", OpAnd: "And", OpNot: "Not", OpDrop: "Drop",
	OpNode: "Node", OpFold: "Fold", OpLink: "Link", OpTag: "Tag", OpReplace: "Replace",
	OpSymbol: "Symbol", OpIs: "Is", OpIsa: "Isa", OpMatch: "Match", OpExists: "Exists", OpExistsText: "ExistsText",
	OpBlock: "Block", OpLocal: "Local", OpScan: "Scan", OpRepeat: "Repeat",
	OpClass: "Class", OpTimes: "Times", OpOn: "On", OpIf: "If", OpWatch: "Watch",
	OpResolve: "Resolve", OpGrow: "Grow", OpCaseless: "Caseless", OpBounds: "Bounds", OpName: "Name", OpToken: "Token",
}

// String returns the name of the constant, such as "OpSeq".
func (op Op) String() string {
	if op >= opCount {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return "Op" + opNames[op]
}

// An Expr is a parsing expression. No Expr has two parents.
type Expr struct {
	Op      Op
	Negated bool
	Offset  int // where it starts in the grammar's text
	Sub     []*Expr
	Text    string
	Tag     string // of a node or fold: its tag unless an edit of e sets another
	Label   string
	Set     ByteSet
	Chars   []CharRange // ascending, and shared between expressions
	N, Max  uint64
	// Spelling is an OpSet or OpClass as it was written, such as [\p{L}_] or <char>,
	// and the OpNot that was written as !. before the end of the input.
	Spelling string
	Rule     *Rule
	Table    *Table
	Facts
}

// A CharRange is the characters from Lo to Hi, all of them outside ASCII.
type CharRange struct{ Lo, Hi rune }

// Walk calls visit for e and every expression inside it, parents first. It
// does not follow calls.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	for _, sub := range e.Sub {
		sub.Walk(visit)
	}
}

// Items returns the parts of a sequence. Any other expression is a sequence of
// one, and the empty expression of none.
func (e *Expr) Items() []*Expr {
	switch e.Op {
	case OpSeq:
		return e.Sub
	case OpEmpty:
		return nil
	}
	return []*Expr{e}
}

// A Rule is a named expression.
type Rule struct {
	// Name is unique among the rules. A quoted name has its quotes, around
	// unescaped text.
	Name   string
	Doc    []string // the lines of its comments: printable UTF-8, without delimiters
	Offset int
	Index  int   // its place in Rules
	Body   *Expr // nil for a rule that a Grammar calls and does not define
	// LeftRecursive is set in a Grammar for a rule that calls itself first. It is
	// the body as written, without facts; Body is a loop with the same meaning.
	LeftRecursive *Expr
	places        map[*Expr]int // of each base and step of that loop among the written alternatives, from 1

	// These are set in a Program.

	// Setting spells the conditions that the rule can see, as in "Strict !InLoop".
	// There is a copy of the rule for each setting, and all have the same Offset.
	Setting   string
	Recursive bool // it can call itself, directly or not
	// Memo asks for the rule's results to be kept by offset, without which
	// parsing may take exponential time. If the body reads symbols, the state of
	// the symbols is part of the key; if it writes any, a hit replays that.
	Memo bool
}

// A Table is a kind of symbol.
type Table struct {
	Name     string // "" for the hidden table of counts
	Index    int    // its place in Tables
	Searched bool   // <isa> or <exists A 'x'> looks through it, so it wants an index
}

// An Example is a test written in a grammar, for one rule.
type Example struct {
	Rule    string
	Text    string
	Digest  string // the hex digits with which the tree's digest must start
	Negated bool   // the rule must not match the whole text
	Offset  int    // where the declaration starts
}

// Options say what a Program is for.
type Options struct {
	Starts []string // the start rules; none means the first rule
	On     []string // the conditions that start as true
	NoTree bool     // remove all tree operators
	// Watch keeps the grammar's structure, and wraps each rule body and each
	// alternative in an OpWatch. Only the VM runs such a program.
	Watch bool
	// Extended keeps OpClass and OpCaseless, which are otherwise spelled out as
	// choices and sequences of bytes.
	Extended bool
	// Expectations keeps all that a rejection reports, as docs/errors.md defines
	// it: names and tokens, and each terminal apart, with its spelling. <isa> and
	// <scan> are wrapped in the tokens that they act as. It implies Extended.
	Expectations bool
}

// A Program is a lowered grammar.
type Program struct {
	Grammar *Grammar
	Options Options
	Starts  []Start
	Rules   []*Rule  // the reachable rules, in the grammar's order
	Tables  []*Table // the tables that Rules use
	Sites   []Site   // what the OpWatch expressions stand for

	// The distinct tags, labels and replacement texts that Rules use, in order
	// of appearance. The empty tag and label are not listed.
	Tags, Labels, Texts []string
}

// A Start is an entry to a Program. The tree of a parse is the edits of Rule,
// resolved over the span that it matched.
type Start struct {
	Name string // as in the grammar
	Rule *Rule
}

// A Site is a rule or an alternative of the grammar as written.
type Site struct {
	Rule        string
	Alternative int // its place in its choice, from 1; 0 for the rule itself
	Offset      int
}
