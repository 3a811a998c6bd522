-- LPeg does not say why a match failed. So the grammar is made a second time for a
-- rejected input, while `explaining` is set, and its terminals then note their failures.

local explaining = false
local farthest ---@type integer
local tried ---@type string[] the items that failed there, in order
local listedAt ---@type table<string, integer> where each item was last listed

---@class Context what encloses the pattern that is running
---@field quiet boolean? nothing is noted
---@field name string? replaces the items at `namedAt`
---@field namedAt integer?
---@field item string? what the enclosing token or name expects
---@field outer Context?
local context ---@type Context

---@type fun(position: integer, item: string): false
local function note(position, item)
  if context.quiet or position < farthest then return false end
  if position > farthest then farthest, tried = position, {} end
  if item ~= "" and context.namedAt == position then item = context.name end
  if item ~= "" and listedAt[item] ~= position then tried[#tried + 1], listedAt[item] = item, position end
  return false
end

local INVISIBLE = "\194" * lpeg.R("\128\160") + "\226\128" * lpeg.R("\128\143", "\168\175")
  + "\226\129" * lpeg.R("\159\175") + "\239\187\191"

---Spells out what would not show, and puts a backslash before the signs.
---@type fun(text: string, signs: string): string
local function spell(text, signs)
  local function hex(byte) return ("\\x%02X"):format(byte:byte()) end
  local function codePoint(char)
    local a, b, c = char:byte(1, 3)
    return ("\\u%04X"):format(c and a % 16 * 4096 + b % 64 * 64 + c % 64 or b)
  end
  local short = lpeg.S("\t\n\r") / { ["\t"] = "\\t", ["\n"] = "\\n", ["\r"] = "\\r" } + lpeg.S(signs) / "\\%0"
  return lpeg.Cs((short + INVISIBLE / codePoint + lpeg.R(" ~") + MULTIBYTE + lpeg.P(1) / hex)^0):match(text)
end

---@type fun(text: string): string
local function quote(text) return "'" .. spell(text, "'\\") .. "'" end

local layout = {} ---@type table<string, true> errors list these items only if nothing else was expected
local spellings = {} ---@type table<string, string> the grammar's own spelling of some classes

---Spells the bytes that a pattern matches, as between the brackets of a class.
---@type fun(set: Pattern): string
local function spellBytes(set)
  local outer = context
  context = { quiet = true }
  local function has(byte) return byte < 256 and select(2, pcall(set.match, set, string.char(byte))) == 2 end
  local function member(byte) return spell(string.char(byte), "]-\\") end
  local ranges, first = "", nil
  for byte = 0, 255 do
    first = first or has(byte) and byte
    if first and not has(byte + 1) then
      ranges = ranges .. member(first) .. (byte > first + 1 and "-" or "") .. (byte > first and member(byte) or "")
      first = nil
    end
  end
  context = outer
  return ranges
end

---Returns the item for a class, given its members outside ASCII and the sign that negates it.
---@type fun(set: Pattern, others: string?, sign: string?): string
local function spellClass(set, others, sign)
  local item = (sign or "") .. "[" .. spellBytes(set) .. (others or "") .. "]"
  return spellings[item] or item
end

local plainOf = setmetatable({}, { __mode = "k" }) ---@type table<Pattern, Pattern>

---Makes p fail as a whole, as the item that `describe` gives for it.
---@type fun(p: Pattern, describe: fun(p: Pattern): string): Pattern
local function terminal(p, describe)
  if not explaining then return p end
  local item = describe(p)
  local noting = p + lpeg.Cmt(true, function(_, position) return note(position, item) end) * false
  plainOf[noting] = p
  return noting
end

local LEAVE_CONTEXT = lpeg.Cmt(true, function()
  context = context.outer
  return true
end)

local FAIL_CONTEXT = lpeg.Cmt(true, function(_, position)
  local item = context.item
  context = context.outer
  return note(position, item)
end) * false

---Runs p in the context that `inner` makes for its start.
---@type fun(p: Pattern, inner: fun(position: integer): Context): Pattern
local function within(p, inner)
  if not explaining then return p end
  return lpeg.Cmt(true, function(_, position)
    local outer = context
    context = inner(position)
    context.outer = outer
    return true
  end) * (p * LEAVE_CONTEXT + FAIL_CONTEXT)
end

---@type fun(value: string|integer|boolean|Pattern): Pattern
function nez.P(value)
  if lpeg.type(value) then return value end
  return terminal(lpeg.P(value), function()
    return type(value) == "string" and quote(value) or value == 1 and "any byte" or value == -1 and "end of input" or ""
  end)
end

---@type fun(...: string): Pattern
function nez.R(...) return terminal(lpeg.R(...), spellClass) end

---@type fun(members: string): Pattern
function nez.S(members) return terminal(lpeg.S(members), spellClass) end

---<token item p>. The item may be a function, which is asked where p starts.
---@type fun(item: string|fun(): string, p: Pattern): Pattern
local function token(item, p)
  return within(p, function() return { quiet = true, item = type(item) == "function" and item() or item } end)
end
nez.token = token

---<name item p>
---@type fun(item: string, p: Pattern): Pattern
function nez.named(item, p)
  return within(p, function(position)
    local name = context.namedAt == position and context.name or item
    return { quiet = context.quiet, name = name, namedAt = position, item = item }
  end)
end
