-- A plain LPeg recogniser for JSON.

local lpeg = require("lpeg")
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V

local space = S" \t\n\r"^0
local digits = R"09"^1
local number = P"-"^-1 * ("0" + digits) * ("." * digits)^-1 * (S"Ee" * S"+-"^-1 * digits)^-1
local text = '"' * ((1 - S'"\\')^1 + "\\" * P(1))^0 * '"'

local json = space * P{
  "Value",
  Value = (text + number + V"Object" + V"Array" + "null" + "true" + "false") * space,
  Object = "{" * space * (V"Member" * ("," * space * V"Member")^0)^-1 * "}",
  Member = text * space * ":" * space * V"Value",
  Array = "[" * space * (V"Value" * ("," * space * V"Value")^0)^-1 * "]",
} * -1

return { parse = function(subject) return json:match(subject) and true end }
