local sub = string.sub

-- The state of the current node.
local BUILDING = 1 -- it belongs to the enclosing constructor
local IMPLICIT = 2 -- it collects edits, in case no constructor follows
local FINISHED = 3
local SHARED = 4 -- finished, but a memo holds it too
local MISSING = 5 -- there is none yet

---Returns a node that may be changed, and its state.
---@type fun(current: Node?, mode: integer): Node, integer
local function writable(current, mode)
  if mode == MISSING then return { tag = "" }, IMPLICIT end
  if mode ~= SHARED then return current, mode end
  local copy = { tag = current.tag, start = current.start, stop = current.stop, text = current.text }
  for i = 1, #current do copy[i] = current[i] end
  return copy, FINISHED
end

---Leaves a node with either children or a text.
---@type fun(subject: string, n: Node): Node
local function normalize(subject, n)
  if not n[1] then
    n.text = n.text or sub(subject, n.start, n.stop)
  elseif n.text then
    n.text = nil
  end
  return n
end

---Returns the node that results from the edits between two positions.
---@type fun(subject: string, current: Node?, mode: integer, from: integer, to: integer): Node
local function result(subject, current, mode, from, to)
  current, mode = writable(current, mode)
  if mode == IMPLICIT then current.start, current.stop = from, to - 1 end
  return normalize(subject, current)
end

---Makes the tree of a match between two positions.
---@type fun(subject: string, log: Log, from: integer, to: integer): Node
local function build(subject, log, from, to)
  local current, mode = nil, MISSING
  local outer, depth = {}, 0 -- `current` and `mode` around each open bracket
  local origins = {} -- where each open `grow` starts, by depth
  local pendingLink = nil -- the LINK that waits for the next node
-- {{if needs "defer"}}
  local suspended, logs = {}, 0 -- `log` and `i` around each inner log
-- {{end}}
  local i = 1
  while true do
    local step = log[i]
    if step then
      local kind = step.kind
      if not kind then -- luacheck: ignore 542 (only some grammars have inner logs)
-- {{if needs "defer"}}
        suspended[logs + 1], suspended[logs + 2], logs = log, i + 1, logs + 2
        log, i = step, 1
-- {{end}}
      elseif kind == LINK then
        if mode > FINISHED then current, mode = writable(current, mode) end
        pendingLink, i = step, i + 1
      elseif kind == LEAF then
        local start, stop = log[i + 1], log[i + 2] - 1
        local label = pendingLink and pendingLink.label
        local new
        if label then
          new = { tag = step.tag, start = start, stop = stop, text = sub(subject, start, stop), label = label }
        else
          new = { tag = step.tag, start = start, stop = stop, text = sub(subject, start, stop) }
        end
        if pendingLink then
          current[#current + 1], pendingLink = new, nil
        elseif mode ~= BUILDING then
          current, mode = new, FINISHED
        end
        i = i + 3
      elseif kind == OPEN then
        local new = { nil, nil, tag = step.tag, start = log[i + 1], stop = 0, label = pendingLink and pendingLink.label }
        if pendingLink then
          current[#current + 1], pendingLink = new, nil
        elseif mode ~= BUILDING then
          if step.folds and (mode == FINISHED or mode == SHARED) then
            local first = normalize(subject, (writable(current, mode)))
            first.label, new[1], new.start = step.label, first, origins[depth] or first.start
          end
          current, mode = new, FINISHED
        end
        outer[depth + 1], outer[depth + 2], depth = current, mode, depth + 2
        current, mode, i = new, BUILDING, i + 2
      elseif kind == CLOSE then
        current.stop = log[i + 1] - 1
        if current.text or not current[1] then normalize(subject, current) end
        current, mode, depth, i = outer[depth - 1], outer[depth], depth - 2, i + 2
      elseif kind == TAG then
        if mode > FINISHED then current, mode = writable(current, mode) end
        current.tag, i = step.tag, i + 1
      elseif kind == BEGIN then
        outer[depth + 1], outer[depth + 2], outer[depth + 3] = current, mode, pendingLink
        outer[depth + 4], depth = log[i + 1], depth + 4
        if step.grows then origins[depth] = log[i + 1] end
        current, mode, pendingLink, i = nil, MISSING, nil, i + 2
      elseif kind == END then
        local new = step.grows and mode == FINISHED and current -- nothing has edited it
          or result(subject, current, mode, outer[depth], log[i + 1])
        origins[depth] = false
        local waiting = outer[depth - 1]
        current, mode, depth = outer[depth - 3], outer[depth - 2], depth - 4
        if waiting then
          current[#current + 1], new.label = new, waiting.label
        elseif mode ~= BUILDING then
          current, mode = new, FINISHED
        end
        i = i + (step.grows and 1 or 2) -- `grow` has a node for sure, and so logs no end
      elseif kind == ENTER then
        if mode > FINISHED then current, mode = writable(current, mode) end
        outer[depth + 1], outer[depth + 2], outer[depth + 3], depth = current, mode, log[i + 1], depth + 3
        current, mode, i = nil, MISSING, i + 2
      elseif kind == LEAVE then
        local child = result(subject, current, mode, outer[depth], log[i + 1])
        current, mode, depth, i = outer[depth - 2], outer[depth - 1], depth - 3, i + 2
        current[#current + 1], child.label = child, step.label
-- {{if needs "defer"}}
      elseif kind == BUILT then
        if pendingLink then
          local child = writable(step.node, SHARED)
          current[#current + 1], child.label, pendingLink = child, pendingLink.label, nil
        elseif mode ~= BUILDING then
          current, mode = step.node, SHARED
        end
        i = i + 1
-- {{end}}
      elseif kind == REPLACE then
        if mode > FINISHED then current, mode = writable(current, mode) end
        current.text, i = step.text, i + 1
      end
-- {{if needs "defer"}}
    elseif logs > 0 then
      log, i, logs = suspended[logs - 1], suspended[logs], logs - 2
    elseif mode == SHARED then
      return current
-- {{end}}
    else
      return result(subject, current, mode, from, to)
    end
  end
end

if jit then
  for _, f in ipairs({ writable, normalize, result, build }) do jit.on(f) end
end
