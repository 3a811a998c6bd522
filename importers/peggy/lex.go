package peggy

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// Peggy's own grammar looks ahead to tell a call from a label or the next rule, and
// the bar that opens a repetition from the one that closes it. Here those are
// different tokens, so that the parser never backtracks.
const (
	tokenName lexer.TokenType = lexer.EOF - 1 - iota
	tokenRuleName
	tokenLabel
	tokenString
	tokenClass
	tokenCode
	tokenInteger
	tokenOpeningBar
	tokenPunctuation
	tokenComment
	tokenSpace
)

var symbols = map[string]lexer.TokenType{
	"EOF": lexer.EOF, "Name": tokenName, "RuleName": tokenRuleName, "Label": tokenLabel,
	"String": tokenString, "Class": tokenClass, "Code": tokenCode, "Integer": tokenInteger,
	"OpeningBar": tokenOpeningBar, "Punctuation": tokenPunctuation,
}

const (
	nameEscape = `\\u[[:xdigit:]]{4}|\\u\{[[:xdigit:]]+\}`
	nameStart  = `[\p{L}\p{Nl}_]|` + nameEscape
	namePart   = `[\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}$\x{B7}\x{200C}\x{200D}]|` + nameEscape
)

var patterns = []struct {
	kind lexer.TokenType
	*regexp.Regexp
}{
	{tokenSpace, regexp.MustCompile(`^[\s\v\p{Z}\x{FEFF}]+`)},
	{tokenComment, regexp.MustCompile(`^(?://[^\n\x{2028}\x{2029}]*|/\*(?s:.*?)\*/)`)},
	{tokenName, regexp.MustCompile(`^(?:` + nameStart + `)(?:` + namePart + `)*`)},
	{tokenString, regexp.MustCompile(`^(?:"(?:[^"\\\n]|\\(?s:.))*"|'(?:[^'\\\n]|\\(?s:.))*')i?`)},
	{tokenClass, regexp.MustCompile(`^\[(?:[^\]\\\n]|\\(?s:.))*\](?:iu?|ui?)?`)},
	{tokenInteger, regexp.MustCompile(`^[0-9]+`)},
	{tokenPunctuation, regexp.MustCompile(`^[=;/@:$&!?*+|,().]`)},
}

// A syntaxError is a fault at an offset in a file.
type syntaxError struct {
	offset        int
	code, message string
}

func endOf(t lexer.Token) int { return t.Pos.Offset + len(t.Value) }

// lex splits a file into tokens, the last of which is EOF, and comments.
func lex(text string, most int) (tokens, comments []lexer.Token, fault *syntaxError) {
	for offset := 0; offset < len(text); {
		kind, length, problem := nextToken(text[offset:])
		if problem != "" {
			return nil, nil, &syntaxError{offset, "syntax", problem}
		}
		token := lexer.Token{Type: kind, Value: text[offset : offset+length], Pos: lexer.Position{Offset: offset}}
		switch {
		case kind == tokenComment:
			comments = append(comments, token)
		case len(tokens) == most:
			return nil, nil, &syntaxError{offset, "limit", fmt.Sprintf("the grammar has more than the limit of %d tokens", nez.MaxTokens)}
		case kind != tokenSpace:
			tokens = append(tokens, token)
		}
		offset += length
	}
	tokens = markNames(append(tokens, lexer.EOFToken(lexer.Position{Offset: len(text)})))
	markBars(tokens)
	return tokens, comments, checkNesting(tokens)
}

func nextToken(text string) (kind lexer.TokenType, length int, problem string) {
	if text[0] == '{' {
		// Like Peggy, this counts the braces in strings and comments too.
		depth := 0
		for i := range len(text) {
			switch text[i] {
			case '{':
				depth++
			case '}':
				depth--
			}
			if depth == 0 {
				return tokenCode, i + 1, ""
			}
		}
		return 0, 0, "the code block is not closed; braces must balance even in its strings and comments"
	}
	if strings.HasPrefix(text, "/*") && !strings.Contains(text[2:], "*/") {
		return 0, 0, "the comment is not closed"
	}
	for _, p := range patterns {
		if match := p.FindString(text); match != "" {
			return p.kind, len(match), ""
		}
	}
	switch r, _ := utf8.DecodeRuneInString(text); r {
	case '"', '\'':
		return 0, 0, "the string is not closed on its line"
	case '[':
		return 0, 0, "the class is not closed on its line"
	default:
		return 0, 0, fmt.Sprintf("unexpected %q", r)
	}
}

// markNames finds the names that begin a rule or are labels.
func markNames(tokens []lexer.Token) []lexer.Token {
	var marked []lexer.Token
	for i, t := range tokens {
		if t.Type == tokenName {
			switch next := tokens[i+1]; {
			case next.Value == ":":
				t.Type = tokenLabel
			case next.Value == "=" || next.Type == tokenString && tokens[i+2].Value == "=":
				t.Type = tokenRuleName
			}
		}
		// PEG.js lets them start with a $.
		if (t.Type == tokenLabel || t.Type == tokenRuleName) && i > 0 && tokens[i-1].Value == "$" && endOf(tokens[i-1]) == t.Pos.Offset {
			t.Value, t.Pos, marked = "$"+t.Value, tokens[i-1].Pos, marked[:len(marked)-1]
		}
		marked = append(marked, t)
	}
	return marked
}

// markBars finds the bars that open a repetition: they follow a primary
// expression, and bounds follow them.
func markBars(tokens []lexer.Token) {
	skipBound := func(i int) int {
		if kind := tokens[i].Type; kind == tokenInteger || kind == tokenName || kind == tokenCode {
			return i + 1
		}
		return i
	}
	for i := 1; i < len(tokens); i++ {
		if tokens[i].Value != "|" || !endsPrimary(tokens[:i]) {
			continue
		}
		end := skipBound(i + 1)
		if tokens[end].Value == "." && tokens[end+1].Value == "." {
			end = skipBound(end + 2)
		}
		if end > i+1 && (tokens[end].Value == "," || tokens[end].Value == "|") {
			tokens[i].Type, i = tokenOpeningBar, end
		}
	}
}

func endsPrimary(tokens []lexer.Token) bool {
	n := len(tokens)
	switch last := tokens[n-1]; last.Type {
	case tokenName, tokenString, tokenClass:
		return true
	case tokenCode:
		return n > 1 && (tokens[n-2].Value == "&" || tokens[n-2].Value == "!")
	default:
		return last.Value == ")" || last.Value == "."
	}
}

// checkNesting bounds the depth to which the parser will recurse.
func checkNesting(tokens []lexer.Token) *syntaxError {
	var open []lexer.Token
	for _, t := range tokens {
		closes := t.Value == ")" || t.Value == "|"
		switch {
		case t.Value == "(" || t.Type == tokenOpeningBar:
			if open = append(open, t); len(open) > nez.MaxNesting {
				return &syntaxError{t.Pos.Offset, "limit", fmt.Sprintf("expressions nest deeper than the limit of %d", nez.MaxNesting)}
			}
		case closes && len(open) > 0 && (t.Value == "|") == (open[len(open)-1].Value == "|"):
			open = open[:len(open)-1]
		case t.Value == "|":
			return &syntaxError{t.Pos.Offset, "syntax", `unexpected "|"; a choice is written a / b, and a repetition a|1..3|`}
		case len(open) > 0 && (closes || t.Type == tokenRuleName || t.EOF()):
			last := open[len(open)-1]
			return &syntaxError{last.Pos.Offset, "syntax", fmt.Sprintf("the %q is not closed", last.Value)}
		}
	}
	return nil
}
