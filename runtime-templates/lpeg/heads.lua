---@class Head what the next byte tells of an expression. The sets are patterns.
---@field first Pattern it may consume this byte; if in doubt, this set is too large
---@field nullable boolean it may succeed without consuming
---@field single Pattern it surely consumes just this byte, and does nothing else
---@field skip Pattern it surely succeeds, and does nothing at all

local NONE = lpeg.S("")

---@type fun(first: Pattern, nullable: boolean, single: Pattern?, skip: Pattern?): Head
local function newHead(first, nullable, single, skip)
  return { first = first, nullable = nullable, single = single or NONE, skip = skip or NONE }
end

local EVERY_BYTE = ""
for byte = 0, 255 do EVERY_BYTE = EVERY_BYTE .. string.char(byte) end

---@type fun(set: Pattern): boolean
local function isEmpty(set) return ((ANY - set)^0):match(EVERY_BYTE) > #EVERY_BYTE end

---@type fun(a: Pattern, b: Pattern): Pattern
local function intersection(a, b) return a - (ANY - b) end

---The bytes on which an expression surely fails.
---@type fun(head: Head): Pattern
local function refused(head) return head.nullable and NONE or ANY - head.first end

local UNKNOWN, ASSERTION = newHead(ANY, false), newHead(NONE, true)
local LEADS = lpeg.R("\194\244")

local unsolved = {} ---@type Rule[] a stack of the rules whose heads are wanted

---By operator. Any other matches as its operand does, but has effects.
---@type table<string, fun(e: Expression): Head>
local HEADS = {}

---Is right only if it adds nothing to `unsolved`.
---@type fun(e: Expression): Head
local function tryHead(e)
  if HEADS[e.op] then return HEADS[e.op](e) end
  if not e[1] then return ASSERTION end
  local head = tryHead(e[1])
  return newHead(head.first, head.nullable)
end

function HEADS.V(e)
  if not e.rule.head then table.insert(unsolved, e.rule) end
  return e.rule.head or UNKNOWN
end

function HEADS.P(e)
  local value = e.args[1]
  if value == true or value == "" or value == 0 then return newHead(NONE, true, NONE, ANY) end
  if value == false then return newHead(NONE, false) end
  if type(value) == "number" then return value < 0 and ASSERTION or newHead(ANY, false, value == 1 and ANY or NONE) end
  local first = lpeg.S(value:sub(1, 1))
  return newHead(first, false, #value == 1 and first or NONE)
end

function HEADS.R(e)
  local set = lpeg[e.op](unpack(e.args, 1, e.args.n))
  return newHead(set, false, set)
end
HEADS.S = HEADS.R

function HEADS.foreign(e)
  local canLoop = pcall(function() return e.args[1]^0 end)
  return newHead(ANY, not canLoop)
end

HEADS["+"] = function(e)
  local head = tryHead(e[1])
  for i = 2, #e do
    local other, reached = tryHead(e[i]), refused(head)
    head = newHead(head.first + other.first, head.nullable or other.nullable,
      head.single + intersection(reached, other.single), head.skip + intersection(reached, other.skip))
  end
  return head
end
HEADS.class = HEADS["+"]

HEADS["*"] = function(e)
  local a = tryHead(e[1])
  if not a.nullable then return newHead(a.first, false) end
  local b = tryHead(e[2])
  return newHead(a.first + b.first, b.nullable, intersection(a.skip, b.single), intersection(a.skip, b.skip))
end

HEADS["-"] = function(e)
  local head, excluded = tryHead(e[1]), tryHead(e[2])
  return newHead(head.first - excluded.single, head.nullable, intersection(head.single, refused(excluded)))
end

HEADS["^"] = function(e)
  local head = tryHead(e[1])
  if e.args[2] > 0 then return newHead(head.first, head.nullable) end
  return newHead(head.first, true, e.args[2] == -1 and head.single or NONE, refused(head))
end

HEADS["not"] = function(e) return newHead(NONE, true, NONE, refused(tryHead(e[1]))) end
HEADS["and"] = function(e) return newHead(NONE, true, NONE, tryHead(e[1]).single) end
function HEADS.token(e) return tryHead(e[1]) end
HEADS.named, HEADS.variable = HEADS.token, HEADS.token

function HEADS.anyCharBut(e)
  local excluded = e[1] and HEADS["+"](e) or newHead(NONE, false)
  return newHead(ASCII - excluded.single + LEADS, false, intersection(ASCII, refused(excluded)))
end
-- {{if needs "chars" "charTable"}}

function HEADS.chars() return newHead(LEADS, false) end
HEADS.charTable = HEADS.chars
-- {{end}}
-- {{if needs "caseless"}}

function HEADS.caseless(e) return newHead(eitherCase(e.args[1]:sub(1, 1)), e.args[1] == "") end
-- {{end}}
-- {{if needs "tree"}}

function HEADS.grow(e)
  local head = e[2] and HEADS["*"](e) or tryHead(e[1])
  return newHead(head.first, head.nullable)
end
-- {{end}}
-- {{if needs "callbacks"}}

function HEADS.match() return newHead(ANY, true) end
function HEADS.ahead() return ASSERTION end
function HEADS.counted(e) return newHead(tryHead(e[1]).first, true) end

function HEADS.advance(e)
  if e.args[2] and e.args[2].endsCount then return UNKNOWN end -- it must run even where it will fail
  return newHead(tryHead(e[1]).first, false)
end
-- {{end}}

---Solves rules from a stack, since their calls may nest deeper than Lua's can.
---@type fun(e: Expression): Head
local function headOf(e)
  while true do
    local head = tryHead(e)
    if #unsolved == 0 then return head end
    while #unsolved > 0 do
      local top = #unsolved
      local rule = unsolved[top]
      rule.head = rule.head or UNKNOWN -- ends a left recursion, which LPeg will report
      local attempt = tryHead(rule.body)
      if #unsolved == top then rule.head, unsolved[top] = attempt, nil end
    end
  end
end
