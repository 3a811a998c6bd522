-- An LPeg pattern cannot be looked into. So the rules are first run on stand-ins for
-- patterns, which record the calls and operators. Shortcuts and exact errors are derived
-- from that record, and so follow any edit to the rules.

---@class Expression a recorded call
---@field op string the name of a function of `nez`, or of an operator
---@field args table with their number in `n`
---@field [integer] Expression the arguments that are patterns
---@field rule Rule? what V calls

---@class Rule
---@field name string
---@field body Expression
---@field callers Rule[]
---@field head Head?
---@field yield Yield?

---The places of the first and the last argument that is a pattern.
local OPERANDS = {}
for ops, places in pairs({
  ["not and ^ / variable atomic block counted decimal resolved memoized apart ahead advance"] = { 1, 1 },
  ["token named node link scope symbol is isa binary"] = { 2, 2 },
  ["fold"] = { 3, 3 },
  ["+ - * class anyCharBut grow"] = { 1, math.huge },
}) do
  for op in ops:gmatch("%S+") do OPERANDS[op] = places end
end

---What each pattern that is passed to a function of `nez` was made from.
---@type table<Pattern|function, Expression>
local sourceOf = setmetatable({}, { __mode = "k" })

---Runs the rules on stand-ins. That fails if they hand one to LPeg itself.
---@type fun(define: fun(nez: table): table): table<string, Rule>
local function recordRules(define)
  local expressions = {} ---@type table<any, Expression> by stand-in
  local newproxy = rawget(_G, "newproxy") -- a program may forbid reading an undefined global
  local prototype = newproxy and newproxy(true) -- Lua 5.1 ignores the __len of a table
  local meta = prototype and getmetatable(prototype) or {}

  ---@type fun(value: any): Expression
  local function expressionOf(value)
    if expressions[value] then return expressions[value] end
    if type(value) == "string" or type(value) == "number" or type(value) == "boolean" then
      return { op = "P", args = { value, n = 1 } }
    end
    local p = lpeg.P(value)
    lpeg.P({ p }) -- raises an error if p calls a rule, which the record would not show
    return { op = "foreign", args = { p, n = 1 } }
  end

  local function standIn(e)
    local new = prototype and newproxy(prototype) or setmetatable({}, meta)
    expressions[new] = e
    return new
  end

  local function record(op, ...)
    local e, places = { op = op, args = { n = select("#", ...), ... } }, OPERANDS[op]
    if places then
      for i = places[1], math.min(places[2], e.args.n) do e[#e + 1] = expressionOf(e.args[i]) end
    end
    return standIn(e)
  end

  for event, op in pairs({ __add = "+", __sub = "-", __mul = "*", __div = "/", __pow = "^" }) do
    meta[event] = function(a, b) return record(op, a, b) end
  end
  function meta.__unm(p) return record("not", p) end
  function meta.__len(p) return record("and", p) end
  assert(#standIn({}) ~= 0, "Lua 5.1 needs newproxy to record the rules")

  local recorders = {}
  for op in pairs(nez) do
    recorders[op] = function(...) return record(op, ...) end
  end
  function recorders.P(value) return standIn(expressionOf(value)) end

  local rules = {}
  for name, body in pairs(define(recorders)) do
    rules[name] = { name = name, body = expressionOf(body), callers = {} }
  end
  local function resolveCalls(e, caller)
    if e.op == "V" then
      e.rule = rules[e.args[1]] or error(("rule '%s' undefined in given grammar"):format(tostring(e.args[1])), 0)
      table.insert(e.rule.callers, caller)
    end
    for _, operand in ipairs(e) do resolveCalls(operand, caller) end
  end
  for _, rule in pairs(rules) do resolveCalls(rule.body, rule) end
  return rules
end
