---How many calls and choices may be open at once. LPeg's own default is 400.
local MAX_STACK = 4000000

---Returns a function that gives the pattern of a start rule, made of the given terminals.
---@type fun(P: function, R: function, S: function): fun(name: string): Pattern
local function compiler(P, R, S)
  local patterns, rules = {}, nil
  return function(name)
    if not patterns[name] then
-- {{if needs "linked"}}
      rules = rules or linker(grammar, P, R, S)
      local p = rules(name)
-- {{else}}
      rules = rules or grammar(P, R, S, lpeg.V)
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

-- LPeg does not say where a match failed. A rejected input is therefore matched
-- again, with terminals that record their failures.

local farthest = 1
local RECORD = lpeg.Cmt(true, function(_, position)
  if position > farthest then farthest = position end
  return false
end) * false

---@type fun(terminal: function): function
local function recording(terminal)
  return function(...) return terminal(...) + RECORD end
end

local fastPattern = compiler(lpeg.P, lpeg.R, lpeg.S)
local recordingPattern = compiler(recording(lpeg.P), recording(lpeg.R), recording(lpeg.S))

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

local ONE_BYTE_PER_CHARACTER = lpeg.Cs((MULTIBYTE / "." + 1)^0)

---@class Failure
---@field kind "syntax"|"limit"
---@field position integer of a byte, from 1
---@field line integer
---@field column integer in characters, from 1
---@field message string

---@type fun(subject: string, position: integer, limit: string?): Failure
local function failure(subject, position, limit)
  local line, lineStart = 1, 1
  while true do
    local newline = subject:find("\n", lineStart, true)
    if not newline or newline >= position then break end
    line, lineStart = line + 1, newline + 1
  end
  local found = lpeg.match(lpeg.C(lpeg.R(" ~") + MULTIBYTE), subject, position)
  if found then
    found = "'" .. found .. "'"
  elseif position <= #subject then
    found = subject:byte(position) == 10 and "end of line" or ("byte 0x%02X"):format(subject:byte(position))
  end
  return {
    kind = limit and "limit" or "syntax",
    position = position,
    line = line,
    column = #ONE_BYTE_PER_CHARACTER:match(subject:sub(lineStart, position - 1)) + 1,
    message = limit or "unexpected " .. (found or "end of input"),
  }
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
  options = options or {}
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
  farthest = stop or 1
  run(recordingPattern(name), subject)
  local f = failure(subject, farthest, limit)
  return nil, f.line .. ":" .. f.column .. ": " .. f.message, f
end

return M
