-- A rule that is set apart has a grammar of its own, which a callback matches.
-- Such matches nest on the C stack. Past MAX_NESTING all of them are abandoned
-- and started again one by one, innermost first, each finding in its memo the
-- results of the inner ones.

local MAX_NESTING, MAX_PENDING = 64, 1000000
local TOO_DEEP = {}

---@alias Pending { run: (fun(subject: string, start: integer): ...), start: integer, height: integer?, context: Context? }

local pending = {} ---@type Pending[] the matches that have begun, outermost first
local outermost = 1 -- the first of them that is on the C stack

---The rules pass a pattern, which `compiler` turns into a function that compiles it.
---@type fun(compile: (fun(): Pattern), declared: Traits?): Pattern
function nez.apart(compile, declared)
  local traits = traitsOf(compile, declared)
  local memo, consumed, whole = newMemo(traits), traits.empty and 0 or 1, nil
  local function run(subject, start)
    if not memo.enter(subject, start) then return false end
    whole = whole or lpeg.Ct(VARIABLE * compile()) * Cp()
    local log, stop = whole:match(subject, start)
    if stop then return memo.store(subject, stop, start, log) and stop end
    memo.fail(start)
    return false
  end
  local function call(subject, position)
    local stop = memo.recall(subject, position)
    if stop then return stop end
    local place = #pending + 1
    if place > MAX_PENDING then error("stack overflow", 0) end
    pending[place] = { run = run, start = position - consumed, context = context }
-- {{if needs "symbols"}}
    pending[place].height = height
-- {{end}}
    if place - outermost > MAX_NESTING then error(TOO_DEEP) end
    stop = run(subject, position - consumed)
    pending[place] = nil
    return stop
  end
  local p = Cmt(traits.empty and EMPTY or ANY, call)
  if explaining and not traits.empty then -- at the end of the input, it must still say what it expects
    p = p + -ANY * predicate(function(subject, position) return call(subject, position + 1) end) * FAIL
  end
  return memo.wrap(p)
end

---Does what `pcall(lpeg.match, p, subject, start)` would with an unlimited C stack.
---@type fun(p: Pattern, subject: string, start: integer): boolean, any, any
local function matchNested(p, subject, start)
  pending = { { run = function() return p:match(subject, start) end, start = start, height = 0, context = context } }
  while true do
    outermost = #pending
    local current = pending[outermost]
    context = current.context
-- {{if needs "symbols"}}
    rewind(current.height)
-- {{end}}
    local ok, first, second = pcall(current.run, subject, current.start)
    if first == TOO_DEEP then
      unfinished = unfinished - 1 -- what was abandoned has not failed
    elseif ok and outermost > 1 then
      pending[outermost] = nil
    else
      pending = {}
      return ok, first, second
    end
  end
end
