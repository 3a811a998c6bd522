-- Prints how many hundreds of Lua instructions it takes g.lua to accept input.txt,
-- and gives up once that passes the limit in the first argument.
local limit = tonumber(arg[1])
if jit then jit.off() end -- compiled code calls no hook

local function read(name)
  local file = assert(io.open(name, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end

-- A hook cannot see LPeg's own work. With the patterns that explain errors, each
-- terminal that fails calls Lua, so backtracking counts even where no memo runs.
local source, patched = read("g.lua"):gsub(
  "local stop, limit[%w, ]* = match%(name, subject, 1%)",
  "explaining, farthest, tried, listedAt, context = true, 1, {}, {}, {}\n%0"
)
assert(patched == 1, "the first match of parse is not found")
local parser = assert((loadstring or load)(source))()
local input = read("input.txt")
parser.parse("") -- compiles the grammar

local steps = 0
debug.sethook(function()
  steps = steps + 1
  if steps > limit then
    print(steps)
    os.exit(0)
  end
end, "", 100)
assert(parser.parse(input))
debug.sethook()
print(steps)
