package nezir

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/neztrans/neztrans/internal/source"
)

// symbolRule returns the rule that <symbol>, <is> or <isa> runs, or nil.
func symbolRule(e *Expr) (r *Rule, dropped bool) {
	if e.Op != OpSymbol && e.Op != OpIs && e.Op != OpIsa {
		return nil, false
	}
	if e = e.Sub[0]; e.Op == OpDrop {
		return e.Sub[0].Rule, true
	}
	return e.Rule, false
}

// String returns the expression in Nez.
func (e *Expr) String() string {
	var w printer
	w.expr(e, bindChoice)
	return w.String()
}

// String returns the set as a Nez class.
func (s ByteSet) String() string {
	return spellClass(s, nil)
}

type printer struct {
	strings.Builder
	tables     map[*Table]string
	noCaseFlag bool // a rule is named i
}

// How tightly an expression binds.
const (
	bindChoice = iota
	bindSeq
	bindPrefix
	bindSuffix
	bindAtom
)

const lineWidth = 100

func (w *printer) comment(lines []string) {
	for _, line := range lines {
		w.WriteString(strings.TrimRight("// "+line, " ") + "\n")
	}
}

func (w *printer) rule(r *Rule) {
	w.WriteString("\n")
	w.comment(r.Doc)
	body := r.written()
	alternatives := []*Expr{body}
	if body.Op == OpChoice && len(r.Name)+len(body.String()) > lineWidth {
		alternatives = body.Sub
	}
	w.WriteString(spellName(r.Name) + " = ")
	for i, a := range alternatives {
		if i > 0 {
			w.WriteString("\n    / ")
		}
		w.expr(a, bindChoice)
	}
	w.WriteString("\n")
}

func binding(e *Expr) int {
	switch _, dropped := symbolRule(e); {
	case e.Op == OpChoice:
		return bindChoice
	case e.Op == OpSeq || negated(e):
		return bindSeq
	case e.Op == OpAnd || e.Op == OpNot || e.Op == OpDrop || dropped:
		return bindPrefix
	case e.Op == OpOption || e.Op == OpStar || e.Op == OpPlus || e.Op == OpTimes || e.Op == OpBounds:
		return bindSuffix
	}
	return bindAtom
}

// negated reports whether e is a set that is written as ![...] . and not as a class.
func negated(e *Expr) bool {
	return e.Op == OpSet && !e.Set.IsFull() && (e.Spelling == spellsAnyByte || e.Spelling == "" && e.Set.Has(0) && e.Set.Has(0xFF))
}

var spellings = map[Op]string{
	OpEmpty: "''", OpFail: "[]", OpSeq: " ", OpChoice: " / ", OpOption: "?", OpStar: "*", OpPlus: "+",
	OpAnd: "&", OpNot: "!", OpDrop: "~", OpSymbol: "symbol", OpIs: "is", OpIsa: "isa", OpMatch: "match",
	OpExists: "exists", OpExistsText: "exists", OpBlock: "block", OpLocal: "local", OpScan: "scan",
	OpRepeat: "repeat", OpOn: "on", OpIf: "if", OpName: "name", OpToken: "token",
	OpResolve: "resolve", OpGrow: "grow", // only for comments: a rule is printed with left recursion
}

func (w *printer) expr(e *Expr, least int) {
	if binding(e) < least {
		w.WriteString("(")
		defer w.WriteString(")")
	}
	//exhaustive:enforce
	switch e.Op {
	case OpWatch:
		w.expr(e.Sub[0], least)
	case OpEmpty, OpFail:
		w.WriteString(spellings[e.Op])
	case OpLiteral:
		w.WriteString(source.Quote(e.Text))
	case OpCaseless:
		if w.noCaseFlag {
			w.expr(asToken(spellOutCaseless(e), e.Expected()), bindAtom)
		} else {
			w.WriteString(source.Quote(e.Text) + "i")
		}
	case OpSet, OpClass:
		switch {
		case negated(e):
			w.WriteString("!" + byteSet(e.Set.Complement(), 0).String() + " .")
		case w.noCaseFlag && strings.HasSuffix(e.Spelling, "i"):
			w.expr(asToken(&Expr{Op: e.Op, Set: e.Set, Chars: e.Chars}, e.Expected()), bindAtom)
		case e.Spelling != "":
			w.WriteString(e.Spelling)
		case e.Op == OpSet && e.Set.IsFull():
			w.WriteString(".")
		default:
			w.WriteString(spellClass(e.Set, e.Chars))
		}
	case OpCall:
		w.WriteString(spellName(e.Rule.Name))
	case OpSeq, OpChoice:
		for i, sub := range e.Sub {
			if i > 0 {
				w.WriteString(spellings[e.Op])
			}
			w.expr(sub, bindSeq)
		}
	case OpOption, OpStar, OpPlus:
		w.expr(e.Sub[0], bindAtom)
		w.WriteString(spellings[e.Op])
	case OpTimes, OpBounds:
		w.expr(e.Sub[0], bindAtom)
		w.WriteString(spellCount(e))
	case OpAnd, OpNot, OpDrop:
		w.WriteString(spellings[e.Op])
		if e.Op == OpNot && e.Spelling == "" && e.Sub[0].Spelling == spellsAnyByte && e.Sub[0].Set.IsFull() {
			w.WriteString("(. '')") // it was not written as !., so it does not expect the end of the input
		} else {
			w.expr(e.Sub[0], bindPrefix)
		}
	case OpNode, OpFold:
		w.constructor(e)
	case OpLink:
		w.WriteString("$" + e.Label + "(")
		w.expr(e.Sub[0], bindChoice)
		w.WriteString(")")
	case OpTag:
		w.WriteString("#" + e.Tag)
	case OpReplace:
		w.WriteString("`" + string(source.AppendEscaped(nil, e.Text, "`\\\t")) + "`")
	case OpSymbol, OpIs, OpIsa, OpMatch, OpExists, OpExistsText, OpBlock, OpLocal, OpScan, OpRepeat, OpOn, OpIf,
		OpName, OpToken, OpResolve, OpGrow:
		w.operator(e)
	case opParameter:
		fmt.Fprintf(w, "_%d", e.N)
	case opTemplateUse:
		w.WriteString(e.Rule.Name)
		for _, argument := range e.Sub {
			w.WriteString(" ")
			w.expr(argument, bindPrefix)
		}
		w.WriteString(">")
	}
}

func (w *printer) constructor(e *Expr) {
	w.WriteString("{")
	if e.Op == OpFold {
		w.WriteString("$" + e.Label)
	}
	w.WriteString(" ")
	w.expr(withTag(e), bindChoice)
	w.WriteString(" }")
}

// withTag returns the inside of a node or fold, with its Tag put back.
func withTag(e *Expr) *Expr {
	body, tag := e.Sub[0], &Expr{Op: OpTag, Tag: e.Tag}
	switch {
	case e.Tag == "":
		return body
	case body.Edits&EditTag != 0:
		return seq(tag, body)
	}
	return seq(body, tag)
}

// spellCount spells the suffix of an OpTimes or OpBounds.
func spellCount(e *Expr) string {
	switch {
	case e.Op == OpTimes:
		return fmt.Sprintf("*%d", e.N)
	case e.Max == Unbounded:
		return fmt.Sprintf("{%d,}", e.N)
	}
	return fmt.Sprintf("{%d,%d}", e.N, e.Max)
}

func (w *printer) operator(e *Expr) {
	var table string
	if e.Table != nil {
		if table = w.tables[e.Table]; table == "" {
			table = e.Table.Name
		}
	}
	operands := e.Sub
	if r, dropped := symbolRule(e); r != nil && r.Name == table {
		if operands = nil; dropped {
			w.WriteString("~")
		}
	}
	w.WriteString("<" + spellings[e.Op])
	switch {
	case e.Negated:
		w.WriteString(" !" + e.Text)
	case e.Op == OpOn || e.Op == OpIf:
		w.WriteString(" " + e.Text)
	case e.Op == OpScan && e.N != 0:
		w.WriteString(" " + strconv.FormatUint(e.N, 2))
	case table != "":
		w.WriteString(" " + spellName(table))
	}
	if e.Op == OpExistsText || e.Op == OpName || e.Op == OpToken {
		w.WriteString(" " + source.Quote(e.Text))
	}
	for _, operand := range operands {
		w.WriteString(" ")
		w.expr(operand, bindChoice)
	}
	w.WriteString(">")
}

func spellName(name string) string {
	if !strings.HasPrefix(name, `"`) {
		return name
	}
	return `"` + string(source.AppendEscaped(nil, name[1:len(name)-1], "\"\\\t")) + `"`
}

func spellClass(bytes ByteSet, chars []CharRange) string {
	var b strings.Builder
	member := func(r rune, isByte bool) {
		switch i := strings.IndexRune("\n\t\r\\-]", r); {
		case i >= 0:
			b.WriteString(`\` + `ntr\-]`[i:i+1])
		case isByte && (r < ' ' || r > '~' || r == '^' && b.Len() == 0):
			fmt.Fprintf(&b, `\x%02X`, r)
		case !unicode.IsGraphic(r) && r <= 0xFFFF:
			fmt.Fprintf(&b, `\u%04X`, r)
		case !unicode.IsGraphic(r):
			fmt.Fprintf(&b, `\u{%X}`, r)
		default:
			b.WriteRune(r)
		}
	}
	span := func(lo, hi rune, isByte bool) {
		member(lo, isByte)
		if hi > lo+1 {
			b.WriteByte('-')
		}
		if hi > lo {
			member(hi, isByte)
		}
	}
	for _, r := range bytes.Ranges() {
		span(rune(r.Lo), rune(r.Hi), true)
	}
	for _, r := range chars {
		span(r.Lo, r.Hi, false)
	}
	return "[" + b.String() + "]"
}
