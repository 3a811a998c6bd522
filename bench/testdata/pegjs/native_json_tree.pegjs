// A plain JSON parser that builds a node, with its span, for each value and member.
{
  // Peggy's range() would do, but PEG.js has only the slow location().
  const leaf = (tag, text) => ({ tag, start: peg$savedPos, end: peg$currPos, text });
  const node = (tag, children) => ({ tag, start: peg$savedPos, end: peg$currPos, children });
}

File = _ value:Value { return value; }

Value = value:(String / Number / Object / Array / Word) _ { return value; }

Object = "{" _ members:Members? "}" { return node("JSON", members ?? []); }

Members = head:Member tail:("," _ member:Member { return member; })* { return [head].concat(tail); }

Member = key:String _ ":" _ value:Value { return node("Member", [key, value]); }

Array = "[" _ values:Values? "]" { return node("List", values ?? []); }

Values = head:Value tail:("," _ value:Value { return value; })* { return [head].concat(tail); }

String = '"' chars:$([^"\\] / "\\" .)* '"' { return leaf("String", chars); }

Number
  = "-"? ("0" / [1-9] [0-9]*) fraction:("." [0-9]+)? ([eE] [+-]? [0-9]+)?
    { return leaf(fraction ? "Float" : "Integer", text()); }

Word
  = "null" { return leaf("Null", "null"); }
  / "true" { return leaf("True", "true"); }
  / "false" { return leaf("False", "false"); }

_ = [ \t\n\r]*
