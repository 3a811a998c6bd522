---Matches p, which captures a log and its end. It returns the position after the
---match, or else nil and the limit that stopped it, if any.
---@param p Pattern
---@param subject string
---@param start integer
---@param maxStack integer|false
---@return integer? stop
---@return string? limit
---@return table? log
local function run(p, subject, start, maxStack)
  if maxStack then lpeg.setmaxstack(maxStack) end
-- {{if needs "apart"}}
  local ok, log, stop = matchNested(p, subject, start)
-- {{else}}
  local ok, log, stop = pcall(p.match, p, subject, start)
-- {{end}}
-- {{if needs "callbacks"}}
  for _, reset in ipairs(resets) do reset() end
-- {{end}}
  if ok then return stop, nil, log end
  local problem = tostring(log)
  if problem:find("stack overflow") then return nil, "the input is nested too deeply" end
  if problem:find("too many captures") or problem:find("table overflow") or problem:find("not enough memory") then
    return nil, "the input is too large"
  end
  error(log, 0)
end

---@class Settings
---@field starts (string|{ [1]: string, [2]: string })[] rules, or their public names and theirs
---@field inline string[]?
---@field layout string[]?
---@field spellings table<string, string>?

---Makes the module for some rules.
---@type fun(define: (fun(nez: table): table<string, Pattern>), config: Settings): table
local function newParser(define, config)
  local M = { starts = {} }

  ---How many calls and choices may be open at once. LPeg has one such limit for the whole
  ---Lua state, and no way to read it. Each parse sets it to this, unless this is false.
  ---@type integer|false
  M.maxStack = 4000000

  local ruleNames, inline, ownLayout = {}, {}, {}
  for i, start in ipairs(config.starts) do
    if type(start) == "string" then start = { start, start } end
    M.starts[i], ruleNames[start[1]] = start[1], start[2]
  end
  for _, name in ipairs(config.inline or {}) do inline[name] = true end
  for _, item in ipairs(config.layout or {}) do ownLayout[item] = true end

-- {{if needs "large"}}
  local recorded, rules = true, recordRules(define) -- LPeg cannot take these rules as they stand
-- {{else}}
  -- Rules that cannot be recorded go to LPeg as they stand.
  local recorded, rules = pcall(recordRules, define)
-- {{end}}
-- {{if needs "tree"}}
  if recorded then solveYields(rules) end
-- {{end}}

  ---@type fun(start: string?): string
  local function ruleName(start)
    return ruleNames[start or M.starts[1]] or error("no start rule " .. tostring(start), 3)
  end

  ---@type fun(name: string): Expression
  local function callOf(name)
    return { op = "V", rule = rules[name] or error("no rule " .. name, 0) }
  end

  local compilers = { [false] = compiler(inline), [true] = compiler(inline) } -- by `explaining`

  ---@type fun(name: string): Pattern
  local function compile(name)
    if recorded then return compilers[explaining](callOf(name)) end
    local patterns = define(nez)
    patterns[1] = name
    return lpeg.P(patterns)
  end

  local matchers = { [false] = {}, [true] = {} } -- by `explaining`, and by rule

  ---@type fun(name: string, subject: string, start: integer): stop: integer?, limit: string?, log: table?
  local function match(name, subject, start)
    local made = matchers[explaining]
    made[name] = made[name] or lpeg.Ct(VARIABLE * compile(name)) * lpeg.Cp()
    return run(made[name], subject, start, M.maxStack)
  end

-- {{if needs "tree"}}
  ---@type fun(subject: string, log: Log, from: integer, to: integer): Node
  local function treeOf(subject, log, from, to)
    if not recorded then checkLog(log) end -- `compiler` has had no chance to refuse a capture
    return build(subject, log, from, to)
  end

-- {{end}}
  ---Parses all of `subject` or, with `prefix`, as much as the start rule matches.
  ---@param subject string
  ---@param options { start: string?, prefix: boolean? }?
-- {{if needs "tree"}}
  ---@return Node? tree
-- {{else}}
  ---@return true? matched
-- {{end}}
  ---@return integer|string length of the match, or else the error with its position
  ---@return Failure? failure
  function M.parse(subject, options)
    if type(subject) ~= "string" then error("parse needs a string, not " .. type(subject), 2) end
    options, explaining = options or {}, false
    local name = ruleName(options.start)
-- {{if needs "tree"}}
    local stop, limit, log = match(name, subject, 1)
    if stop and (options.prefix or stop > #subject) then return treeOf(subject, log, 1, stop), stop - 1 end
-- {{else}}
    local stop, limit = match(name, subject, 1)
    if stop and (options.prefix or stop > #subject) then return true, stop - 1 end
-- {{end}}
    layout, spellings = ownLayout, config.spellings or {} -- other rules may share this runtime
    explaining, farthest, tried, listedAt, context = true, 1, {}, {}, {}
    local _, secondLimit = match(name, subject, 1)
    explaining, limit = false, limit or secondLimit
    if stop and not limit then note(stop, "end of input") end
    local f = limit and failure(subject, "limit", limit) or rejection(subject)
    return nil, f.line .. ":" .. f.column .. ": " .. f.message, f
  end

-- {{if needs "tree"}}
  ---Returns a start rule as a pattern that captures its tree, for use in other patterns.
-- {{else}}
  ---Returns a start rule as a pattern, for use in other patterns.
-- {{end}}
  ---@param start string? the default start rule if nil
  ---@return Pattern
  function M.pattern(start)
    local name = ruleName(start)
    explaining = false
-- {{if needs "tree" "callbacks"}}
    -- Each use is a match of its own, so it starts without symbols or memos, and leaves none.
    local head = recorded and headOf(callOf(name)) or newHead(ANY, true)
    local consumed = head.nullable and 0 or 1 -- so that LPeg allows a loop around it
-- {{if needs "tree"}}
    local trees, latest -- by position in the latest subject. LPeg holds few values from callbacks.
-- {{end}}
    local p = guarded(head, lpeg.Cmt(consumed, function(subject, position)
      local from = position - consumed
-- {{if needs "tree"}}
      local stop, limit, log = match(name, subject, from)
      if subject ~= latest then trees, latest = {}, subject end
      if stop then trees[from] = treeOf(subject, log, from, stop) end
-- {{else}}
      local stop, limit = match(name, subject, from)
-- {{end}}
      if limit then error(limit, 0) end
      return stop
    end))
-- {{if needs "tree"}}
    return Cp() * lpeg.C(p) / function(from, text)
      if trees[from] and sub(latest, from, from + #text - 1) == text then return trees[from] end
      error("the pattern has matched another subject meanwhile, which needs a pattern() of its own", 0)
    end
-- {{else}}
    return p
-- {{end}}
-- {{else}}
    return compile(name)
-- {{end}}
  end

  return M
end
