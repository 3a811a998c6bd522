-- LPeg nests captures only 200 deep. So the patterns below capture a flat log
-- of steps, some followed by positions, and `build` makes the tree from that.

---@class Node
---@field [integer] Node the children
---@field tag string
---@field label string? under which its parent holds it
---@field start integer
---@field stop integer `subject:sub(start, stop)` is what the node spans
---@field text string? of a node without children

---@alias Step { kind: integer, tag: string?, label: string?, text: string?, node: Node? }
---@alias Log (Step|Log|integer)[]

local LEAF, OPEN, CLOSE, LINK, ENTER, LEAVE, TAG, REPLACE, BEGIN, END = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
-- {{if needs "defer"}}
local BUILT = 11
-- {{end}}

local OWN_CAPTURE = "the rules have a capture of their own, which needs a translation with --no-tree"

---How many positions follow each kind of step.
local POSITIONS = {
  [LEAF] = 2, [OPEN] = 1, [CLOSE] = 1, [LINK] = 0, [ENTER] = 1, [LEAVE] = 1, [TAG] = 0, [REPLACE] = 0,
  [BEGIN] = 1, [END] = 1,
}

---Raises an error if anything but the helpers below has added to a log.
---@param outermost Log
local function checkLog(outermost)
  local waiting = { outermost }
  while #waiting > 0 do
    local log, size, i = table.remove(waiting), 0, 1
    for _ in pairs(log) do size = size + 1 end -- `#` would miss a nil or a named group
    while i <= size do
      local step = log[i]
      if type(step) ~= "table" then error(OWN_CAPTURE, 0) end
      local positions = step.kind == END and step.grows and 0 or POSITIONS[step.kind]
-- {{if needs "defer"}}
      if not step.kind then waiting[#waiting + 1], positions = step, 0 end -- an inner log
-- {{end}}
      i = i + 1 + (positions or error(OWN_CAPTURE, 0))
    end
  end
end

---{ #name p }
---@type fun(name: string, p: Pattern): Pattern
function nez.node(name, p)
  if yields(p) == NOTHING then return Cc({ kind = LEAF, tag = name }) * Cp() * p * Cp() end
  return Cc({ kind = OPEN, tag = name }) * Cp() * p * Cc({ kind = CLOSE }) * Cp()
end

---{$label #name p }
---@type fun(label: string?, name: string, p: Pattern): Pattern
function nez.fold(label, name, p)
  return Cc({ kind = OPEN, tag = name, folds = true, label = label }) * Cp() * p * Cc({ kind = CLOSE }) * Cp()
end

---$label(p)
---@type fun(label: string?, p: Pattern): Pattern
function nez.link(label, p)
  if isOneNode(p) then return Cc({ kind = LINK, label = label }) * p end
  return Cc({ kind = ENTER }) * Cp() * p * Cc({ kind = LEAVE, label = label }) * Cp()
end

---Makes one node of the edits of p, as a link would.
---@type fun(p: Pattern): Pattern
function nez.resolved(p)
  if isOneNode(p) then return p end
  return Cc({ kind = BEGIN }) * Cp() * p * Cc({ kind = END }) * Cp()
end

---Left recursion: the node of `base`, then the folds of `steps`, which all span from
---where the base starts. Without `steps`, the first pattern is both.
---@type fun(base: Pattern, steps: Pattern?): Pattern
function nez.grow(base, steps)
  local p = steps and nez.resolved(base) * steps or base
  return Cc({ kind = BEGIN, grows = true }) * Cp() * p * Cc({ kind = END, grows = true })
end

---#name
---@type fun(name: string): Pattern
function nez.tag(name)
  return Cc({ kind = TAG, tag = name })
end

---`text`
---@type fun(text: string): Pattern
function nez.replace(text)
  return Cc({ kind = REPLACE, text = text })
end
