-- An LPeg parser with the language and the tree of examples/json.nez, well-formed UTF-8
-- included. Its captures nest as the tree does, so it takes only shallow documents.

local lpeg = require("lpeg")
local P, R, S, V, C, Cp, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cp, lpeg.Ct

local input

local function leaf(tag, p)
  return Cp() * C(p) / function(start, text)
    return { tag = tag, start = start, stop = start + #text - 1, text = text }
  end
end

local function list(tag, p)
  return Cp() * Ct(p) * Cp() / function(start, node, after)
    node.tag, node.start, node.stop = tag, start, after - 1
    if not node[1] then node.text = input:sub(start, after - 1) end
    return node
  end
end

local function member(start, key, value, after)
  key.label, value.label = "key", "value"
  return { key, value, tag = "Member", start = start, stop = after - 1 }
end

local space = S" \t\n\r"^0
local digits = R"09"^1
local hex = R("09", "af", "AF")
local tail = R"\128\191"
local multibyte = R"\194\223" * tail
  + ("\224" * R"\160\191" + "\237" * R"\128\159" + R("\225\236", "\238\239") * tail) * tail
  + ("\240" * R"\144\191" + "\244" * R"\128\143" + R"\241\243" * tail) * tail * tail
local plain = (R" \127" - S'"\\')^0
local escape = "\\" * (S'"\\/bfnrt' + "u" * hex * hex * hex * hex)
local characters = plain * ((escape + multibyte) * plain)^0
local number = P"-"^-1 * ("0" + digits) * ("." * digits)^-1 * (S"Ee" * S"+-"^-1 * digits)^-1
local text = '"' * leaf("String", characters) * '"'
local constant = leaf("True", "true") + leaf("False", "false") + leaf("Null", "null")

local json = space * P{
  "Value",
  Value = V"Object" + V"Array" + text + leaf("Number", number) + constant,
  Object = list("Object", "{" * space * (V"Member" * space * ("," * space * V"Member" * space)^0)^-1 * "}"),
  Member = Cp() * text * space * ":" * space * V"Value" * Cp() / member,
  Array = list("Array", "[" * space * (V"Value" * space * ("," * space * V"Value" * space)^0)^-1 * "]"),
} * space * -1

return {
  parse = function(subject)
    input = subject
    return json:match(subject)
  end,
}
