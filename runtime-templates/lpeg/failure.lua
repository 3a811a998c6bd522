---@class Failure
---@field kind "syntax"|"limit"
---@field position integer of a byte, from 1
---@field line integer
---@field column integer in characters, from 1
---@field message string
---@field expected string[]? what could have stood there, the likeliest first
---@field found string? the word, character or line end there; "" at the end of the input

local ONE_BYTE_PER_CHARACTER = lpeg.Cs((MULTIBYTE / "." + 1)^0)
local IN_WORD = lpeg.R("az", "AZ", "09", "__") + (MULTIBYTE - (lpeg.S("\194\226") + "\227\128" + lpeg.R("\238\244")))
local FOUND = lpeg.C(IN_WORD * IN_WORD^-23 + "\r\n" + MULTIBYTE + lpeg.P(1)^-1)

---@type fun(subject: string, kind: "syntax"|"limit", message: string): Failure
local function failure(subject, kind, message)
  local line, lineStart = 1, 1
  while true do
    local newline = subject:find("\n", lineStart, true)
    if not newline or newline >= farthest then break end
    line, lineStart = line + 1, newline + 1
  end
  local column = #ONE_BYTE_PER_CHARACTER:match(subject:sub(lineStart, farthest - 1)) + 1
  return { kind = kind, position = farthest, line = line, column = column, message = message }
end

---Words what the second match has noted.
---@type fun(subject: string): Failure
local function rejection(subject)
  local found = FOUND:match(subject, farthest)
  -- What was tried last is most often what is required. Layout is the least help.
  local expected, minor = {}, {}
  for i = #tried, 1, -1 do
    local item = tried[i]
    if item ~= "any byte" or found == "" then table.insert((item == "any byte" or layout[item]) and minor or expected, item) end
  end
  local listed = #expected > 0 and #expected or #minor
  for _, item in ipairs(minor) do table.insert(expected, item) end

  local opening = "unexpected " .. (found == "" and "end of input" or found:find("\n") and "end of line" or quote(found))
  local message = opening
  for n = math.min(listed, 4), 1, -1 do
    local list = n < listed and table.concat(expected, ", ", 1, n) .. " or something else"
      or n > 1 and table.concat(expected, ", ", 1, n - 1) .. " or " .. expected[n] or expected[1]
    message = opening .. "; expected " .. list
    if #message <= 80 then break end
  end
  local f = failure(subject, "syntax", message)
  f.expected, f.found = expected, #found == 1 and found:byte() > 127 and "\239\191\189" or found
  return f
end
