package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

// module spells a program as a CommonJS module, with a function for each rule.
func module(p *nezir.Program) (string, error) {
	var b strings.Builder
	b.WriteString("\"use strict\";\nconst nez = require(\"./nez-runtime.js\");\n\n")
	for _, r := range p.Rules {
		body, err := expression(p.Grammar, r.Body)
		if err != nil {
			return "", err
		}
		if r.Memo {
			body = fmt.Sprintf("nez.memo(%d, () => %s)", r.Index, body)
		}
		fmt.Fprintf(&b, "const %s = () => %s;\n", function(r), body)
	}
	b.WriteString("\nmodule.exports = new Map([\n")
	for _, start := range p.Starts {
		fmt.Fprintf(&b, "  [%s, nez.parser(%s, %t)],\n", quote(start.Name), function(start.Rule), !p.Options.NoTree)
	}
	return b.String() + "]);\n", nil
}

// expression spells e as a JavaScript expression that tells whether e matched.
func expression(g *nezir.Grammar, e *nezir.Expr) (string, error) {
	sub := make([]string, len(e.Sub))
	for i := range sub {
		var err error
		if sub[i], err = expression(g, e.Sub[i]); err != nil {
			return "", err
		}
	}
	// call passes the arguments, and then each part of e as a function, to the runtime.
	call := func(name string, args ...string) (string, error) {
		for _, s := range sub {
			args = append(args, "() => "+s)
		}
		return "nez." + name + "(" + strings.Join(args, ", ") + ")", nil
	}
	switch e.Op {
	case nezir.OpEmpty:
		return "true", nil
	case nezir.OpFail:
		return call("fail")
	case nezir.OpLiteral:
		return call("literal", quoteBytes(e.Text))
	case nezir.OpSet:
		var ranges []string
		for _, r := range e.Set.Ranges() {
			ranges = append(ranges, fmt.Sprintf("[%d, %d]", r.Lo, r.Hi))
		}
		return call("set", ranges...)
	case nezir.OpCall:
		return function(e.Rule) + "()", nil
	case nezir.OpSeq:
		return strings.Join(sub, " && "), nil
	case nezir.OpChoice:
		return call("choice")
	case nezir.OpOption:
		return call("option")
	case nezir.OpStar:
		return call("loop", "0")
	case nezir.OpPlus:
		return call("loop", "1")
	case nezir.OpAnd:
		return call("and")
	case nezir.OpNot:
		return call("not")
	case nezir.OpDrop:
		return call("drop")
	case nezir.OpNode:
		return call("node", quote(e.Tag))
	case nezir.OpFold:
		return call("fold", quote(e.Label), quote(e.Tag))
	case nezir.OpLink:
		return call("link", quote(e.Label))
	case nezir.OpResolve:
		return call("resolve")
	case nezir.OpGrow:
		return call("grow")
	case nezir.OpTag:
		return call("tag", quote(e.Tag))
	case nezir.OpReplace:
		return call("replace", quoteBytes(e.Text))
	default:
		return "", g.ErrorAt(e.Offset, "unsupported", fmt.Sprintf("the target tinyjs cannot emit the operator %v", e.Op))
	}
}

// function names a rule's function. The index keeps it apart from other names.
func function(r *nezir.Rule) string {
	return fmt.Sprintf("r%d_%s", r.Index, nonWord.ReplaceAllString(r.Name, "_"))
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always marshals
	return string(quoted)
}

// quoteBytes spells a string with a character for each byte, as the runtime holds its input.
func quoteBytes(text string) string {
	chars := make([]rune, len(text))
	for i := range chars {
		chars[i] = rune(text[i])
	}
	return quote(string(chars))
}
