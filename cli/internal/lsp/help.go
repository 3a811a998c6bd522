package lsp

// A help is a line about a keyword or an operator.
type help struct{ word, form, meaning string }

// operatorWords are those that follow a <, without the older spellings.
var operatorWords = []help{
	{"symbol", "<symbol A>", "Matches rule A, and pushes the matched bytes on table A."},
	{"is", "<is A>", "Matches rule A, if its bytes equal the latest A symbol."},
	{"isa", "<isa A>", "Matches rule A, if its bytes equal any A symbol."},
	{"match", "<match A>", "Matches the bytes of the latest A symbol, without calling the rule. If there is none, it matches empty."},
	{"exists", "<exists A>  <exists A 'x'>", "Succeeds if there is an A symbol, or one that is x."},
	{"block", "<block e>", "Matches e, and then removes the symbols that e pushed."},
	{"local", "<local A e>", "A block in which the earlier A symbols are hidden."},
	{"scan", "<scan e>  <scan 00011111 e>", "Matches e, and pushes a count: its text as a decimal number, or the bits of the mask."},
	{"repeat", "<repeat e>", "Matches e as many times as the latest count says."},
	{"on", "<on C e>  <on !C e>", "Matches e with condition C true, or false, in e and in every rule that it calls."},
	{"if", "<if C>  <if !C>", "Succeeds if condition C is true, or false."},
	{"char", "<char>", "Matches any one well-formed UTF-8 character."},
	{"name", "<name 'a value' e>", "Matches e. Where e fails at its start, an error message expects this name."},
	{"token", "<token 'a number' e>", "Matches e. Wherever e fails, an error message expects this name at its start."},
}

var declarationWords = []help{
	{"import", "import A, B as C from 'file.nez'", "Makes rules and templates of another file usable here."},
	{"example", "example Rule text", "A test: the rule must match a start of the text. With !Rule, it must not match all of it."},
}

var importWords = []help{
	{"as", "import A as B from 'file.nez'", "Gives an imported rule or template another name in this file."},
	{"from", "import A from 'file.nez'", "The path is relative to this file, with / between folders."},
}

var signs = []help{
	{"/", "a / b", "Matches a, or if that fails, b from the same place. Once a has matched, b is never tried."},
	{"?", "e?", "Matches e if it can, or else nothing."},
	{"*", "e*", "Matches e as often as it can, and gives nothing back."},
	{"+", "e+", "Matches e at least once and as often as it can, and gives nothing back."},
	{"*N", "e*3", "Matches e exactly so many times."},
	{"{m,n}", "e{2,4}  e{2,}  e{,4}", "Matches e as often as it can within the bounds."},
	{"&", "&e", "Succeeds if e does, and consumes nothing. The symbols and tree edits of e stay."},
	{"!", "!e", "Succeeds if e fails, and consumes nothing."},
	{"~", "~e", "Matches e, and drops its tree edits."},
	{".", ".", "Matches any one byte, which may be only part of a character."},
	{"{", "{ e }", "Builds a node from what e matches."},
	{"{$", "{$ e }  {$label e }", "Folds: builds a node whose first child is the node before it."},
	{"$", "$(e)  $label(e)", "Links the node of e as a child."},
	{"#", "#Tag", "Tags the node."},
	{"`", "`text`", "Gives a leaf this text in place of the matched one."},
}
