-- A plain LPeg parser for JSON. Its nodes have tags, spans, labels and texts,
-- like those of the translated grammar.

local lpeg = require("lpeg")
local P, R, S, V, C, Cp, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cp, lpeg.Ct

local function leaf(tag, p)
  return Cp() * C(p) / function(start, text)
    return { tag = tag, start = start, stop = start + #text - 1, text = text }
  end
end

local function list(tag, p)
  return Cp() * Ct(p) * Cp() / function(start, node, after)
    node.tag, node.start, node.stop = tag, start, after - 1
    return node
  end
end

local function member(start, key, value, after)
  key.label, value.label = "key", "value"
  return { key, value, tag = "Member", start = start, stop = after - 1 }
end

local space = S" \t\n\r"^0
local digits = R"09"^1
local number = leaf("Number", P"-"^-1 * ("0" + digits) * ("." * digits)^-1 * (S"Ee" * S"+-"^-1 * digits)^-1)
local text = '"' * leaf("String", ((1 - S'"\\')^1 + "\\" * P(1))^0) * '"'
local word = leaf("Null", "null") + leaf("True", "true") + leaf("False", "false")

local json = space * P{
  "Value",
  Value = (text + number + V"Object" + V"Array" + word) * space,
  Object = list("Object", "{" * space * (V"Member" * ("," * space * V"Member")^0)^-1 * "}"),
  Member = Cp() * text * space * ":" * space * V"Value" * Cp() / member,
  Array = list("List", "[" * space * (V"Value" * ("," * space * V"Value")^0)^-1 * "]"),
} * -1

return { parse = function(subject) return json:match(subject) end }
