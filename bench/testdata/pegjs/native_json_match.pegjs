// A Peggy recogniser for the language of examples/json.nez. Its input is a string, which
// Node.js has already decoded, so it has no UTF-8 to check. The empty actions drop the arrays
// that Peggy builds of what matched, and a display name spares the noting of expectations.

File = _ Value _

Value "a value" = Object / Array / String / Number / "true" / "false" / "null"

Object = "{" _ (Member _ ("," _ Member _ {})*)? "}" {}

Member = String _ ":" _ Value {}

Array = "[" _ (Value _ ("," _ Value _ {})*)? "]" {}

String = '"' ([^"\\\x00-\x1F]+ / Escape)* '"' {}

Escape = "\\" (["\\/bfnrt] / "u" [0-9a-f]i [0-9a-f]i [0-9a-f]i [0-9a-f]i)

Number = "-"? ("0" / [0-9]+) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? {}

_ = [ \t\n\r]*
