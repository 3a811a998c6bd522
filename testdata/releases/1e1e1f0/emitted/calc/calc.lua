-- Translated from "calc.nez" by neztrans. It needs no build, only LPeg 1.0 or later
-- on Lua 5.1 to 5.4 or LuaJIT:
--
--   local parser = require("calc")
--   local tree, message = parser.parse(text) -- or nil and "line:column: why"
--   local tree, length = parser.parse(text, { prefix = true }) -- text may be left over

-- Integer arithmetic with the usual precedence: 1 + 2 * (3 - -4).

local lpeg = require("lpeg")
local Cp = lpeg.Cp
local Cc, Ct = lpeg.Cc, lpeg.Ct

---@alias Pattern userdata

---Matches the empty string. It stops LPeg's search for a fixed length, which
---would otherwise follow every path through the rules that come next.
local VARIABLE = lpeg.S("")^0

-- LPeg nests captures only 200 deep. So the patterns below capture a flat log
-- of steps, some followed by positions, and `build` makes the tree from that.

---@class Node
---@field [integer] Node the children
---@field tag string
---@field label string? under which its parent holds it
---@field start integer
---@field stop integer `subject:sub(start, stop)` is what the node spans
---@field text string? of a node without children

---@alias Step { kind: integer, tag: string?, label: string?, text: string?, node: Node? }
---@alias Log (Step|Log|integer)[]

local LEAF = 1
local OPEN, CLOSE = 2, 3
local ENTER, LEAVE = 5, 6
local TAG = 7

---{ #name p }, where p has no part in the tree.
---@type fun(name: string, p: Pattern): Pattern
local function leaf(name, p)
  return Cc({ kind = LEAF, tag = name }) * Cp() * p * Cp()
end

---{ #name p }
---@type fun(name: string, p: Pattern): Pattern
local function node(name, p)
  return Cc({ kind = OPEN, tag = name }) * Cp() * p * Cc({ kind = CLOSE }) * Cp()
end

---{$label #name p }
---@type fun(label: string?, name: string, p: Pattern): Pattern
local function fold(label, name, p)
  return Cc({ kind = OPEN, tag = name, folds = true, label = label }) * Cp() * p * Cc({ kind = CLOSE }) * Cp()
end

---$label(p), for any p.
---@type fun(label: string?, p: Pattern): Pattern
local function resolve(label, p)
  return Cc({ kind = ENTER }) * Cp() * p * Cc({ kind = LEAVE, label = label }) * Cp()
end

---#name
---@type fun(name: string): Pattern
local function tag(name)
  return Cc({ kind = TAG, tag = name })
end

local sub = string.sub

-- What the node in hand is.
local BUILDING = 1 -- that of the enclosing constructor
local LOOSE = 2 -- it gathers edits, in case no node comes
local FINISHED = 3
local SHARED = 4 -- finished, but others hold it too
local MISSING = 5

---Returns a node that may be changed, and what that node is.
---@type fun(held: Node?, mode: integer): Node, integer
local function writable(held, mode)
  if mode == MISSING then return { tag = "" }, LOOSE end
  if mode ~= SHARED then return held, mode end
  local copy = { tag = held.tag, start = held.start, stop = held.stop, text = held.text }
  for i = 1, #held do copy[i] = held[i] end
  return copy, FINISHED
end

---Leaves a node with either children or a text.
---@type fun(subject: string, n: Node): Node
local function settle(subject, n)
  if not n[1] then
    n.text = n.text or sub(subject, n.start, n.stop)
  elseif n.text then
    n.text = nil
  end
  return n
end

---Returns what the edits between two positions come to.
---@type fun(subject: string, held: Node?, mode: integer, from: integer, to: integer): Node
local function result(subject, held, mode, from, to)
  held, mode = writable(held, mode)
  if mode == LOOSE then held.start, held.stop = from, to - 1 end
  return settle(subject, held)
end

---Makes the tree of a match between two positions.
---@type fun(subject: string, log: Log, from: integer, to: integer): Node
local function build(subject, log, from, to)
  local held, mode = nil, MISSING
  local outer, depth = {}, 0 -- `held` and `mode` around each open bracket
  local linking = nil -- the LINK that waits for the next node
  local i = 1
  while true do
    local step = log[i]
    if step then
      local kind = step.kind
      if not kind then
      elseif kind == LEAF then
        local start, stop = log[i + 1], log[i + 2] - 1
        local label, new = linking and linking.label, nil
        if label then
          new = { tag = step.tag, start = start, stop = stop, text = sub(subject, start, stop), label = label }
        else
          new = { tag = step.tag, start = start, stop = stop, text = sub(subject, start, stop) }
        end
        if linking then
          held[#held + 1], linking = new, nil
        elseif mode ~= BUILDING then
          held, mode = new, FINISHED
        end
        i = i + 3
      elseif kind == OPEN then
        local new = { nil, nil, tag = step.tag, start = log[i + 1], stop = 0, label = linking and linking.label }
        if linking then
          held[#held + 1], linking = new, nil
        elseif mode ~= BUILDING then
          if step.folds and (mode == FINISHED or mode == SHARED) then
            local first = settle(subject, (writable(held, mode)))
            first.label, new[1], new.start = step.label, first, first.start
          end
          held, mode = new, FINISHED
        end
        outer[depth + 1], outer[depth + 2], depth = held, mode, depth + 2
        held, mode, i = new, BUILDING, i + 2
      elseif kind == CLOSE then
        held.stop = log[i + 1] - 1
        if held.text or not held[1] then settle(subject, held) end
        held, mode, depth, i = outer[depth - 1], outer[depth], depth - 2, i + 2
      elseif kind == TAG then
        if mode > FINISHED then held, mode = writable(held, mode) end
        held.tag, i = step.tag, i + 1
      elseif kind == ENTER then
        if mode > FINISHED then held, mode = writable(held, mode) end
        outer[depth + 1], outer[depth + 2], outer[depth + 3], depth = held, mode, log[i + 1], depth + 3
        held, mode, i = nil, MISSING, i + 2
      elseif kind == LEAVE then
        local child = result(subject, held, mode, outer[depth], log[i + 1])
        held, mode, depth, i = outer[depth - 2], outer[depth - 1], depth - 3, i + 2
        held[#held + 1], child.label = child, step.label
      end
    else
      return result(subject, held, mode, from, to)
    end
  end
end

---Returns the rules, made of the given terminals.
local function grammar(P, R, S, V)
  local T = {} -- small rules, which LPeg matches faster in place
  T.Int = leaf("Int", R"09"^1)

  -- Each token takes the blanks after it.
  T._ = S"\t\n\r "^0

  local G = {}
  G.Expression = T._ * V"Sum" * P(-1)

  -- Nez has no left recursion. A fold, {$left ... }, takes the node built so far as its first
  -- child, so a loop of folds builds the left-leaning tree that 8 - 2 - 1 needs.
  G.Sum = V"Product"
    * fold("left", "", (P"+" * tag"Add" + P"-" * tag"Sub") * T._ * resolve("right", V"Product"))^0
  G.Product = V"Factor"
    * fold("left", "", (P"*" * tag"Mul" + P"/" * tag"Div") * T._ * resolve("right", V"Factor"))^0

  -- Parentheses build no node: the tree's shape already says what they said.
  G.Factor = T.Int * T._
    + P"(" * T._ * V"Sum" * P")" * T._
    + node("Neg", P"-" * T._ * resolve("of", V"Factor"))
  return G
end

---The start rules, the default first: each one's name in Nez, and its name above.
local STARTS = {
  { "Expression", "Expression" },
}

---How many calls and choices may be open at once. LPeg's own default is 400.
local MAX_STACK = 4000000

---Returns a function that gives the pattern of a start rule, made of the given terminals.
---@type fun(P: function, R: function, S: function): fun(name: string): Pattern
local function compiler(P, R, S)
  local patterns, rules = {}, nil
  return function(name)
    if not patterns[name] then
      rules = rules or grammar(P, R, S, lpeg.V)
      rules[1] = name
      local p = lpeg.P(rules)
      p = Ct(VARIABLE * p)
      patterns[name] = p * lpeg.Cp()
    end
    return patterns[name]
  end
end

-- LPeg does not say where a match failed. A rejected input is therefore matched
-- again, with terminals that record their failures.

local farthest = 1
local RECORD = lpeg.Cmt(true, function(_, position)
  if position > farthest then farthest = position end
  return false
end) * false

---@type fun(terminal: function): function
local function recording(terminal)
  return function(...) return terminal(...) + RECORD end
end

local quick = compiler(lpeg.P, lpeg.R, lpeg.S)
local careful = compiler(recording(lpeg.P), recording(lpeg.R), recording(lpeg.S))

---Returns the position after a match, or else nil and the limit that stopped it, if any.
---@param p Pattern
---@param subject string
---@return integer? stop
---@return string? limit
---@return Log? log
local function run(p, subject)
  lpeg.setmaxstack(MAX_STACK)
  local ok, first, second = pcall(p.match, p, subject)
  if ok then return second or first, nil, first end
  local problem = tostring(first)
  if problem:find("stack overflow") then return nil, "the input is nested too deeply" end
  if problem:find("too many captures") or problem:find("table overflow") or problem:find("not enough memory") then
    return nil, "the input is too large"
  end
  error(first, 0)
end

local R, TAIL = lpeg.R, lpeg.R("\128\191")

---A character of two to four bytes, in UTF-8.
local WIDE = R("\194\223") * TAIL
  + ("\224" * R("\160\191") + "\237" * R("\128\159") + R("\225\236", "\238\239") * TAIL) * TAIL
  + ("\240" * R("\144\191") + "\244" * R("\128\143") + R("\241\243") * TAIL) * TAIL * TAIL
local NARROWED = lpeg.Cs((WIDE / "." + 1)^0)

---@class Failure
---@field kind "syntax"|"limit"
---@field position integer of a byte, from 1
---@field line integer
---@field column integer in characters, from 1
---@field message string

---@type fun(subject: string, position: integer, limit: string?): Failure
local function failure(subject, position, limit)
  local line, lineStart = 1, 1
  while true do
    local newline = subject:find("\n", lineStart, true)
    if not newline or newline >= position then break end
    line, lineStart = line + 1, newline + 1
  end
  local found = lpeg.match(lpeg.C(R(" ~") + WIDE), subject, position)
  if found then
    found = "'" .. found .. "'"
  elseif position <= #subject then
    found = subject:byte(position) == 10 and "end of line" or ("byte 0x%02X"):format(subject:byte(position))
  end
  return {
    kind = limit and "limit" or "syntax",
    position = position,
    line = line,
    column = #NARROWED:match(subject:sub(lineStart, position - 1)) + 1,
    message = limit or "unexpected " .. (found or "end of input"),
  }
end

local RULE_OF = {} ---@type table<string, string>
local M = { starts = {} }
for i, start in ipairs(STARTS) do
  M.starts[i], RULE_OF[start[1]] = start[1], start[2]
end

---Parses all of `subject` or, with `prefix`, as much as the start rule matches.
---@param subject string
---@param options { start: string?, prefix: boolean? }?
---@return Node? tree
---@return integer|string length of the match, or else the error with its position
---@return Failure? failure
function M.parse(subject, options)
  if type(subject) ~= "string" then error("parse needs a string, not " .. type(subject), 2) end
  options = options or {}
  local name = RULE_OF[options.start or M.starts[1]] or error("no start rule " .. tostring(options.start), 2)
  local stop, limit, log = run(quick(name), subject)
  if stop and (options.prefix or stop > #subject) then
    return build(subject, log, 1, stop), stop - 1
  end
  farthest = stop or 1
  run(careful(name), subject)
  local f = failure(subject, farthest, limit)
  return nil, f.line .. ":" .. f.column .. ": " .. f.message, f
end

return M
