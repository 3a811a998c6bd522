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
---@type fun(p: Pattern, options: TextOptions?): Pattern
function nez.decimal(p, options)
  return withText(p, options, function(_, _, text)
    local digits = text:match("^0*(.*)$")
    return pushCount(text:find("^[0-9]+$") and #digits <= 10 and tonumber("0" .. digits))
  end)
end
-- {{end}}
-- {{if needs "binary"}}

---<scan mask p>, bit by bit, as Lua 5.1 has no 64-bit integers.
---@type fun(mask: string, p: Pattern, options: TextOptions?): Pattern
function nez.binary(mask, p, options)
  local lowest = #mask:match("0*$")
  return withText(p, options, function(_, _, text)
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
function nez.counted(p)
  return BEGIN_LOOP * (BEFORE_ITERATION * p * AFTER_ITERATION)^0 * END_LOOP
end
-- {{end}}
-- {{if needs "advance"}}

---Matches p only where it consumes something. LPeg can see that, and so allows a loop around it.
---With `endsCount`, an empty match lets the innermost `counted` succeed without its remaining turns.
---@type fun(p: Pattern, options: { grows: boolean?, endsCount: boolean? }?): Pattern
function nez.advance(p, options)
  local target
  local function moved(_, stop, start)
    target = stop
-- {{if needs "counted"}}
    if stop == start and options and options.endsCount then remaining[loops] = 0 end
-- {{end}}
    return stop > start
  end
  local jump = Cmt(ANY, function() return target end)
-- {{if needs "defer"}}
  local traits = traitsOf(p, options)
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
