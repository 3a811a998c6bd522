-- An LPeg recogniser for the language of examples/json.nez, well-formed UTF-8 included.

local lpeg = require("lpeg")
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V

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
local text = '"' * characters * '"'

local json = space * P{
  "Value",
  Value = (V"Object" + V"Array" + text + number + "true" + "false" + "null") * space,
  Object = "{" * space * (V"Member" * ("," * space * V"Member")^0)^-1 * "}",
  Member = text * space * ":" * space * V"Value",
  Array = "[" * space * (V"Value" * ("," * space * V"Value")^0)^-1 * "]",
} * -1

return { parse = function(subject) return json:match(subject) and true end }
