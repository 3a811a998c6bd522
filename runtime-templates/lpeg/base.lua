local lpeg = require("lpeg")
-- {{if needs "callbacks"}}
local Cmt = lpeg.Cmt
-- {{end}}
-- {{if needs "tree" "memo" "advance"}}
local Cp = lpeg.Cp
-- {{end}}
-- {{if needs "tree"}}
local Cc = lpeg.Cc
-- {{end}}
-- {{if needs "defer"}}
local Ct = lpeg.Ct
-- {{end}}
local unpack = table.unpack or unpack

-- Code compiled by LuaJIT 2.1 can lose a table that it stores in an upvalue, and
-- then crash. Callbacks gain little from being compiled, so they are not.
local jit = package.loaded.jit
if jit then jit.off(true, true) end

---@alias Pattern userdata

---The functions that the rules are written with.
local nez = { V = lpeg.V }

local ANY, ASCII = lpeg.P(1), lpeg.R("\0\127")
local TAIL = lpeg.R("\128\191")

---A character of two to four bytes, in UTF-8.
local MULTIBYTE = lpeg.R("\194\223") * TAIL
  + ("\224" * lpeg.R("\160\191") + "\237" * lpeg.R("\128\159") + lpeg.R("\225\236", "\238\239") * TAIL) * TAIL
  + ("\240" * lpeg.R("\144\191") + "\244" * lpeg.R("\128\143") + lpeg.R("\241\243") * TAIL) * TAIL * TAIL
-- {{if needs "callbacks"}}

-- luacheck: push ignore 211 (not every grammar uses each of these)
local EMPTY, FAIL = lpeg.P(true), lpeg.P(false)

---Consumes nothing, and succeeds if `callback` says so. An alternative that is
---meant to fail must also end in FAIL, or LPeg would consider it nullable.
---@param callback fun(subject: string, position: integer): boolean|integer|nil
---@return Pattern
local function predicate(callback)
  return Cmt(EMPTY, callback)
end

---@type function[]
local resets = {}

---Calls `reset` now, and again after every match.
---@param reset function
local function onReset(reset)
  resets[#resets + 1] = reset
  reset()
end
-- luacheck: pop
-- {{end}}

---Matches the empty string. It stops LPeg's search for a fixed length, which
---would otherwise follow every path through the rules that come next.
local VARIABLE = lpeg.S("")^0

---Matches as p does, and keeps LPeg from taking exponential time to compile it.
---@type fun(p: Pattern): Pattern
function nez.variable(p) return VARIABLE * p end
