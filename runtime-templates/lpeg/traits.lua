---@class Traits what a pattern may do
---@field empty boolean? succeed without consuming
---@field reads boolean? depend on earlier symbols
---@field writes boolean? leave new symbols
---@field grows boolean? yield folds for a `grow` outside it, which decides their spans
---@field edits "nodes"|"any"|nil add to the tree: only whole nodes, or anything

---Completes the traits that the rules declare for p.
---@type fun(p: Pattern|function, declared: Traits?): Traits
local function traitsOf(p, declared)
  declared = declared or {}
  local traits = { reads = declared.reads, writes = declared.writes }
  traits.empty = declared.empty or sourceOf[p] and headOf(sourceOf[p]).nullable
-- {{if needs "tree"}}
  local most = yields(p)
  if most > NOTHING then traits.edits = (most == ANYTHING or declared.grows) and "any" or "nodes" end
-- {{end}}
  return traits
end
