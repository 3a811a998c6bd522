// Package descent plans a recursive-descent parser. A backend describes its [Target]
// and prints the [Plan], whose functions are in the language of package code.
//
// A rule becomes a function from an offset to the offset after its match, or to
// a failure. Tree edits and symbols lie on two stacks of the runtime. Code that
// fails leaves those and the offset as they happen to be, and the place that carries on
// puts back those that can have changed.
//
// A rule with tree edits has two functions. The one that only matches serves
// calls whose edits are dropped. Neither says why it fails: see package explain.
package descent

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/explain"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A Target is what a plan depends on in a language and its runtime.
type Target struct {
	// Name makes an identifier of a kind (Tag, Label, Start, Parse, Match, Chars or Op)
	// and of a name that holds only letters, digits and underscores.
	Name func(kind, name string) string
	// HasAnyChar says that the runtime has code.SkipAnyChar. That is less code than
	// tests of bytes in place, but as quick only where the compiler inlines it.
	HasAnyChar bool
	// HasStrides says that it has code.StrideSpaces and the other strides.
	HasStrides bool
	// CostlyCalls says that a call is dear and its compiler inlines little, so that
	// small recursive rules should be written out at their calls too.
	CostlyCalls bool
	// MaxDepth, if not 0, is for a language in which blocks may not nest deeply. It
	// bounds how deep expressions nest in a rule, before small rules are inlined.
	MaxDepth int
	// Scans, if not nil, is for a runtime with regular expressions. It reports whether
	// items that are regular should be one code.Scan.
	Scans func(items []*nezir.Expr) bool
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
	// Uses names the parts of the templates that are needed: each code.Routine that is
	// called, "enter", "classes", "peek" for a switch that may meet the end, and
	// the explainer's opcodes, such as "opSet".
	Uses map[string]bool
}

// A Constant is the identifier that stands for a name of the grammar.
type Constant struct{ ID, Text string }

// A Start is a start rule and its functions. Parse is nil without trees.
type Start struct {
	Constant
	Match, Parse *Func
}

// A Func is the code of a rule.
type Func struct {
	Name       string
	Comment    []string // printable lines
	Deep       bool     // it counts towards the nesting limit, with a code.Enter
	Infallible bool     // it never returns code.Fail
	Body       []code.Stmt

	// What the body needs, for a language that declares it at the top.
	Input, End bool     // it reads the input; it needs the input's length
	Locals     []string // each name once

	rule *nezir.Rule
	tree bool
}

// Call returns a call of f.
func (f *Func) Call() code.RuleCall {
	return code.RuleCall{Name: f.Name, Deep: f.Deep, Infallible: f.Infallible}
}

func (f *Func) setBody(body []code.Stmt) {
	f.Body = body
	code.Walk(body, func(s code.Stmt) {
		if let, ok := s.(code.Let); ok && !slices.Contains(f.Locals, let.Local.Name) {
			f.Locals = append(f.Locals, let.Local.Name)
		}
	})
	code.WalkExprs(body, func(e code.Expr) {
		switch e.(type) {
		case code.ByteAt, code.InRange, code.InSet:
			f.Input = true
		case code.LookingAt:
			f.Input, f.End = true, true
		default:
			f.End = f.End || e == code.End
		}
	})
}

// A planner holds what the functions of a plan share.
type planner struct {
	Plan
	target       Target
	analysis     *analysis
	ids          *emit.Scope
	names        []string   // by rule
	funcs        [][2]*Func // by rule: the one that matches, the one that builds
	pending      []*Func
	memos        int
	tags, labels map[string]Constant
	texts        map[string]int
	classes      map[nezir.ByteSet]int
}

// New plans the parser of a program.
func New(p *nezir.Program, target Target) (*Plan, error) {
	// Functions are kept small, since compilers take more than linear time on one.
	p = shareWordEnds(cutRescans(p)).Reshape(nezir.Bounds{Depth: cmp.Or(target.MaxDepth, 40), Width: 128, Size: 600})
	pl := &planner{
		Plan: Plan{
			Texts: p.Texts, Tree: !p.Options.NoTree,
			Uses: map[string]bool{},
		},
		target: target, analysis: analyse(p, target), ids: emit.NewScope(),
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
		start := Start{Constant: pl.constant("Start", s.Name), Match: pl.function(s.Rule, false)}
		if pl.Tree {
			start.Parse = pl.function(s.Rule, true)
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
	return pl.target.Name("Op", name)
}

func (pl *planner) constant(kind, text string) Constant {
	return Constant{pl.ids.Claim(pl.target.Name(kind, emit.Identifier(text))), text}
}

func (pl *planner) constants(kind string, texts []string) ([]Constant, map[string]Constant) {
	list, ids := make([]Constant, len(texts)), map[string]Constant{}
	for i, text := range texts {
		list[i] = pl.constant(kind, text)
		ids[text] = list[i]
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
		*slot = &Func{Name: pl.ids.Claim(pl.target.Name(kind, pl.names[r.Index])), Deep: pl.analysis.deep(r), Infallible: r.Body.Infallible, rule: r, tree: tree}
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
	var use func(e code.Expr)
	use = func(e code.Expr) {
		switch e := e.(type) {
		case *code.Call:
			pl.Uses[string(e.Routine)] = true
		case code.Chars:
			pl.Uses[e.ID] = true
		case code.InSet:
			pl.Uses["classes"] = true
		case code.RuleCall:
			if f := unused[e.Name]; f != nil {
				delete(unused, e.Name)
				pl.Uses["enter"] = pl.Uses["enter"] || f.Deep
				code.Walk(f.Body, func(s code.Stmt) {
					if s, ok := s.(*code.Switch); ok && s.MayEnd {
						pl.Uses["peek"] = true
					}
				})
				code.WalkExprs(f.Body, use)
			}
		}
	}
	for _, s := range pl.Starts {
		use(s.Match.Call())
		if pl.Tree {
			use(s.Parse.Call())
		}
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
