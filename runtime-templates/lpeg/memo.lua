---What a memo holds for a match that has begun. Only success overwrites it, so
---finding it later means that the match failed.
local unfinished = -1

---@class Memo the results of one rule
---@field recall fun(subject: string, position: integer): integer|false repeats a known success
---@field enter fun(subject: string, start: integer): boolean false for a known failure
---@field store fun(subject: string, stop: integer, start: integer, log: Log?): true
---@field fail fun(start: integer) records a failure that outlasts a restart
---@field wrap fun(p: Pattern): Pattern makes p yield the edits that it recalls or stores

---What a rule notes for an error depends on its context, so that joins the key.
---@type fun(key: number, start: integer): string|number
local function keyInContext(key, start)
  return context.quiet and -key or context.namedAt == start and key .. " " .. context.name or key
end

---@type fun(traits: Traits): Memo
local function newMemo(traits)
  local stops -- by key: the start, joined with the state if the rule reads symbols
  onReset(function() stops = {} end)
  -- Unless the rule may match empty, `recall` runs one byte in. LPeg would
  -- otherwise suspect empty loops and left recursion.
  local consumed = traits.empty and 0 or 1
  local wrap = function(p) return p end
-- {{if needs "defer"}}
  local logs, keep
  if traits.edits then
    wrap, keep = deferred(traits)
    onReset(function() logs = {} end)
  end
-- {{end}}
-- {{if needs "state"}}
  local reads, writes = traits.reads, traits.writes
  local keys, heights, pushed -- the first two by start, while the rule runs there
  if reads or writes then onReset(function() keys, heights, pushed = {}, {}, {} end) end
-- {{end}}
  return {
    wrap = wrap,
    recall = function(subject, position)
      local start = position - consumed
      local key = start
-- {{if needs "state"}}
      if reads then key = state().id * (#subject + 1) + start end
-- {{end}}
      if explaining then key = keyInContext(key, start) end
      local stop = stops[key]
      if not stop or stop <= 0 then return false end
-- {{if needs "defer"}}
      if keep then keep(start, logs[key]) end
-- {{end}}
-- {{if needs "state"}}
      if writes and pushed[key] then pushAgain(pushed[key].cell, pushed[key].count) end
-- {{end}}
      return stop
    end,
    enter = function(subject, start)
      local key = start
-- {{if needs "state"}}
      if reads then
        key = state().id * (#subject + 1) + start
        keys[start] = key
      end
      if writes then heights[start] = height end
-- {{end}}
      if explaining then key = keyInContext(key, start) end
      local known = stops[key]
      if known == unfinished or known == 0 then return false end
      stops[key] = unfinished
      return true
    end,
    store = function(subject, stop, start, log)
      local key = start
-- {{if needs "state"}}
      if reads then key = keys[start] end
-- {{end}}
      if explaining then key = keyInContext(key, start) end
-- {{if needs "state"}}
      if writes and height > heights[start] then pushed[key] = { cell = state(), count = height - heights[start] } end
-- {{end}}
-- {{if needs "defer"}}
      if keep then
        logs[key] = compact(subject, log, traits)
        keep(start, logs[key])
      end
-- {{end}}
      stops[key] = stop
      return true
    end,
-- {{if needs "apart"}}
    fail = function(start)
      local key = start
-- {{if needs "state"}}
      if reads then key = keys[start] end
-- {{end}}
      stops[explaining and keyInContext(key, start) or key] = 0
    end,
-- {{end}}
  }
end
-- {{if needs "memoized"}}

---Runs p at most once at each position.
---@type fun(p: Pattern, declared: Traits?): Pattern
function nez.memoized(p, declared)
  local traits = traitsOf(p, declared)
  local memo = newMemo(traits)
-- {{if needs "defer"}}
  if traits.edits then p = Ct(VARIABLE * p) end
-- {{end}}
  return memo.wrap(Cmt(traits.empty and EMPTY or ANY, memo.recall) + predicate(memo.enter) * Cmt(Cp() * p, memo.store))
end
-- {{end}}
