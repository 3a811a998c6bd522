-- {{if needs "advance"}}
---Matches p only where it consumes something. LPeg can see that, and so allows
---a loop around it.
---@type fun(traits: Traits, p: Pattern, onEmpty: function?): Pattern
local function advance(traits, p, onEmpty)
  local target
  local function moved(_, stop, start)
    target = stop
    if stop == start and onEmpty then onEmpty() end
    return stop > start
  end
  local jump = Cmt(ANY, function() return target end)
-- {{if needs "defer"}}
  if traits.edits then
    local wrap, keep = deferred({})
    return wrap(#Cmt(Cp() * Ct(VARIABLE * p), function(subject, stop, start, log)
      if stop > start then keep(start, compact(subject, log, traits)) end
      return moved(subject, stop, start)
    end) * jump)
  end
-- {{end}}
  return #Cmt(Cp() * p, moved) * jump
end
-- {{end}}
-- {{if needs "decimal" "binary" "counted"}}

local COUNTS = tableNamed("")
-- {{end}}
-- {{if needs "decimal" "binary"}}

---@type fun(count: number?): boolean
local function pushCount(count)
  if not count or count >= 2 ^ 31 then return false end
  push(COUNTS, count)
  return true
end
-- {{end}}
-- {{if needs "decimal"}}

---<scan p>
---@type fun(p: Pattern, withText: WithText?): Pattern
local function decimal(p, withText)
  return (withText or Cmt)(p, function(_, _, text)
    local digits = text:match("^0*(.*)$")
    return pushCount(text:find("^[0-9]+$") and #digits <= 10 and tonumber("0" .. digits))
  end)
end
-- {{end}}
-- {{if needs "binary"}}

---<scan mask p>, bit by bit, as Lua 5.1 has no 64-bit integers.
---@type fun(mask: string, p: Pattern, withText: WithText?): Pattern
local function binary(mask, p, withText)
  local lowest = #mask:match("0*$")
  return (withText or Cmt)(p, function(_, _, text)
    local count = 0
    for place = lowest, math.min(#mask, 8 * #text) - 1 do
      local byte = text:byte(-1 - math.floor(place / 8))
      if mask:sub(-1 - place, -1 - place) == "1" and math.floor(byte / 2 ^ (place % 8)) % 2 == 1 then
        count = count + 2 ^ (place - lowest)
      end
    end
    return pushCount(math.floor(count))
  end)
end
-- {{end}}
-- {{if needs "counted"}}

local remaining, loops ---@type number[], integer how often each open `counted` has still to match
onReset(function() remaining, loops = {}, 0 end)

local BEGIN_LOOP = predicate(function()
  loops = loops + 1
  remaining[loops] = texts[COUNTS.top] or 0
  return true
end)

local BEFORE_ITERATION = predicate(function() return remaining[loops] > 0 end)

local AFTER_ITERATION = predicate(function()
  remaining[loops] = remaining[loops] - 1
  return true
end)

local END_LOOP = predicate(function()
  loops = loops - 1
  return remaining[loops + 1] == 0
end)

---<repeat p>, where p consumes something or fails.
---@type fun(p: Pattern): Pattern
local function counted(p)
  return BEGIN_LOOP * (BEFORE_ITERATION * p * AFTER_ITERATION)^0 * END_LOOP
end
-- {{end}}
-- {{if needs "endCounted"}}

---Lets the innermost `counted` succeed without its remaining iterations.
local function endCounted()
  remaining[loops] = 0
end
-- {{end}}
