-- Makes LPeg patterns of the recorded rules, by making the same calls again. On the way
-- it adds the shortcuts, and what explains an error.

---@type table<string, function>
local OPERATORS = {
  ["+"] = function(a, b) return a + b end,
  ["*"] = function(a, b) return a * b end,
  ["^"] = function(p, count) return p^count end,
  ["-"] = function(a, b) return explaining and token("", -b) * a or a - b end,
  ["not"] = function(p) return token("", -p) end,
  ["and"] = function(p) return token("", #p) end,
-- {{if needs "tree"}}
  ["/"] = function(p, value) return value == 0 and p / 0 or error(OWN_CAPTURE, 0) end,
  foreign = function(p) return p / 0 end, -- its captures are no steps of the log
-- {{else}}
  ["/"] = function(p, value) return p / value end,
  foreign = function(p) return p end,
-- {{end}}
}

---Returns a loop that takes each run of plain bytes in one step, if p has such bytes.
---@type fun(head: Head, p: Pattern, least: integer): Pattern?
local function loopOverRuns(head, p, least)
  local plain = head.single
  if head.nullable or isEmpty(plain) then return nil end
  if not explaining and isEmpty(head.first - plain) then return plain^least end
  return least == 0 and plain^0 * (p * plain^0)^0 or (plain^1 + p)^1
end

---Puts a test of the next byte before p. That saves callbacks, and lets LPeg choose by that byte.
---@type fun(head: Head, p: Pattern): Pattern
local function guarded(head, p)
  if explaining or head.nullable or isEmpty(ANY - head.first) then return p end
  return #head.first * p
end

local STARTS_WITH_CALLBACK = { atomic = true, block = true, scope = true, memoized = true, apart = true }

---@alias Calls table<integer|Rule, Rule|true> rules, as a list and as a set

---@type fun(calls: Calls, rule: Rule)
local function addCall(calls, rule)
  if not calls[rule] then calls[#calls + 1], calls[rule] = rule, true end
end

---Returns a function that makes an LPeg grammar of an expression and just the rules that it reaches.
---@param inline table<string, true> the rules to write out in their callers
---@return fun(e: Expression): Pattern
local function compiler(inline)
  local compiled = {} ---@type table<Rule, { pattern: Pattern?, calls: Calls }>
  local compile, assemble

  local function compileRule(rule)
    if not compiled[rule] then
      compiled[rule] = { calls = {} }
      compiled[rule].pattern = compile(rule.body, compiled[rule].calls)
    end
    return compiled[rule]
  end

  ---@type fun(rule: Rule, calls: Calls): Pattern
  local function compileCall(rule, calls)
    local inPlace = (inline[rule.name] or rule.body.op == "apart") and compileRule(rule)
    if not (inPlace and inPlace.pattern) then -- a rule that reaches itself has none yet
      addCall(calls, rule)
      return lpeg.V(rule.name)
    end
    for _, callee in ipairs(inPlace.calls) do addCall(calls, callee) end
    return inPlace.pattern
  end

  ---@type fun(e: Expression, calls: Calls): Pattern
  function compile(e, calls)
    local op = e.op
    if op == "V" then return compileCall(e.rule, calls) end
    local args = { unpack(e.args, 1, e.args.n) }
    for i, operand in ipairs(e) do
      local p = op == "apart" and function() return assemble(operand) end or compile(operand, calls)
      args[OPERANDS[op][1] + i - 1] = p
      if nez[op] then sourceOf[p] = operand end
    end
    local p = op == "^" and (args[2] == 0 or args[2] == 1) and loopOverRuns(headOf(e[1]), args[1], args[2])
      or (nez[op] or OPERATORS[op])(unpack(args, 1, e.args.n))
    return STARTS_WITH_CALLBACK[op] and guarded(headOf(e), p) or p
  end

  function assemble(e)
    local reached = {}
    local rules = { compile(e, reached) }
    for _, rule in ipairs(reached) do
-- {{if needs "large"}}
      rules[rule.name] = VARIABLE * compileRule(rule).pattern
-- {{else}}
      rules[rule.name] = compileRule(rule).pattern
-- {{end}}
      for _, callee in ipairs(compiled[rule].calls) do addCall(reached, callee) end
    end
    return lpeg.P(rules)
  end

  return assemble
end
