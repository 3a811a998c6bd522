-- What an expression may add to the tree decides how little the helpers need to capture.

local NOTHING, ONE_NODE, NODES, ANYTHING = 0, 1, 2, 3 -- NODES includes folds

---@alias Yield { most: integer, optional: boolean } `optional` if it may also add nothing

local FIXED_YIELDS = {
  node = ONE_NODE, resolved = ONE_NODE, grow = ONE_NODE, fold = NODES, link = ANYTHING, tag = ANYTHING,
  replace = ANYTHING, ["not"] = NOTHING, ["and"] = NOTHING, ["/"] = NOTHING,
}

---@type fun(e: Expression): most: integer, optional: boolean
local function yieldOf(e)
  local op = e.op
  if op == "V" then return e.rule.yield.most, e.rule.yield.optional end
  local fixed = FIXED_YIELDS[op] or not e[1] and NOTHING
  if fixed then return fixed, fixed == NOTHING end
  local most, optional = yieldOf(e[1])
  if op == "+" then
    local otherMost, otherOptional = yieldOf(e[2])
    return math.max(most, otherMost), optional or otherOptional
  elseif op == "*" then
    local nextMost, nextOptional = yieldOf(e[2])
    return most == ONE_NODE and nextMost == ONE_NODE and NODES or math.max(most, nextMost), optional and nextOptional
  elseif op == "^" or op == "counted" then
    return most == ONE_NODE and NODES or most, true
  end
  return most, optional
end

---Gives each rule its yield, as the least fixed point.
---@param rules table<string, Rule>
local function solveYields(rules)
  local waiting = {}
  for _, rule in pairs(rules) do
    rule.yield, waiting[#waiting + 1] = { most = NOTHING, optional = false }, rule
  end
  while #waiting > 0 do
    local changed, isChanged = {}, {}
    for _, rule in ipairs(waiting) do
      local most, optional = yieldOf(rule.body)
      if most ~= rule.yield.most or optional ~= rule.yield.optional then
        rule.yield = { most = most, optional = optional }
        for _, caller in ipairs(rule.callers) do
          if not isChanged[caller] then changed[#changed + 1], isChanged[caller] = caller, true end
        end
      end
    end
    waiting = changed
  end
end

---The yield of a helper's operand. Without a record of it, anything is possible.
---@type fun(p: Pattern): most: integer, optional: boolean
local function yields(p)
  if not sourceOf[p] then return ANYTHING, true end
  return yieldOf(sourceOf[p])
end

---@type fun(p: Pattern): boolean
local function isOneNode(p)
  local most, optional = yields(p)
  return most == ONE_NODE and not optional
end
