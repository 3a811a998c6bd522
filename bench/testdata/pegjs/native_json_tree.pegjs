// A Peggy parser with the language and the tree of examples/json.nez. Its input is a string,
// which Node.js has already decoded, so it has no UTF-8 to check and its offsets count UTF-16
// units. A display name spares the noting of expectations.
{
  // Peggy's range() would do, but PEG.js has only the slow location().
  const leaf = (tag) => ({ tag, start: peg$savedPos, end: peg$currPos, text: text() });
  const node = (tag, children) => (children ? { tag, start: peg$savedPos, end: peg$currPos, children } : leaf(tag));
}

File = _ value:Value _ { return value; }

Value "a value" = Object / Array / String / Number / Constant

Object = "{" _ members:Members? "}" { return node("Object", members); }

Members = head:Member _ tail:("," _ member:Member _ { return member; })* { return [head, ...tail]; }

Member = key:String _ ":" _ value:Value
  { key.label = "key"; value.label = "value"; return node("Member", [key, value]); }

Array = "[" _ values:Values? "]" { return node("Array", values); }

Values = head:Value _ tail:("," _ value:Value _ { return value; })* { return [head, ...tail]; }

String = '"' string:(([^"\\\x00-\x1F]+ / Escape)* { return leaf("String"); }) '"' { return string; }

Escape = "\\" (["\\/bfnrt] / "u" [0-9a-f]i [0-9a-f]i [0-9a-f]i [0-9a-f]i)

Number = "-"? ("0" / [0-9]+) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return leaf("Number"); }

Constant
  = "true" { return leaf("True"); }
  / "false" { return leaf("False"); }
  / "null" { return leaf("Null"); }

_ = [ \t\n\r]*
