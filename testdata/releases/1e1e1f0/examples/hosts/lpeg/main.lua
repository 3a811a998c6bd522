-- Works out a sum with the parser that neztrans makes of calc.nez:
--
--   neztrans translate -t lpeg ../../calc.nez
--   lua main.lua '1 + 2 * (3 - -4)'

local calc = require("calc")

---@type fun(node: Node): number
local function evaluate(node)
  if node.tag == "Int" then return tonumber(node.text) end
  if node.tag == "Neg" then return -evaluate(node[1]) end
  local left, right = evaluate(node[1]), evaluate(node[2])
  if node.tag == "Add" then return left + right end
  if node.tag == "Sub" then return left - right end
  if node.tag == "Mul" then return left * right end
  return left / right
end

local tree, message = calc.parse(arg[1] or "")
if not tree then
  io.stderr:write(message, "\n")
  os.exit(1)
end
print(("%.14g"):format(evaluate(tree)))
