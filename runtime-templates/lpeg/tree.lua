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

-- {{if needs "leaf"}}
local LEAF = 1
-- {{end}}
-- {{if needs "node" "fold"}}
local OPEN, CLOSE = 2, 3
-- {{end}}
-- {{if needs "link"}}
local LINK = 4
-- {{end}}
-- {{if needs "resolve"}}
local ENTER, LEAVE = 5, 6
-- {{end}}
-- {{if needs "tag"}}
local TAG = 7
-- {{end}}
-- {{if needs "replace"}}
local REPLACE = 8
-- {{end}}
-- {{if needs "defer"}}
local BUILT = 9
-- {{end}}
-- {{if needs "resolved" "grow"}}
local BEGIN, END = 10, 11
-- {{end}}
-- {{if needs "leaf"}}

---{ #name p }, where p has no part in the tree.
---@type fun(name: string, p: Pattern): Pattern
local function leaf(name, p)
  return Cc({ kind = LEAF, tag = name }) * Cp() * p * Cp()
end
-- {{end}}
-- {{if needs "node"}}

---{ #name p }
---@type fun(name: string, p: Pattern): Pattern
local function node(name, p)
  return Cc({ kind = OPEN, tag = name }) * Cp() * p * Cc({ kind = CLOSE }) * Cp()
end
-- {{end}}
-- {{if needs "fold"}}

---{$label #name p }
---@type fun(label: string?, name: string, p: Pattern): Pattern
local function fold(label, name, p)
  return Cc({ kind = OPEN, tag = name, folds = true, label = label }) * Cp() * p * Cc({ kind = CLOSE }) * Cp()
end
-- {{end}}
-- {{if needs "link"}}

---$label(p), where p makes one node and nothing else.
---@type fun(label: string?, p: Pattern): Pattern
local function link(label, p)
  return Cc({ kind = LINK, label = label }) * p
end
-- {{end}}
-- {{if needs "resolve"}}

---$label(p), for any p.
---@type fun(label: string?, p: Pattern): Pattern
local function resolve(label, p)
  return Cc({ kind = ENTER }) * Cp() * p * Cc({ kind = LEAVE, label = label }) * Cp()
end
-- {{end}}
-- {{if needs "resolved"}}

---Makes one node of the edits of p, as a link would.
---@type fun(p: Pattern): Pattern
local function resolved(p)
  return Cc({ kind = BEGIN }) * Cp() * p * Cc({ kind = END }) * Cp()
end
-- {{end}}
-- {{if needs "grow"}}

---Left recursion: p makes a node and then folds, which all span from where p starts.
---@type fun(p: Pattern): Pattern
local function grow(p)
  return Cc({ kind = BEGIN, grows = true }) * Cp() * p * Cc({ kind = END, grows = true })
end
-- {{end}}
-- {{if needs "tag"}}

---#name
---@type fun(name: string): Pattern
local function tag(name)
  return Cc({ kind = TAG, tag = name })
end
-- {{end}}
-- {{if needs "replace"}}

---`text`
---@type fun(text: string): Pattern
local function replace(text)
  return Cc({ kind = REPLACE, text = text })
end
-- {{end}}
