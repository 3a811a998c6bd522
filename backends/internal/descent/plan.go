// Package descent plans a recursive-descent parser for languages with goto.
// The go and c backends give it their [Syntax] and print the [Plan].
//
// A rule becomes a function from an offset to the offset after its match, or to
// the constant fail. Inside it, pos is the offset, in the input and end its
// length. Tree edits and symbols lie on two stacks of the runtime. Code that
// fails leaves all three as they happen to be, and the place that carries on
// puts back those that can have changed.
//
// A rule with tree edits has two functions. The one that only matches serves
// calls whose edits are dropped. Neither says why it fails: see package explain.
package descent

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/explain"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// Syntax spells the expressions in which the languages differ.
type Syntax interface {
	// Call calls a rule's function or one of the runtime, passing the parser.
	Call(name string, args ...string) string
	// Field is a field of the parser.
	Field(name string) string
	// Text is the argument, or the arguments, that pass text to the runtime.
	Text(text string) string
	// Array is the argument, or the arguments, that pass an array to the runtime.
	Array(name string, length int) string
	// Compare tests the bytes at pos, which exist, against text, with == or !=.
	Compare(operator, text string) string
	// Name makes an identifier of a kind (Tag, Label, Start, Parse, Match, Chars or Op)
	// and of a name that holds only letters, digits and underscores.
	Name(kind, name string) string
	// HasAnyChar reports whether the runtime has skipAnyChar. That is less code than
	// tests of bytes in place, but as quick only where the compiler inlines it.
	HasAnyChar() bool
}

// A Plan is a parser, short of its runtime.
type Plan struct {
	Funcs        []*Func
	Starts       []Start
	Tags, Labels []Constant // numbered from 1
	Texts        []string   // the replacements, numbered from 1
	// Classes holds byte sets, eight to a table: the code tests one bit of classes[i][byte].
	Classes        [][256]byte
	CharTables     []CharTable
	Explainer      *explain.Code
	ExplainerChars []CharTable // those of CharTables that it numbers
	Tables         int

	// The parts of the runtime in use.
	Tree, Symbols, Search, Memo, SymbolMemo bool
	// Uses holds the identifiers in the code of Funcs. A template keeps an optional
	// function of the runtime if its name is among them.
	Uses map[string]bool
}

// A Constant is the identifier that stands for a name of the grammar.
type Constant struct{ ID, Text string }

// A Start is a start rule and its functions. Parse is empty without trees.
type Start struct {
	Constant
	Match, Parse string
}

// A Func is the code of a rule.
type Func struct {
	Name    string
	Comment []string // printable lines
	Input   bool     // it uses in
	End     bool     // it uses end
	Locals  []string // all of the type of pos
	Body    []Stmt

	rule *nezir.Rule
	tree bool
}

// bounds keep functions small, since compilers take more than linear time on one.
var bounds = nezir.Bounds{Depth: 40, Width: 128, Size: 600}

// A planner holds what the functions of a plan share.
type planner struct {
	Plan
	syntax       Syntax
	analysis     *analysis
	ids          *emit.Scope
	names        []string   // by rule
	funcs        [][2]*Func // by rule: the one that matches, the one that builds
	pending      []*Func
	memos        int
	tags, labels map[string]string
	texts        map[string]int
	classes      map[nezir.ByteSet]int
}

// New plans the parser of a program.
func New(p *nezir.Program, syntax Syntax) (*Plan, error) {
	p = shareWordEnds(p).Reshape(bounds)
	pl := &planner{
		Plan: Plan{
			Texts: p.Texts, Tree: !p.Options.NoTree,
			Uses: map[string]bool{},
		},
		syntax: syntax, analysis: analyse(p, syntax.HasAnyChar()), ids: emit.NewScope(),
		names: emit.NewScope().Rules(p, nil), funcs: make([][2]*Func, len(p.Rules)),
		texts: map[string]int{}, classes: map[nezir.ByteSet]int{},
	}
	pl.Tags, pl.tags = pl.constants("Tag", p.Tags)
	pl.Labels, pl.labels = pl.constants("Label", p.Labels)
	for i, text := range p.Texts {
		pl.texts[text] = i + 1
	}
	for _, t := range pl.analysis.chars.All {
		pl.CharTables = append(pl.CharTables, pl.newCharTable(t))
	}
	for _, s := range p.Starts {
		start := Start{Constant: pl.constant("Start", s.Name), Match: pl.function(s.Rule, false).Name}
		if pl.Tree {
			start.Parse = pl.function(s.Rule, true).Name
		}
		pl.Starts = append(pl.Starts, start)
	}
	for ; len(pl.pending) > 0; pl.pending = pl.pending[1:] {
		pl.write(pl.pending[0])
	}
	pl.collect()
	if err := pl.addExplainer(p); err != nil {
		return nil, err
	}
	pl.CharTables = slices.DeleteFunc(pl.CharTables, func(t CharTable) bool { return !pl.Uses[t.ID] })
	if !pl.Uses["classes"] && !pl.Uses["opSet"] && !pl.Uses["opClass"] {
		pl.Classes = nil
	}
	pl.SymbolMemo = pl.Uses["symbolState"] || pl.Uses["opRecallWithSymbols"]
	pl.Memo = pl.SymbolMemo || pl.Uses["recall"] || pl.Uses["opRecall"]
	return &pl.Plan, nil
}

// addExplainer assembles the explainer, and sizes the runtime for it and for p.
func (pl *planner) addExplainer(p *nezir.Program) (err error) {
	if pl.Explainer, err = explain.Assemble(p, pl); err != nil {
		return err
	}
	for _, t := range pl.Explainer.Chars {
		i := slices.IndexFunc(pl.CharTables, func(known CharTable) bool { return slices.Equal(known.Chars, t.Chars) })
		if i < 0 {
			i, pl.CharTables = len(pl.CharTables), append(pl.CharTables, pl.newCharTable(t))
		}
		pl.Uses[pl.CharTables[i].ID], pl.ExplainerChars = true, append(pl.ExplainerChars, pl.CharTables[i])
	}
	pl.Tables = max(len(p.Tables), len(pl.Explainer.Program.Tables))
	pl.Symbols, pl.Search = pl.Tables > 0, emit.NeedsOf(p).Search || emit.NeedsOf(pl.Explainer.Program).Search
	return nil
}

// Opcode spells an instruction of the explainer, whose part of the runtime is then needed.
func (pl *planner) Opcode(name string) string {
	pl.Uses["op"+name] = true
	return pl.syntax.Name("Op", name)
}

func (pl *planner) constant(kind, text string) Constant {
	return Constant{pl.ids.Claim(pl.syntax.Name(kind, emit.Identifier(text))), text}
}

func (pl *planner) constants(kind string, texts []string) ([]Constant, map[string]string) {
	list, ids := make([]Constant, len(texts)), map[string]string{"": "0"}
	for i, text := range texts {
		list[i] = pl.constant(kind, text)
		ids[text] = list[i].ID
	}
	return list, ids
}

// function returns a function of r, and queues it to be written.
func (pl *planner) function(r *nezir.Rule, tree bool) *Func {
	slot, kind := &pl.funcs[r.Index][0], "Match"
	tree = tree && r.Body.Edits != 0
	if tree {
		slot, kind = &pl.funcs[r.Index][1], "Parse"
	}
	if *slot == nil {
		*slot = &Func{Name: pl.ids.Claim(pl.syntax.Name(kind, pl.names[r.Index])), rule: r, tree: tree}
		pl.pending = append(pl.pending, *slot)
	}
	return *slot
}

// collect lists, in the grammar's order, the functions that live code calls.
func (pl *planner) collect() {
	unused := map[string]*Func{}
	for _, pair := range pl.funcs {
		for _, f := range pair {
			if f != nil {
				unused[f.Name] = f
			}
		}
	}
	var use func(name string)
	use = func(name string) {
		pl.Uses[name] = true
		if f := unused[name]; f != nil {
			delete(unused, name)
			for _, s := range f.Body {
				Identifiers(s.Code, use)
				Identifiers(s.Cond, use)
				if s.Kind == Enter {
					use("enter")
				}
			}
		}
	}
	for _, s := range pl.Starts {
		use(s.Match)
		use(s.Parse)
	}
	for _, pair := range pl.funcs {
		documented := false // the second function follows the first, and needs no comment
		for _, f := range []*Func{pair[1], pair[0]} {
			if f == nil || unused[f.Name] != nil {
				continue
			}
			if !documented {
				f.Comment = append(f.Comment, f.rule.Doc...)
				f.Comment = append(f.Comment, clip(f.rule.Name+" = "+f.rule.Body.String(), 100))
			}
			pl.Funcs, documented = append(pl.Funcs, f), true
		}
	}
}

// class returns the expression that is not 0 if the byte at pos is in set.
func (pl *planner) class(set nezir.ByteSet) string {
	n := pl.SetNumber(set)
	return "(classes[" + strconv.Itoa(n/8) + "][in[pos]] & " + strconv.Itoa(1<<(n%8)) + ")"
}

// SetNumber returns the place of a set in Classes, counted in bits.
func (pl *planner) SetNumber(set nezir.ByteSet) int {
	n, ok := pl.classes[set]
	if !ok {
		n = len(pl.classes)
		pl.classes[set] = n
		if n%8 == 0 {
			pl.Classes = append(pl.Classes, [256]byte{})
		}
		for _, b := range emit.Members(set) {
			pl.Classes[n/8][b] |= 1 << (n % 8)
		}
	}
	return n
}

// Rows spells a table of Classes as lines of numbers, each with a comma.
func Rows(table [256]byte, indent string) string {
	const width = 32
	var b strings.Builder
	for row := range slices.Chunk(table[:], width) {
		numbers := make([]string, len(row))
		for i, bits := range row {
			numbers[i] = strconv.Itoa(int(bits))
		}
		b.WriteString(indent + strings.Join(numbers, ",") + ",\n")
	}
	return b.String()
}

// clip makes text printable, and at most n characters long.
func clip(text string, n int) string {
	text = source.Printable(text)
	if utf8.RuneCountInString(text) > n {
		return string([]rune(text)[:n-3]) + "..."
	}
	return text
}
