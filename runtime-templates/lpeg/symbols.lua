-- The symbols are one stack, kept in parallel lists. A pattern that fails leaves
-- it as it found it, so only a sequence that has pushed needs to undo anything.

---@class SymbolTable
---@field id integer
---@field top integer the place of its latest symbol, or 0
---@field latest table<string|false, integer>? the latest place of each text, if it is searched

local height = 0
local owners ---@type SymbolTable[]
local texts ---@type (string|number|false)[] false hides the earlier symbols of its table
local earlier ---@type integer[] the owner's `top` before the push
-- {{if needs "search"}}
local shadowed ---@type integer[] what the owner's `latest` held before the push
-- {{end}}
-- {{if needs "state"}}
local cells ---@type table<integer, Cell|false> see `state`
-- {{end}}
local saved, savedCount ---@type integer[], integer heights and positions to come back to

---@type fun(owner: SymbolTable, text: string|number|false)
local function push(owner, text)
  local place = height + 1
  owners[place], texts[place], earlier[place] = owner, text, owner.top
  height, owner.top = place, place
-- {{if needs "search"}}
  local latest = owner.latest
  if latest then shadowed[place], latest[text] = latest[text] or 0, place end
-- {{end}}
-- {{if needs "state"}}
  cells[place] = false
-- {{end}}
end

---@param to integer a height
local function rewind(to)
  for place = height, to + 1, -1 do
    local owner = owners[place]
    owner.top = earlier[place]
-- {{if needs "search"}}
    if owner.latest then
      local before = shadowed[place]
      owner.latest[texts[place]] = before > 0 and before or nil
    end
-- {{end}}
  end
  height = to
end

onReset(function()
  rewind(0)
  owners, texts, earlier, saved, savedCount = {}, { [0] = false }, {}, {}, 0
-- {{if needs "search"}}
  shadowed = {}
-- {{end}}
end)

---@type table<string, SymbolTable>
local tables, tableCount = {}, 0

---@type fun(name: string): SymbolTable
local function tableNamed(name)
  if not tables[name] then
    tableCount = tableCount + 1
    tables[name] = { id = tableCount, top = 0 }
  end
  return tables[name]
end
-- {{if needs "search"}}

---Returns a table with the index that `isa` and `holds` need. A rule that is set
---apart is compiled in the middle of a match, so there may be symbols to index.
---@type fun(name: string): SymbolTable
local function searched(name)
  local owner = tableNamed(name)
  if not owner.latest then
    local latest = {}
    for place = 1, height do
      local text = texts[place]
      if owners[place] == owner then shadowed[place], latest[text] = latest[text] or 0, place end
    end
    owner.latest = latest
  end
  return owner
end

---@type fun(owner: SymbolTable, text: string): boolean
local function visible(owner, text)
  local latest = owner.latest
  return (latest[text] or 0) > (latest[false] or 0)
end
-- {{end}}
-- {{if needs "atomic" "marked"}}

local FORGET = predicate(function()
  savedCount = savedCount - 1
  return true
end)
-- {{end}}
-- {{if needs "atomic" "block"}}

local SAVE = predicate(function()
  savedCount = savedCount + 1
  saved[savedCount] = height
  return true
end)
-- {{end}}
-- {{if needs "atomic" "block" "scope"}}

local RESTORE = predicate(function()
  rewind(saved[savedCount])
  savedCount = savedCount - 1
  return true
end)
-- {{end}}
-- {{if needs "atomic"}}

---Drops what p has pushed, if p then fails.
---@type fun(p: Pattern): Pattern
function nez.atomic(p)
  return SAVE * (p * FORGET + RESTORE * FAIL)
end
-- {{end}}
-- {{if needs "block"}}

---<block p>
---@type fun(p: Pattern): Pattern
function nez.block(p)
  return SAVE * (p + RESTORE * FAIL) * RESTORE
end
-- {{end}}
-- {{if needs "scope"}}

---<local name p>
---@type fun(name: string, p: Pattern): Pattern
function nez.scope(name, p)
  local owner = tableNamed(name)
  local hide = predicate(function()
    savedCount = savedCount + 1
    saved[savedCount] = height
    push(owner, false)
    return true
  end)
  return hide * (p + RESTORE * FAIL) * RESTORE
end
-- {{end}}
-- {{if needs "marked"}}

local MARK = predicate(function(_, position)
  savedCount = savedCount + 1
  saved[savedCount] = position
  return true
end)
-- {{end}}
-- {{if needs "symbol" "is" "isa" "decimal" "binary"}}

---@alias TextOptions { twice: boolean? } `twice` says that p is small and uses no symbols

---Matches p, and passes its text to a callback.
---@param p Pattern
---@param options TextOptions?
---@param callback fun(subject: string, position: integer, text: string): boolean
---@return Pattern
local function withText(p, options, callback)
-- {{if needs "marked"}}
  if yields(p) > NOTHING then -- Cmt would discard its edits
    if options and options.twice then return #Cmt(p / 0, callback) * p end
    return MARK * (p + FORGET * FAIL) * predicate(function(subject, position)
      savedCount = savedCount - 1
      return callback(subject, position, subject:sub(saved[savedCount + 1], position - 1))
    end)
  end
  return Cmt(p, callback)
-- {{else}}
  return Cmt(lpeg.C(p), callback) -- or a capture that was added to p would pass for its text
-- {{end}}
end
-- {{end}}
-- {{if needs "symbol"}}

---<symbol name>, where p is the rule of that name.
---@type fun(name: string, p: Pattern, options: TextOptions?): Pattern
function nez.symbol(name, p, options)
  local owner = tableNamed(name)
  return withText(p, options, function(_, _, text)
    push(owner, text)
    return true
  end)
end
-- {{end}}
-- {{if needs "is" "match"}}

---Makes p a token that expects the latest symbol of a table.
---@type fun(owner: SymbolTable, p: Pattern): Pattern
local function expectingLatest(owner, p)
  return token(function()
    local text = texts[owner.top]
    return text and quote(text:sub(1, 32)) .. (#text > 32 and "..." or "") or ""
  end, p)
end
-- {{end}}
-- {{if needs "is"}}

---<is name>
---@type fun(name: string, p: Pattern, options: TextOptions?): Pattern
function nez.is(name, p, options)
  local owner = tableNamed(name)
  return expectingLatest(owner, withText(p, options, function(_, _, text) return texts[owner.top] == text end))
end
-- {{end}}
-- {{if needs "isa"}}

---<isa name>
---@type fun(name: string, p: Pattern, options: TextOptions?): Pattern
function nez.isa(name, p, options)
  local owner = searched(name)
  return withText(p, options, function(_, _, text) return visible(owner, text) end)
end
-- {{end}}
-- {{if needs "match"}}

---<match name>
---@type fun(name: string): Pattern
function nez.match(name)
  local owner = tableNamed(name)
  return expectingLatest(owner, predicate(function(subject, position)
    local text = texts[owner.top] or ""
    return subject:sub(position, position + #text - 1) == text and position + #text
  end))
end
-- {{end}}
-- {{if needs "exists"}}

---<exists name>
---@type fun(name: string): Pattern
function nez.exists(name)
  local owner = tableNamed(name)
  return token("", predicate(function() return texts[owner.top] ~= false end))
end
-- {{end}}
-- {{if needs "holds"}}

---<exists name 'text'>
---@type fun(name: string, text: string): Pattern
function nez.holds(name, text)
  local owner = searched(name)
  return token("", predicate(function() return visible(owner, text) end))
end
-- {{end}}
-- {{if needs "state"}}

---@alias Cell { id: integer, below: Cell?, owner: SymbolTable?, text: string|number|false|nil }

local interned, cellCount ---@type table<string, Cell>, integer
onReset(function() cells, interned, cellCount = { [0] = { id = 0 } }, {}, 0 end)

---Returns the stack as an immutable linked list. Cells are interned, and none is
---dropped during a match, so equal stacks always give the same cell.
---@return Cell
local function state()
  local known = height
  while not cells[known] do known = known - 1 end
  for place = known + 1, height do
    local below, owner, text = cells[place - 1], owners[place], texts[place]
    local key = below.id .. " " .. owner.id .. (text and " " .. text or "")
    if not interned[key] then
      cellCount = cellCount + 1
      interned[key] = { id = cellCount, below = below, owner = owner, text = text }
    end
    cells[place] = interned[key]
  end
  return cells[height]
end

---Pushes the last `count` symbols of a list again.
---@type fun(cell: Cell, count: integer)
local function pushAgain(cell, count)
  local last = {}
  for i = 1, count do last[i], cell = cell, cell.below end
  for i = count, 1, -1 do push(last[i].owner, last[i].text) end
end
-- {{end}}
