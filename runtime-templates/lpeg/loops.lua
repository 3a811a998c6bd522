-- {{if needs "advance"}}
---Matches p only where it consumes something. LPeg can see that, and so allows
---a loop around it.
---@type fun(how: Traits, p: Pattern, onEmpty: function?): Pattern
local function advance(how, p, onEmpty)
  local target
  local function moved(_, stop, start)
    target = stop
    if stop == start and onEmpty then onEmpty() end
    return stop > start
  end
  local jump = Cmt(ANY, function() return target end)
-- {{if needs "defer"}}
  if how.edits then
    local wrap, keep = deferred({})
    return wrap(#Cmt(Cp() * Ct(VARIABLE * p), function(subject, stop, start, log)
      if stop > start then keep(start, condense(subject, log, how)) end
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
---@type fun(p: Pattern, via: Via?): Pattern
local function decimal(p, via)
  return (via or Cmt)(p, function(_, _, text)
    local digits = text:match("^0*(.*)$")
    return pushCount(text:find("^[0-9]+$") and #digits <= 10 and tonumber("0" .. digits))
  end)
end
-- {{end}}
-- {{if needs "binary"}}

---<scan mask p>, bit by bit, as Lua 5.1 has no 64-bit integers.
---@type fun(mask: string, p: Pattern, via: Via?): Pattern
local function binary(mask, p, via)
  local lowest = #mask:match("0*$")
  return (via or Cmt)(p, function(_, _, text)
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

local turns, loops ---@type number[], integer how often each open `counted` has still to match
eachMatch(function() turns, loops = {}, 0 end)

local BEGIN_TURNS = act(function()
  loops = loops + 1
  turns[loops] = texts[COUNTS.top] or 0
  return true
end)

local BEFORE_TURN = act(function() return turns[loops] > 0 end)

local AFTER_TURN = act(function()
  turns[loops] = turns[loops] - 1
  return true
end)

local END_TURNS = act(function()
  loops = loops - 1
  return turns[loops + 1] == 0
end)

---<repeat p>, where p consumes something or fails.
---@type fun(p: Pattern): Pattern
local function counted(p)
  return BEGIN_TURNS * (BEFORE_TURN * p * AFTER_TURN)^0 * END_TURNS
end
-- {{end}}
-- {{if needs "enough"}}

---Lets the innermost `counted` succeed without its remaining turns.
local function enough()
  turns[loops] = 0
end
-- {{end}}
