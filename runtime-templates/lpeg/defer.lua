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
-- {{if needs "ticket"}}

local TICKET_BITS = 26

---Keeps logs by number, and spells the number in captures. That serves a
---pattern that can match empty at one position twice, with different results.
---@return fun(p: Pattern): Pattern
---@return Keep
local function byTicket()
  local logs, count, unspelled
  eachMatch(function() logs, count = {}, 0 end)
  local isOdd = act(function()
    local bit = unspelled % 2
    unspelled = (unspelled - bit) / 2
    return bit == 1
  end)
  local bits = Cc(0)
  for place = 0, TICKET_BITS - 1 do bits = bits * (isOdd * Cc(2 ^ place))^-1 end
  local ticket = bits / function(...)
    local number = 0
    for _, weight in ipairs({ ... }) do number = number + weight end
    return logs[number]
  end
  return function(p) return p * ticket end, function(_, log)
    count = count + 1
    if count == 2 ^ TICKET_BITS then error("too many captures", 0) end
    logs[count], unspelled = log, count
  end
end
-- {{end}}

---Returns a wrapper that makes a pattern yield what it has given to `keep`.
---@param how Traits
---@return fun(p: Pattern): Pattern wrap
---@return Keep keep
local function deferred(how)
-- {{if needs "ticket"}}
  if how.empty and how.reads then return byTicket() end
-- {{end}}
  local logs
  eachMatch(function() logs = {} end)
  local lookUp = Cp() / function(start) return logs[start] end
  return function(p) return lookUp * p end, function(start, log) logs[start] = log end
end
-- {{if needs "ahead"}}

---&p, which unlike `#p` keeps the edits of p.
---@type fun(how: Traits, p: Pattern): Pattern
local function ahead(how, p)
  local wrap, keep = deferred(how)
  return wrap(#Cmt(Cp() * Ct(VARIABLE * p), function(subject, _, start, log)
    keep(start, condense(subject, log, how))
    return true
  end))
end
-- {{end}}
