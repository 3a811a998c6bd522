local sub = string.sub

-- What the node in hand is.
local BUILDING = 1 -- that of the enclosing constructor
local LOOSE = 2 -- it gathers edits, in case no node comes
local FINISHED = 3
local SHARED = 4 -- finished, but others hold it too
local MISSING = 5

---Returns a node that may be changed, and what that node is.
---@type fun(held: Node?, mode: integer): Node, integer
local function writable(held, mode)
  if mode == MISSING then return { tag = "" }, LOOSE end
  if mode ~= SHARED then return held, mode end
  local copy = { tag = held.tag, start = held.start, stop = held.stop, text = held.text }
  for i = 1, #held do copy[i] = held[i] end
  return copy, FINISHED
end

---Leaves a node with either children or a text.
---@type fun(subject: string, n: Node): Node
local function settle(subject, n)
  if not n[1] then
    n.text = n.text or sub(subject, n.start, n.stop)
  elseif n.text then
    n.text = nil
  end
  return n
end

---Returns what the edits between two positions come to.
---@type fun(subject: string, held: Node?, mode: integer, from: integer, to: integer): Node
local function result(subject, held, mode, from, to)
  held, mode = writable(held, mode)
  if mode == LOOSE then held.start, held.stop = from, to - 1 end
  return settle(subject, held)
end

---Makes the tree of a match between two positions.
---@type fun(subject: string, log: Log, from: integer, to: integer): Node
local function build(subject, log, from, to)
  local held, mode = nil, MISSING
-- {{if needs "node" "fold" "resolve"}}
  local outer, depth = {}, 0 -- `held` and `mode` around each open bracket
-- {{end}}
  local linking = nil -- the LINK that waits for the next node
-- {{if needs "defer"}}
  local paused, logs = {}, 0 -- `log` and `i` around each inner log
-- {{end}}
  local i = 1
  while true do
    local step = log[i]
    if step then
      local kind = step.kind
      if not kind then
-- {{if needs "defer"}}
        paused[logs + 1], paused[logs + 2], logs = log, i + 1, logs + 2
        log, i = step, 1
-- {{end}}
-- {{if needs "link"}}
      elseif kind == LINK then
        if mode > FINISHED then held, mode = writable(held, mode) end
        linking, i = step, i + 1
-- {{end}}
-- {{if needs "leaf"}}
      elseif kind == LEAF then
        local start, stop = log[i + 1], log[i + 2] - 1
        local label, new = linking and linking.label, nil
        if label then
          new = { tag = step.tag, start = start, stop = stop, text = sub(subject, start, stop), label = label }
        else
          new = { tag = step.tag, start = start, stop = stop, text = sub(subject, start, stop) }
        end
        if linking then
          held[#held + 1], linking = new, nil
        elseif mode ~= BUILDING then
          held, mode = new, FINISHED
        end
        i = i + 3
-- {{end}}
-- {{if needs "node" "fold"}}
      elseif kind == OPEN then
        local new = { nil, nil, tag = step.tag, start = log[i + 1], stop = 0, label = linking and linking.label }
        if linking then
          held[#held + 1], linking = new, nil
        elseif mode ~= BUILDING then
-- {{if needs "fold"}}
          if step.folds and (mode == FINISHED or mode == SHARED) then
            local first = settle(subject, (writable(held, mode)))
            first.label, new[1], new.start = step.label, first, first.start
          end
-- {{end}}
          held, mode = new, FINISHED
        end
        outer[depth + 1], outer[depth + 2], depth = held, mode, depth + 2
        held, mode, i = new, BUILDING, i + 2
      elseif kind == CLOSE then
        held.stop = log[i + 1] - 1
        if held.text or not held[1] then settle(subject, held) end
        held, mode, depth, i = outer[depth - 1], outer[depth], depth - 2, i + 2
-- {{end}}
-- {{if needs "tag"}}
      elseif kind == TAG then
        if mode > FINISHED then held, mode = writable(held, mode) end
        held.tag, i = step.tag, i + 1
-- {{end}}
-- {{if needs "resolve"}}
      elseif kind == ENTER then
        if mode > FINISHED then held, mode = writable(held, mode) end
        outer[depth + 1], outer[depth + 2], outer[depth + 3], depth = held, mode, log[i + 1], depth + 3
        held, mode, i = nil, MISSING, i + 2
      elseif kind == LEAVE then
        local child = result(subject, held, mode, outer[depth], log[i + 1])
        held, mode, depth, i = outer[depth - 2], outer[depth - 1], depth - 3, i + 2
        held[#held + 1], child.label = child, step.label
-- {{end}}
-- {{if needs "defer"}}
      elseif kind == BUILT then
        if linking then
          local child = writable(step.node, SHARED)
          held[#held + 1], child.label, linking = child, linking.label, nil
        elseif mode ~= BUILDING then
          held, mode = step.node, SHARED
        end
        i = i + 1
-- {{end}}
-- {{if needs "replace"}}
      elseif kind == REPLACE then
        if mode > FINISHED then held, mode = writable(held, mode) end
        held.text, i = step.text, i + 1
-- {{end}}
      end
-- {{if needs "defer"}}
    elseif logs > 0 then
      log, i, logs = paused[logs - 1], paused[logs], logs - 2
    elseif mode == SHARED then
      return held
-- {{end}}
    else
      return result(subject, held, mode, from, to)
    end
  end
end
-- {{if needs "callbacks" "linked"}}

if jit then
  for _, f in ipairs({ writable, settle, result, build }) do jit.on(f) end
end
-- {{end}}
