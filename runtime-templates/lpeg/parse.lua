---How many calls and choices may be open at once. LPeg's own default is 400.
local MAX_STACK = 4000000

---Returns a function that gives the pattern of a start rule.
---@type fun(): fun(name: string): Pattern
local function compiler()
  local patterns, rules = {}, nil
  return function(name)
    if not patterns[name] then
-- {{if needs "linked"}}
      rules = rules or linker(grammar)
      local p = rules(name)
-- {{else}}
      rules = rules or grammar(lpeg.V)
      rules[1] = name
      local p = lpeg.P(rules)
-- {{end}}
-- {{if needs "tree"}}
      p = Ct(VARIABLE * p)
-- {{end}}
      patterns[name] = p * lpeg.Cp()
    end
    return patterns[name]
  end
end

local fastPattern, explainingPattern = compiler(), compiler()

---Returns the position after a match, or else nil and the limit that stopped it, if any.
---@param p Pattern
---@param subject string
---@return integer? stop
---@return string? limit
-- {{if needs "tree"}}
---@return Log? log
-- {{end}}
local function run(p, subject)
  lpeg.setmaxstack(MAX_STACK)
-- {{if needs "apart"}}
  local ok, first, second = matchNested(p, subject)
-- {{else}}
  local ok, first, second = pcall(p.match, p, subject)
-- {{end}}
-- {{if needs "callbacks"}}
  for _, reset in ipairs(resets) do reset() end
-- {{end}}
  if ok then return second or first, nil, first end
  local problem = tostring(first)
  if problem:find("stack overflow") then return nil, "the input is nested too deeply" end
  if problem:find("too many captures") or problem:find("table overflow") or problem:find("not enough memory") then
    return nil, "the input is too large"
  end
  error(first, 0)
end

local RULE_OF = {} ---@type table<string, string>
local M = { starts = {} }
for i, start in ipairs(STARTS) do
  M.starts[i], RULE_OF[start[1]] = start[1], start[2]
end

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
  local name = RULE_OF[options.start or M.starts[1]] or error("no start rule " .. tostring(options.start), 2)
-- {{if needs "tree"}}
  local stop, limit, log = run(fastPattern(name), subject)
-- {{else}}
  local stop, limit = run(fastPattern(name), subject)
-- {{end}}
  if stop and (options.prefix or stop > #subject) then
-- {{if needs "tree"}}
    return build(subject, log, 1, stop), stop - 1
-- {{else}}
    return true, stop - 1
-- {{end}}
  end
  explaining, farthest, tried, listedAt, context = true, 1, {}, {}, {}
  local _, secondLimit = run(explainingPattern(name), subject)
  explaining, limit = false, limit or secondLimit
  if stop and not limit then note(stop, "end of input") end
  local f = limit and failure(subject, "limit", limit) or rejection(subject)
  return nil, f.line .. ":" .. f.column .. ": " .. f.message, f
end

return M
