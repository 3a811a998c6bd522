-- A callback discards the captures inside it. It could return them, but LPeg
-- holds only some thousands of such values, and 1.0.2 aborts on one inside `#`.
-- So they are kept in a table, and an ordinary capture looks them up later.

---@alias Keep fun(start: integer, log: Log|Step)

---Returns a log in its smallest form. One that yields a single node is built
---now, so that using it twice does not repeat the work.
---@type fun(subject: string, log: Log, traits: Traits): Log|Step
local function compact(subject, log, traits)
  local first = log[1]
  if not log[2] then return first or log end
  if traits.edits == "nodes" and first.kind and not first.folds then
    return { kind = BUILT, node = build(subject, log, 1, 1) }
  end
  return log
end
-- {{if needs "symbols"}}

local INDEX_BITS = 26

---Keeps logs in a list, and captures each one's index, bit by bit. The position
---is no key for a pattern that can match empty there twice, with different results.
---@return fun(p: Pattern): Pattern
---@return Keep
local function deferredByIndex()
  local logs, count, remainingBits
  onReset(function() logs, count = {}, 0 end)
  local isOdd = predicate(function()
    local bit = remainingBits % 2
    remainingBits = (remainingBits - bit) / 2
    return bit == 1
  end)
  local bits = Cc(0)
  for place = 0, INDEX_BITS - 1 do bits = bits * (isOdd * Cc(2 ^ place))^-1 end
  local lookUp = bits / function(...)
    local number = 0
    for _, weight in ipairs({ ... }) do number = number + weight end
    return logs[number]
  end
  return function(p) return p * lookUp end, function(_, log)
    count = count + 1
    if count == 2 ^ INDEX_BITS then error("too many captures", 0) end
    logs[count], remainingBits = log, count
  end
end
-- {{end}}

---Returns a wrapper that makes a pattern yield what it has given to `keep`.
---@param traits Traits
---@return fun(p: Pattern): Pattern wrap
---@return Keep keep
local function deferred(traits)
-- {{if needs "symbols"}}
  if traits.empty and traits.reads then return deferredByIndex() end
-- {{end}}
  local logs
  onReset(function() logs = {} end)
  local lookUp = Cp() / function(start) return logs[start] end
  return function(p) return lookUp * p end, function(start, log) logs[start] = log end
end
-- {{if needs "ahead"}}

---&p, which unlike `#p` keeps the edits of p.
---@type fun(p: Pattern, declared: Traits?): Pattern
function nez.ahead(p, declared)
  local traits = traitsOf(p, declared)
  traits.empty = true
  local wrap, keep = deferred(traits)
  return wrap(token("", #Cmt(Cp() * Ct(VARIABLE * p), function(subject, _, start, log)
    keep(start, compact(subject, log, traits))
    return true
  end)))
end
-- {{end}}
