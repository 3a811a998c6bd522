package lsp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// describeStarts says what a rule can start with, in the terminals and the names
// of tokens that the grammar has. Like nezir.Facts.First, it may list too much.
func describeStarts(p *page, r *nezir.Rule) string {
	const most = 16
	f := startFinder{page: p, entered: map[*nezir.Rule]bool{r: true}, listed: map[string]bool{}}
	f.add(r.Body, false)
	items := f.items
	if more := len(items) - most; more > 1 {
		items = append(items[:most], fmt.Sprintf("%d more", more))
	}
	switch n := len(items); {
	case n == 0 && r.Body.Nullable:
		return "Consumes nothing."
	case n == 0:
		return "Never matches."
	case n > 1:
		items = append(items[:n-2], items[n-2]+" or "+items[n-1])
	}
	sentence := "Starts with " + strings.Join(items, ", ") + "."
	if r.Body.Nullable {
		sentence += " It may also match empty."
	}
	return sentence
}

type startFinder struct {
	page    *page
	entered map[*nezir.Rule]bool
	items   []string
	listed  map[string]bool
}

func (f *startFinder) list(item string) {
	if !f.listed[item] {
		f.listed[item], f.items = true, append(f.items, item)
	}
}

func (f *startFinder) listCode(text string) {
	f.list(f.page.code(source.Printable(source.Shorten(text, 60))))
}

// add lists what e can consume first. A token of the rule itself is looked into,
// and one of a rule that it calls goes by its name.
func (f *startFinder) add(e *nezir.Expr, called bool) {
	if e.First.IsEmpty() {
		return
	}
	switch e.Op {
	case nezir.OpAnd, nezir.OpNot:
	case nezir.OpLiteral, nezir.OpCaseless, nezir.OpSet, nezir.OpClass, nezir.OpMatch:
		f.listCode(e.String())
	case nezir.OpCall:
		if !f.entered[e.Rule] {
			f.entered[e.Rule] = true
			f.add(e.Rule.Body, true)
		}
	case nezir.OpSeq:
		f.addSequence(e.Sub, called)
	case nezir.OpToken:
		if called {
			f.list(f.page.prose(e.Expected()))
			return
		}
		fallthrough
	default:
		for _, sub := range e.Sub {
			f.add(sub, called)
		}
	}
}

func (f *startFinder) addSequence(items []*nezir.Expr, called bool) {
	var predicates []string
	for _, item := range items {
		switch {
		case item.Op == nezir.OpNot || item.Op == nezir.OpAnd:
			predicates = append(predicates, item.String())
		case len(predicates) > 0 && slices.Contains([]string{".", "<char>"}, item.Spelling):
			f.listCode(strings.Join(append(predicates, item.Spelling), " ")) // without them, it would say nothing
		default:
			f.add(item, called)
		}
		if !item.Nullable {
			return
		}
	}
}
