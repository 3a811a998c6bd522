-- A plain LPeg parser for XML that checks closing tags. Its nodes have tags,
-- spans, labels and texts, like those of the translated grammar.

local lpeg = require("lpeg")
local P, R, S, V, C, Cmt, Cp, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cmt, lpeg.Cp, lpeg.Ct

local function leaf(tag, label, p)
  return Cp() * C(p) / function(start, text)
    return { tag = tag, start = start, stop = start + #text - 1, text = text, label = label }
  end
end

local function attribute(start, key, value, after)
  return { key, value, tag = "Attr", start = start, stop = after - 1 }
end

local function element(start, node, after)
  node.tag, node.start, node.stop, node.label = "Element", start, after - 1, "value"
  return node
end

-- The names of the open elements. A mismatch rejects the input, so nothing is undone.
local open, depth = {}, 0
local function push(_, _, name)
  depth = depth + 1
  open[depth] = name
  return true
end
local function pop(_, _, name)
  depth = depth - 1
  return name == "/>" or open[depth + 1] == name
end

local function upTo(close) return ((1 - P(close:sub(1, 1)))^1 + (1 - P(close)))^0 end

local space = S" \t\r\n"^0
local name = (R("AZ", "az") + S"_:") * (R("AZ", "az", "09") + S"_:.-")^0
local key = leaf("Name", "key", name)
local attr = Cp() * key * space * "=" * space * '"' * leaf("Value", "value", (1 - P'"')^0) * '"' * Cp() / attribute * space
local comment = "<!--" * upTo("-->") * "-->" * space
local cdata = "<![CDATA[" * leaf("CDATA", "value", upTo("]]>")) * "]]>" * space
local text = leaf("Text", "value", (1 - P"<")^1)
local prolog = ("<?xml" * upTo("?>") * "?>" * space)^-1 * ("<!" * upTo(">") * ">" * space)^-1

local xml = prolog * P{
  "Element",
  Element = Cp() * Ct("<" * #Cmt(name, push) * key * space * attr^0 * (Cmt("/>", pop) + V"Body")) * Cp() / element * space,
  Body = ">" * space * (V"Element" + cdata + text + comment)^0 * "</" * Cmt(name, pop) * ">",
} * -1

return {
  parse = function(subject)
    depth = 0
    return xml:match(subject)
  end,
}
