// A plain JSON recogniser. The empty actions drop the arrays that Peggy builds of
// what matched, which would otherwise all live to the end of the parse.

File = _ Value

Value = (String / Number / Object / Array / "null" / "true" / "false") _ {}

Object = "{" _ (Member ("," _ Member)*)? "}"

Member = String _ ":" _ Value {}

Array = "[" _ (Value ("," _ Value)*)? "]"

String = '"' ([^"\\]+ / "\\" .)* '"'

Number = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?

_ = [ \t\n\r]*
