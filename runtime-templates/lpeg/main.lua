-- Parses files with GRAMMAR_NAME.lua, which lies beside this one, and prints a line of
-- JSON for each. The status is 1 if any was rejected, and 2 on other trouble.
--
--   lua GRAMMAR_NAME_main.lua [--prefix] [--start RULE] FILE...

local lpeg = require("lpeg")
local folder = arg[0]:match("^.*[/\\]") or ""
package.preload["GRAMMAR_NAME_runtime"] = loadfile(folder .. "GRAMMAR_NAME_runtime.lua") -- there is one after --split
local parser = dofile(folder .. "GRAMMAR_NAME.lua")

local R, TAIL = lpeg.R, lpeg.R("\128\191")
local CHARACTER = R("\0\127") + R("\194\223") * TAIL
  + ("\224" * R("\160\191") + "\237" * R("\128\159") + R("\225\236", "\238\239") * TAIL) * TAIL
  + ("\240" * R("\144\191") + "\244" * R("\128\143") + R("\241\243") * TAIL) * TAIL * TAIL
local SPECIAL = R("\0\031") + lpeg.S('"\\')
local PLAIN = (R("\0\127") - SPECIAL)^0 * -1

local ESCAPES = {}
for byte = 0, 255 do ESCAPES[string.char(byte)] = ("\\u%04x"):format(byte) end
ESCAPES['"'], ESCAPES["\\"], ESCAPES["\n"], ESCAPES["\r"], ESCAPES["\t"] = '\\"', "\\\\", "\\n", "\\r", "\\t"
local ESCAPED = lpeg.Cs((SPECIAL / ESCAPES + CHARACTER + lpeg.P(1) / "\\ufffd")^0)

---@type fun(text: string): string
local function quote(text)
  return '"' .. (PLAIN:match(text) and text or ESCAPED:match(text)) .. '"'
end

---@param message string
local function quit(message)
  io.stderr:write("GRAMMAR_NAME_main: ", message, "\n")
  os.exit(2)
end

---@param ... string|integer
local function write(...)
  local ok, problem = io.stdout:write(...)
  if not ok then quit(problem) end
end
-- {{if needs "tree"}}

local UTF8, HEX = CHARACTER^0 * -1, {}
for byte = 0, 255 do HEX[string.char(byte)] = ("%02x"):format(byte) end

---Writes a tree without recursion, since it may be very deep.
---@param n Node
local function writeTree(n)
  local parents, places, depth = {}, {}, 0
  while true do
    local head = (n.label and '{"label":' .. quote(n.label) .. ',"tag":' or '{"tag":')
      .. quote(n.tag) .. ',"start":' .. n.start - 1 .. ',"end":' .. n.stop
    if n[1] then
      write(head, ',"children":[')
      depth = depth + 1
      parents[depth], places[depth] = n, 1
    else
      if UTF8:match(n.text) then
        write(head, ',"text":', quote(n.text), "}")
      else
        write(head, ',"hex":"', n.text:gsub(".", HEX) .. '"}')
      end
      while depth > 0 and not parents[depth][places[depth] + 1] do
        write("]}")
        depth = depth - 1
      end
      if depth == 0 then return end
      write(",")
      places[depth] = places[depth] + 1
    end
    n = parents[depth][places[depth]]
  end
end
-- {{end}}

---@return { file: string, start: string? }[] inputs
---@return boolean prefix
local function readArguments()
  local usage = "\nusage: lua GRAMMAR_NAME_main.lua [--prefix] [--start RULE] FILE..."
  local isStart = {}
  for _, name in ipairs(parser.starts) do isStart[name] = true end
  local inputs, prefix, start, options = {}, false, nil, true
  local i = 1
  while arg[i] do
    local word = arg[i]
    if not options or not word:find("^%-.") then
      inputs[#inputs + 1] = { file = word, start = start }
    elseif word == "--" then
      options = false
    elseif word == "--prefix" then
      prefix = true
    elseif word == "--start" then
      i = i + 1
      start = arg[i] or quit("--start needs a rule" .. usage)
      if not isStart[start] then quit("no start rule " .. start) end
    else
      quit("unknown option " .. word .. usage)
    end
    i = i + 1
  end
  if #inputs == 0 then quit("no input" .. usage) end
  return inputs, prefix
end

---@type fun(name: string): string
local function readFile(name)
  local file, problem = io.stdin, nil
  if name ~= "-" then file, problem = io.open(name, "rb") end
  if not file then quit(problem) end
  local content, why = file:read("*a")
  if file ~= io.stdin then file:close() end
  return content or quit(name .. ": " .. tostring(why))
end

local inputs, prefix = readArguments()
local status = 0
for _, input in ipairs(inputs) do
  local result, length, failure = parser.parse(readFile(input.file), { start = input.start, prefix = prefix })
  write('{"file":', quote(input.file))
  if result then
    write(',"ok":true,"consumed":', length)
-- {{if needs "tree"}}
    write(',"tree":')
    writeTree(result)
-- {{end}}
  else
    status = 1
    write(',"ok":false,"error":{"kind":"', failure.kind, '","offset":', failure.position - 1)
    write(',"line":', failure.line, ',"column":', failure.column, ',"message":', quote(failure.message))
    if failure.expected then
      write(',"expected":[')
      for i, item in ipairs(failure.expected) do write(i > 1 and "," or "", quote(item)) end
      write('],"found":', quote(failure.found))
    end
    write("}")
  end
  write("}\n")
  local ok, problem = io.stdout:flush()
  if not ok then quit(problem) end
end
os.exit(status)
