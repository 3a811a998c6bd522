require("lpeg")
setmetatable(_G, {
  __index = function(_, name) if name ~= "jit" then error("read of global " .. name, 2) end end,
  __newindex = function(_, name) error("write of global " .. name, 2) end,
})
local words, digits = dofile("pairs.lua"), dofile("digits.lua")

local function same(got, want)
  if got ~= want then error(("got %s, want %s"):format(tostring(got), tostring(want)), 2) end
end

local tree, length = words.parse("é=é")
same(length, 5)
same(tree.tag, "Pair")
same(tree.text, nil)
same(tree.label, nil)
same(#tree, 2)
same(tree[1].label, "key")
same(tree[2].label, nil)
same(tree[2].text, "é")
same(tree[2].start, 4)
same(tree[2].stop, 5)

same(digits.parse("77"), true)
same(digits.parse("78"), nil)
same(select(2, digits.parse("778", { prefix = true })), 2)
same(words.parse("ab", { start = "Word" }).text, "ab")
same(table.concat(words.starts, " "), "Pair Word")

local none, message, failure = words.parse("é\0")
same(none, nil)
same(message, "1:2: unexpected '\\x00'; expected '=' or [a-zé]")
same(table.concat(failure.expected, " "), "'=' [a-zé]")
same(failure.found, "\0")
same(failure.kind, "syntax")
same(failure.position, 3)
same(select(2, words.parse("a=")), "1:3: unexpected end of input; expected 'a'")

same(pcall(words.parse, "a", { start = "Other" }), false)
same(pcall(words.parse, 7), false)
same(words.parse("b=b").tag, "Pair")
same(tree[1].text, "é")
print("passed")
