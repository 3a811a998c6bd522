// A plain JSON recogniser.

File = _ Value

Value = (String / Number / Object / Array / "null" / "true" / "false") _

Object = "{" _ (Member ("," _ Member)*)? "}"

Member = String _ ":" _ Value

Array = "[" _ (Value ("," _ Value)*)? "]"

String = '"' ([^"\\] / "\\" .)* '"'

Number = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?

_ = [ \t\n\r]*
