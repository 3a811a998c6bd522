-- Translated from "indent.nez" by neztrans. It needs no build, only LPeg 1.0 or later
-- on Lua 5.1 to 5.4 or LuaJIT:
--
--   local parser = require("indent")
--   local tree, message = parser.parse(text) -- or nil and "line:column: why"
--   local tree, length = parser.parse(text, { prefix = true }) -- text may be left over

-- A small language in the manner of Python: indentation makes blocks, and line ends are free
-- inside brackets. Indentation is made of spaces.

local lpeg = require("lpeg")
local Cmt = lpeg.Cmt
local Cp = lpeg.Cp
local Cc, Ct = lpeg.Cc, lpeg.Ct

-- Code compiled by LuaJIT 2.1 can lose a table that it stores in an upvalue, and
-- then crash. Callbacks gain little from being compiled, so they are not.
local jit = package.loaded.jit
if jit then jit.off(true, true) end

---@alias Pattern userdata

local EMPTY, ANY, FAIL = lpeg.P(true), lpeg.P(1), lpeg.P(false)

---Consumes nothing, and succeeds if `callback` says so. An alternative that is
---meant to fail ends in FAIL as well, or LPeg would take it to match empty.
---@param callback fun(subject: string, position: integer): boolean|integer|nil
---@return Pattern
local function act(callback)
  return Cmt(EMPTY, callback)
end

---@type function[]
local resets = {}

---Calls `reset` now, and again after every match.
---@param reset function
local function eachMatch(reset)
  resets[#resets + 1] = reset
  reset()
end

---Matches the empty string. It stops LPeg's search for a fixed length, which
---would otherwise follow every path through the rules that come next.
local VARIABLE = lpeg.S("")^0

---@class Traits what a pattern may do
---@field empty boolean? succeed without consuming
---@field edits "nodes"|"any"|nil add to the tree: only whole nodes, or anything
---@field reads boolean? depend on earlier symbols
---@field writes boolean? leave new symbols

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
local LINK = 4
local ENTER, LEAVE = 5, 6
local TAG = 7
local BUILT = 9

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

---$label(p), where p makes one node and nothing else.
---@type fun(label: string?, p: Pattern): Pattern
local function link(label, p)
  return Cc({ kind = LINK, label = label }) * p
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
  local paused, logs = {}, 0 -- `log` and `i` around each inner log
  local i = 1
  while true do
    local step = log[i]
    if step then
      local kind = step.kind
      if not kind then
        paused[logs + 1], paused[logs + 2], logs = log, i + 1, logs + 2
        log, i = step, 1
      elseif kind == LINK then
        if mode > FINISHED then held, mode = writable(held, mode) end
        linking, i = step, i + 1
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
      elseif kind == BUILT then
        if linking then
          local child = writable(step.node, SHARED)
          held[#held + 1], child.label, linking = child, linking.label, nil
        elseif mode ~= BUILDING then
          held, mode = step.node, SHARED
        end
        i = i + 1
      end
    elseif logs > 0 then
      log, i, logs = paused[logs - 1], paused[logs], logs - 2
    elseif mode == SHARED then
      return held
    else
      return result(subject, held, mode, from, to)
    end
  end
end

if jit then
  for _, f in ipairs({ writable, settle, result, build }) do jit.on(f) end
end

-- The symbols are one stack, kept in parallel lists. A pattern that fails leaves
-- it as it found it, so only a sequence that has pushed needs to undo anything.

---@class SymbolTable
---@field id integer
---@field top integer the place of its latest symbol, or 0
---@field latest table<string|false, integer>? the latest place of each text, if it is searched

local height = 0
local owners ---@type SymbolTable[]
local texts ---@type (string|number|false)[] false hides the earlier symbols of its table
local earlier ---@type integer[] the owner's `top` before the push
local cells ---@type table<integer, Cell|false> see `state`
local saved, savedCount ---@type integer[], integer heights and positions to come back to

---@type fun(owner: SymbolTable, text: string|number|false)
local function push(owner, text)
  local place = height + 1
  owners[place], texts[place], earlier[place] = owner, text, owner.top
  height, owner.top = place, place
  cells[place] = false
end

---@param to integer a height
local function rewind(to)
  for place = height, to + 1, -1 do
    local owner = owners[place]
    owner.top = earlier[place]
  end
  height = to
end

eachMatch(function()
  rewind(0)
  owners, texts, earlier, saved, savedCount = {}, { [0] = false }, {}, {}, 0
end)

---@type table<string, SymbolTable>
local tables, tableCount = {}, 0

---@type fun(name: string): SymbolTable
local function tableNamed(name)
  if not tables[name] then
    tableCount = tableCount + 1
    tables[name] = { id = tableCount, top = 0 }
  end
  return tables[name]
end

local FORGET = act(function()
  savedCount = savedCount - 1
  return true
end)

local SAVE = act(function()
  savedCount = savedCount + 1
  saved[savedCount] = height
  return true
end)

local RESTORE = act(function()
  rewind(saved[savedCount])
  savedCount = savedCount - 1
  return true
end)

---<block p>
---@type fun(p: Pattern): Pattern
local function block(p)
  return SAVE * (p + RESTORE * FAIL) * RESTORE
end

-- `symbol` and its kin judge the text that p matches. They get it from `Cmt`,
-- which swallows the captures of p, or else from the function given as `via`.

---@alias Judge fun(subject: string, position: integer, text: string): boolean
---@alias Via fun(p: Pattern, judge: Judge): Pattern

---<symbol name>, where p is the rule of that name.
---@type fun(name: string, p: Pattern, via: Via?): Pattern
local function symbol(name, p, via)
  local owner = tableNamed(name)
  return (via or Cmt)(p, function(_, _, text)
    push(owner, text)
    return true
  end)
end

---<match name>
---@type fun(name: string): Pattern
local function match(name)
  local owner = tableNamed(name)
  return act(function(subject, position)
    local text = texts[owner.top] or ""
    return subject:sub(position, position + #text - 1) == text and position + #text
  end)
end

---@alias Cell { id: integer, below: Cell?, owner: SymbolTable?, text: string|number|false|nil }

local interned, cellCount ---@type table<string, Cell>, integer
eachMatch(function() cells, interned, cellCount = { [0] = { id = 0 } }, {}, 0 end)

---Returns the stack as a list that never changes. Equal stacks give the same cell.
---@return Cell
local function state()
  local known = height
  while not cells[known] do known = known - 1 end
  for place = known + 1, height do
    local below, owner, text = cells[place - 1], owners[place], texts[place]
    local key = below.id .. " " .. owner.id .. (text and " " .. text or "")
    if not interned[key] then
      cellCount = cellCount + 1
      interned[key] = { id = cellCount, below = below, owner = owner, text = text }
    end
    cells[place] = interned[key]
  end
  return cells[height]
end

---Pushes the last `count` symbols of a list again.
---@type fun(cell: Cell, count: integer)
local function pushAgain(cell, count)
  local last = {}
  for i = 1, count do last[i], cell = cell, cell.below end
  for i = count, 1, -1 do push(last[i].owner, last[i].text) end
end

-- A callback swallows the captures inside it. It could return them, but LPeg
-- holds only some thousands of such values, and 1.0.2 aborts on one inside `#`.
-- So they are kept in a table, and an ordinary capture looks them up later.

---@alias Keep fun(start: integer, log: Log|Step)

---Returns a log in its smallest form. One that comes to a single node is built
---now, so that using it twice does not repeat the work.
---@type fun(subject: string, log: Log, how: Traits): Log|Step
local function condense(subject, log, how)
  local first = log[1]
  if not log[2] then return first or log end
  if how.edits == "nodes" and first.kind and not first.folds then
    return { kind = BUILT, node = build(subject, log, 1, 1) }
  end
  return log
end

---Returns a wrapper that makes a pattern yield what it has given to `keep`.
---@param how Traits
---@return fun(p: Pattern): Pattern wrap
---@return Keep keep
local function deferred(how)
  local logs
  eachMatch(function() logs = {} end)
  local lookUp = Cp() / function(start) return logs[start] end
  return function(p) return lookUp * p end, function(start, log) logs[start] = log end
end

---What a memo holds from the start of a match until its success.
local unfinished = -1

---@class Memo the results of one rule
---@field recall fun(subject: string, position: integer): integer|false repeats a known success
---@field enter fun(subject: string, start: integer): boolean false for a known failure
---@field store fun(subject: string, stop: integer, start: integer, log: Log?): true
---@field fail fun(start: integer) records a failure for good
---@field wrap fun(p: Pattern): Pattern makes p yield the edits that it recalls or stores

---@type fun(how: Traits): Memo
local function newMemo(how)
  local stops -- by key: the start, joined with the state if the rule reads symbols
  eachMatch(function() stops = {} end)
  -- Unless the rule may match empty, `recall` runs one byte in. LPeg would
  -- otherwise suspect empty loops and left recursion.
  local taken = how.empty and 0 or 1
  local wrap = function(p) return p end
  local logs, keep
  if how.edits then
    wrap, keep = deferred(how)
    eachMatch(function() logs = {} end)
  end
  local reads, writes = how.reads, how.writes
  local keys, heights, pushed -- the first two by start, while the rule runs there
  if reads or writes then eachMatch(function() keys, heights, pushed = {}, {}, {} end) end
  return {
    wrap = wrap,
    recall = function(subject, position)
      local start = position - taken
      local key = start
      if reads then key = state().id * (#subject + 1) + start end
      local stop = stops[key]
      if not stop or stop <= 0 then return false end
      if keep then keep(start, logs[key]) end
      if writes and pushed[key] then pushAgain(pushed[key].cell, pushed[key].count) end
      return stop
    end,
    enter = function(subject, start)
      local key = start
      if reads then
        key = state().id * (#subject + 1) + start
        keys[start] = key
      end
      if writes then heights[start] = height end
      local known = stops[key]
      if known == unfinished or known == 0 then return false end
      stops[key] = unfinished
      return true
    end,
    store = function(subject, stop, start, log)
      local key = start
      if reads then key = keys[start] end
      if writes and height > heights[start] then pushed[key] = { cell = state(), count = height - heights[start] } end
      if keep then
        logs[key] = condense(subject, log, how)
        keep(start, logs[key])
      end
      stops[key] = stop
      return true
    end,
  }
end

---Runs p at most once at each position.
---@type fun(how: Traits, p: Pattern): Pattern
local function memoized(how, p)
  local memo = newMemo(how)
  if how.edits then p = Ct(VARIABLE * p) end
  return memo.wrap(Cmt(how.empty and EMPTY or ANY, memo.recall) + act(memo.enter) * Cmt(Cp() * p, memo.store))
end

---Returns the rules, made of the given terminals.
local function grammar(P, R, S, V)
  local T = {} -- small rules, which LPeg matches faster in place
  T.Indent = match"Indent" * P" "^1
  T.Comment = P"#" * (P(1) - S"\n\r")^0
  T._ = S"\t "^0 * ((S"\t " + T.Comment) * S"\t "^0)^0
  T.LineEnd = P"\r\n" + P"\n"
  T.__InBrackets = S"\t\n "^0 * ((S"\t " + T.Comment + T.LineEnd) * S"\t\n "^0)^0
  T.EmptyLine = S"\t "^0 * T.Comment^-1 * T.LineEnd
  T.WordChar = R("09", "AZ", "az") + S"_"
  T.DEF = P"def" * -T.WordChar * T._
  T.IF = P"if" * -T.WordChar * T._
  T.ELSE = P"else" * -T.WordChar * T._
  T.WHILE = P"while" * -T.WordChar * T._
  T.RETURN = P"return" * -T.WordChar * T._

  local G = {}
  G.Module = node("Module", T.EmptyLine^0 * resolve(nil, V"Statement")^0) * T._ * P(-1)

  -- The latest Indent symbol is the current block's indentation. A new block's starts with that
  -- and goes deeper; <block> brings the outer one back at the end.
  G.Block = #P":"
    * memoized({ edits = "nodes", reads = true }, P":" * T._ * V"EndOfLine"
      * node("Block", block(#symbol("Indent", T.Indent)
        * (match"Indent" * resolve(nil, V"Statement"))^1)))
  G.Statement = node("Def", T.DEF * link("name", V"Name") * link(nil, V"Parameters")
      * link("body", V"Block"))
    + node("If", T.IF * resolve("test", V"Expression") * link("then", V"Block")
      * (match"Indent" * T.ELSE * link("else", V"Block"))^-1)
    + node("While", T.WHILE * resolve("test", V"Expression") * link("body", V"Block"))
    + V"Simple" * V"EndOfLine"
  G.Simple = node("Return", T.RETURN * resolve("value", V"Expression")^-1)
    + node("Assign", link("name", V"Name") * P"=" * -P"=" * T._ * resolve("value", V"Expression"))
    + V"Expression"
  G.Parameters = node("Parameters", P"(" * T.__InBrackets
      * (link(nil, V"Name_InBrackets") * (P"," * T.__InBrackets * link(nil, V"Name_InBrackets"))^0)^-1
      * P")") * T._
  G.Expression = #(R("09", "A[", "az") + S'"(_')
    * memoized({ edits = "nodes" }, V"Sum"
      * fold("left", "", (P"==" * tag"Eq" + P"<" * tag"Lt" + P">" * tag"Gt") * T._
        * resolve("right", V"Sum"))^-1)
  G.Expression_InBrackets = #(R("09", "A[", "az") + S'"(_')
    * memoized({ edits = "nodes" }, V"Sum_InBrackets"
      * fold("left", "", (P"==" * tag"Eq" + P"<" * tag"Lt" + P">" * tag"Gt") * T.__InBrackets
        * resolve("right", V"Sum_InBrackets"))^-1)
  G.Sum = V"Product"
    * fold("left", "", (P"+" * tag"Add" + P"-" * tag"Sub") * T._ * resolve("right", V"Product"))^0
  G.Sum_InBrackets = V"Product_InBrackets"
    * fold("left", "", (P"+" * tag"Add" + P"-" * tag"Sub") * T.__InBrackets
      * resolve("right", V"Product_InBrackets"))^0
  G.Product = V"Call"
    * fold("left", "", (P"*" * tag"Mul" + P"/" * tag"Div") * T._ * resolve("right", V"Call"))^0
  G.Product_InBrackets = V"Call_InBrackets"
    * fold("left", "", (P"*" * tag"Mul" + P"/" * tag"Div") * T.__InBrackets
      * resolve("right", V"Call_InBrackets"))^0
  G.Call = V"Primary" * (fold("of", "Call", P"(" * V"Items" * P")") * T._)^0
  G.Call_InBrackets = V"Primary_InBrackets"
    * (fold("of", "Call", P"(" * V"Items" * P")") * T.__InBrackets)^0
  G.Primary = V"Name"
    + leaf("Int", R"09"^1) * -T.WordChar * T._
    + P'"' * leaf("String", (P(1) - S'\n\r"')^0) * P'"' * T._
    + node("List", P"[" * V"Items" * P"]") * T._
    + P"(" * T.__InBrackets * V"Expression_InBrackets" * P")" * T._
  G.Primary_InBrackets = V"Name_InBrackets"
    + leaf("Int", R"09"^1) * -T.WordChar * T.__InBrackets
    + P'"' * leaf("String", (P(1) - S'\n\r"')^0) * P'"' * T.__InBrackets
    + node("List", P"[" * V"Items" * P"]") * T.__InBrackets
    + P"(" * T.__InBrackets * V"Expression_InBrackets" * P")" * T.__InBrackets

  -- The condition holds for every rule called from here, so the same expression rules serve
  -- inside brackets and outside them. Only _ tests it.
  G.Items = T.__InBrackets
    * (resolve(nil, V"Expression_InBrackets")
      * (P"," * T.__InBrackets * resolve(nil, V"Expression_InBrackets"))^0
      * (P"," * T.__InBrackets)^-1)^-1

  -- Lines that hold only blanks or a comment have no indentation that counts.
  G.EndOfLine = T.LineEnd * T.EmptyLine^0 + P(-1)
  G.Name = -V"Keyword" * leaf("Name", (R("AZ", "az") + S"_") * T.WordChar^0) * T._
  G.Name_InBrackets = -V"Keyword_InBrackets" * leaf("Name", (R("AZ", "az") + S"_") * T.WordChar^0)
    * T.__InBrackets
  G.Keyword = T.DEF + T.IF + T.ELSE + T.WHILE + T.RETURN
  G.Keyword_InBrackets = V"DEF_INBRACKETS"
    + V"IF_INBRACKETS"
    + V"ELSE_INBRACKETS"
    + V"WHILE_INBRACKETS"
    + V"RETURN_INBRACKETS"
  G.DEF_INBRACKETS = P"def" * -T.WordChar * T.__InBrackets
  G.IF_INBRACKETS = P"if" * -T.WordChar * T.__InBrackets
  G.ELSE_INBRACKETS = P"else" * -T.WordChar * T.__InBrackets
  G.WHILE_INBRACKETS = P"while" * -T.WordChar * T.__InBrackets
  G.RETURN_INBRACKETS = P"return" * -T.WordChar * T.__InBrackets
  return G
end

---The start rules, the default first: each one's name in Nez, and its name above.
local STARTS = {
  { "Module", "Module" },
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
  for _, reset in ipairs(resets) do reset() end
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
