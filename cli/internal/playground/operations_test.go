package playground_test

import (
	"net/http"
	"strings"
	"testing"
)

func TestOffsetsCountUTF16Units(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	const chars, bytes = "S = { $({ <char> })* }", "S = { $({ . })* }"
	for _, c := range []struct{ grammar, input, want string }{
		{chars, "é😀\r\n", `"nodes":[0,0,5,0,0,0,1,0,1,0,0,0,1,1,3,0,0,0,1,3,4,0,0,0,1,4,5,0,0,0]`},
		{chars, "", `"nodes":[0,0,0,0,0,0]`},
		// A span that cuts a character covers it, and the text is spelled out.
		{bytes, "éa", `{"names":["","'\\xC3'","'\\xA9'"],"nodes":[0,0,2,0,0,0,1,0,1,0,0,1,1,0,1,0,0,2,1,1,2,0,0,0]}`},
		{"S = { 'a' `` #T }", "a", `{"names":["","T","''"],"nodes":[0,0,1,0,1,2]}`},
		{"S = '😀' ';'", "😀😀", `"from":2,"to":4,`},
		{"S = '😀' ';'", "😀", `"from":2,"to":2,"message":"unexpected end of input; expected ';'","expected":["';'"]`},
		{"S = . ';'", "éa", `"from":0,"to":1,`},
		{"S = '😀' '(' [a-z]* ')'", "😀(a", `"opener":{"from":2,"to":3}`},
	} {
		s.expect("parse", args{"grammar": c.grammar, "input": c.input}, c.want)
	}
	lone := s.do(http.MethodPost, "/api/parse", `{"grammar": "S = <char> <char> ';'", "input": "\ud800\ud800x"}`)
	if !strings.Contains(lone.body, `"from":2,"to":3,`) {
		t.Errorf("lone surrogates: got %s", lone.body)
	}
	s.expect("scan", args{"grammar": "A='😀'#T"}, `"kinds":["definition","operator","literal","tag"],"tokens":[0,1,0,1,2,1,2,6,2,6,7,3,7,8,3]`)
	s.expect("check", args{"grammar": "A = '😀' Numbr Number = 'n'"}, `"changes":[{"from":9,"to":14,"insert":"Number"}]`)
}

func TestStartRulesAndConditions(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	const grammar = "import Digit as D from 'lexical.nez'\nA = 'a'\nB = <if Long> 'bb' / 'b'\n<T x> = x"
	s.expect("scan", args{"grammar": grammar}, `"rules":["A","B","D"]`)
	s.expect("check", args{"grammar": grammar}, `"conditions":["Long"]`)
	s.expect("parse", args{"grammar": grammar, "start": "D", "input": "1"}, `"tree"`)
	s.expect("parse", args{"grammar": grammar, "start": "B", "input": "bb"}, `"rejection"`)
	s.expect("parse", args{"grammar": grammar, "start": "B", "on": []string{"Long", "Removed"}, "input": "bb"}, `"tree"`)
	s.expect("parse", args{"grammar": grammar, "start": "Removed", "input": "a"}, `"tree"`)
	s.expect("sample", args{"grammar": grammar, "start": "B"}, `"text":"b"`)
}

func TestSamples(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	s.expect("sample", args{"grammar": "A = 0xFF 0xFE"}, `"bytes":"//4="`)
	s.expect("sample", args{"grammar": "A = 0xFF 0xFE / 'text'"}, `"text":"text"`)
	s.expect("sample", args{"grammar": "A = ''"}, `"text":""`)
	s.expect("sample", args{"grammar": "A = 'a'*300"}, strings.Repeat("a", 300))
	s.expect("sample", args{"grammar": "A = !'a' 'a'"}, "found no input")
}

func TestRecognisingAPaste(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	for text, want := range map[string]string{
		`a = { "x" ~ b }  b = { "y" }`:                                "pest", // which is sound Nez too
		`a = { ASCII_DIGIT+ }`:                                        "pest",
		`a = @{ "x" | undefined }`:                                    "pest",
		"a = ${ \"x\" }\nb = ${ \"y\" }\nc = ${ ) }":                  "pest",
		`sum = l:int "+" r:int { return l + r; }` + "\nint = $[0-9]+": "peggy",
		"date = 4DIGIT \"-\" 2DIGIT\n":                                "abnf",
		"my-rule = %x41-5A\n":                                         "abnf",

		"A = 'a' B\nB = [0-9]+":     "",
		"Sum = Int '+' Int":         "",
		"Int = { [0-9]+ #Int }":     "",
		"A = 'a' { ~B #B }\nB = ''": "",
		"A = { $(B) (":              "",
		"x = ":                      "",

		"A = 'a' { ( B }\nB = <token 'a b' 'b'>": "", // which Peggy reads a line farther
	} {
		s.expect("recognise", args{"source": args{"text": text}}, `{"notation":"`+want+`"}`)
	}
	for _, example := range s.session().Examples {
		s.expect("recognise", args{"source": args{"text": example.Grammar}}, `{"notation":""}`)
	}
}

func TestImportingRunsNoCode(t *testing.T) {
	t.Parallel()
	s := serve(t, nil)
	source := args{"notation": "peggy", "text": `{ for (;;) {} } a = "x" &{ for (;;) {} }`}
	s.expect("import", args{"source": source}, `"errors":["pasted.pegjs:1:`)
	s.expect("import", args{"source": source, "stubPredicates": true}, `"grammar":`)
}
