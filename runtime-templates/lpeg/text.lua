local spelledAs = setmetatable({}, { __mode = "k" }) ---@type table<Pattern, string> for characters outside ASCII

---Returns the choice of some terminals, and the spelling of their characters outside ASCII.
---@type fun(...: Pattern): Pattern, string
local function union(...)
  local set, others = lpeg.P(false), ""
  for _, member in ipairs({ ... }) do
    set, others = set + (plainOf[member] or member), others .. (spelledAs[member] or "")
  end
  return set, others
end

---a + b + ..., which errors list as one class.
---@type fun(...: Pattern): Pattern
function nez.class(...)
  local set, others = union(...)
  return terminal(set, function() return spellClass(set, others) end)
end

---A character in UTF-8 that is in none of the sets.
---@type fun(...: Pattern): Pattern
function nez.anyCharBut(...)
  local set, others = union(...)
  return terminal(ASCII - set + (MULTIBYTE - set), function() return spellClass(set, others, "^") end)
end

-- {{if needs "caseless"}}
---@type fun(text: string): Pattern
local function eitherCase(text)
  if #text > 1 then
    local half = math.floor(#text / 2) -- each product copies its operands
    return eitherCase(text:sub(1, half)) * eitherCase(text:sub(half + 1))
  end
  if text:find("[a-z]") then return lpeg.S(text .. string.char(text:byte() - 32)) end
  if text:find("[A-Z]") then return lpeg.S(text .. string.char(text:byte() + 32)) end
  return lpeg.P(text)
end

---'text'i, where the text is ASCII. No locale has a say in it.
---@type fun(text: string): Pattern
function nez.caseless(text)
  return terminal(eitherCase(text), function() return quote(text) .. "i" end)
end
-- {{end}}

-- {{if needs "chars" "charTable"}}
---Reads ascending ranges of code points, such as "B5 C0-D6". The result gives
---the first range that does not end before a code point.
---@type fun(text: string): fun(code: integer): number, number
local function rangeFinder(text)
  local lows, highs = {}, {}
  for low, high in text:gmatch("(%x+)%-?(%x*)") do
    lows[#lows + 1], highs[#highs + 1] = tonumber(low, 16), tonumber(high == "" and low or high, 16)
  end
  lows[#lows + 1], highs[#highs + 1] = math.huge, math.huge
  return function(code)
    local from, to = 1, #highs
    while from < to do
      local middle = math.floor((from + to) / 2)
      if highs[middle] < code then from = middle + 1 else to = middle end
    end
    return lows[from], highs[from]
  end
end

---A character in one of a few ranges outside ASCII, as a tree of byte sets.
---@type fun(ranges: string): Pattern
local function fewChars(ranges)
  local find = rangeFinder(ranges)
  -- Matches a byte from `lead` up, then `more` bytes, which together spell how far
  -- a member lies past `base`. Members below `least` have a shorter encoding.
  local function encodings(lead, more, base, least)
    local size, whole, partial = 64 ^ more, "", lpeg.P(false)
    for digit = 0, math.min(63, 0xF4 - lead) do
      local first, last = base + digit * size, base + (digit + 1) * size - 1
      local low, high = find(math.max(first, least))
      low = math.max(low, least)
      if low <= first and high >= last then
        whole = whole .. string.char(lead + digit)
      elseif low <= last then
        partial = partial + string.char(lead + digit) * encodings(0x80, more - 1, first, least)
      end
      if lead + digit == 0xDF or lead + digit == 0xEF then break end -- the last lead of its length
    end
    if whole == "" then return partial end
    local p = lpeg.S(whole)
    for _ = 1, more do p = p * TAIL end
    return p + partial
  end
  return encodings(0xC0, 1, 0, 0x80) + encodings(0xE0, 2, 0, 0x800) + encodings(0xF0, 3, 0, 0x10000)
end

---A character in one of many ranges outside ASCII. LPeg copies a pattern to each
---of its uses, so this one stays small and leaves the search to a callback.
---@type fun(ranges: string): Pattern
local function manyChars(ranges)
  local find = rangeFinder(ranges)
  return lpeg.Cmt(MULTIBYTE, function(_, _, char)
    local lead, second, third, fourth = char:byte(1, 4)
    local code = lead % (fourth and 8 or third and 16 or 32) * 64 + second % 64
    if third then code = code * 64 + third % 64 end
    if fourth then code = code * 64 + fourth % 64 end
    return find(code) <= code
  end)
end

local MAX_FEW_RANGES = 24

---@type fun(ranges: string, spelling: string): Pattern
local function charSet(ranges, spelling)
  local _, count = ranges:gsub("%S+", "")
  local p = terminal((count > MAX_FEW_RANGES and manyChars or fewChars)(ranges), function()
    return spellClass(lpeg.P(false), spelling)
  end)
  spelledAs[p] = spelling
  return p
end

---A character outside ASCII, in ascending ranges of code points such as "B5 C0-D6".
---@type fun(ranges: string): Pattern
function nez.chars(ranges)
  return charSet(ranges, (ranges:gsub("(%x+)%s*", "\\u{%1}")))
end
-- {{end}}
-- {{if needs "charTable"}}

---The lists of ranges that are too long to stand in a rule.
local CHAR_TABLES = {}
-- {{.CharTables}}

local tablePatterns = { [false] = {}, [true] = {} } -- by `explaining`, and by name

---@type fun(name: string): Pattern
function nez.charTable(name)
  local made = tablePatterns[explaining]
  made[name] = made[name] or charSet(assert(CHAR_TABLES[name], name), "<" .. name .. ">")
  return made[name]
end
-- {{end}}
