-- harness PARSER FILE SECONDS prints the least CPU time of a parse, and the
-- number of nodes in the tree.

local name, path, seconds = arg[1], arg[2], tonumber(arg[3])
local parser = dofile((arg[0]:match("^.*/") or "") .. name .. ".lua")
local file = assert(io.open(path, "rb"))
local text = file:read("*a")
file:close()

---@type fun(tree: table|true): integer
local function count(tree)
  if tree == true then return 0 end
  local nodes = 1
  for _, child in ipairs(tree) do nodes = nodes + count(child) end
  return nodes
end

local nodes = count(assert(parser.parse(text), "the input was rejected"))
local best, began = math.huge, os.clock()
repeat
  collectgarbage()
  local start = os.clock()
  assert(parser.parse(text))
  best = math.min(best, os.clock() - start)
until os.clock() - began >= seconds
print(("%.6f %d"):format(best, nodes))
