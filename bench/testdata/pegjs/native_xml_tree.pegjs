// A plain XML parser that checks closing tags and builds nodes with their spans.
{
  // Peggy's range() would do, but PEG.js has only the slow location().
  const leaf = (tag) => ({ tag, start: peg$savedPos, end: peg$currPos, text: text() });
  const node = (tag, children) => ({ tag, start: peg$savedPos, end: peg$currPos, children });
}

File = ("<?xml" (!"?>" .)* "?>" _)? ("<!" [^>]* ">" _)? root:Element { return root; }

Element
  = "<" name:Name _ attributes:Attribute*
    content:(
      "/>" { return []; }
    / ">" _ items:Content* "</" end:$NAME &{ return end === name.text; } ">" { return items; }
    ) _
    { return node("Element", [name].concat(attributes, content.filter(Boolean))); }

Attribute = name:Name _ "=" _ '"' value:Value '"' _ { return node("Attr", [name, value]); }

Value = [^"]* { return leaf("Value"); }

Name = NAME { return leaf("Name"); }

NAME = [A-Z_a-z:] [-.0-9:A-Z_a-z]*

Content
  = Element
  / [^<]+ { return leaf("Text"); }
  / "<![CDATA[" data:CData "]]>" _ { return data; }
  / "<!--" (!"-->" .)* "-->" _ { return null; }

CData = (!"]]>" .)* { return leaf("CDATA"); }

_ = [ \t\r\n]*
