local lpeg = require("lpeg")
local P, Cp, Ct = lpeg.P, lpeg.Cp, lpeg.Ct

local function same(got, want)
  if got ~= want then error(("got %s, want %s"):format(tostring(got), tostring(want)), 2) end
end

-- Spans count from the start of the whole subject.
local nest = require("nest")
local nested = nest.pattern()
local trees = Ct((nested + 1)^0):match("a (x) ( ((x))")
same(#trees, 2)
same(trees[1].start, 3)
same(trees[2].start, 9)
same(trees[2][1][1].text, "x")
same((#nested * "(" * Cp()):match("(x)"), 2)
same((-nested * Cp()):match("(y)"), 1)
same(P({ "List", List = Ct("[" * (nested + lpeg.V"List")^0 * "]") }):match("[x[(x)]]")[2][1].tag, "Nest")
same(#Ct(nested^0):match(("x"):rep(40000)), 40000) -- more than the values that callbacks may return
same(pcall(nest.pattern, "Other"), false)

-- A match in the middle of a match takes the trees away, unless it has a pattern of its own.
local function interruptedBy(inner)
  local p = nested * lpeg.Cmt(true, function() return inner:match("((x))") and true end)
  return select(2, pcall(p.match, p, "(x)"))
end
same(interruptedBy(nest.pattern()).stop, 3)
same(tostring(interruptedBy(nested)):match("another subject"), "another subject")

-- No symbol or memo passes from one use to the next, even from one that is backtracked over.
local names = require("names")
local declared = names.pattern()
same((declared * "!" + declared * "?"):match("a=a?").tag, "New")
same(select(2, (declared * ";" * declared):match("a=a;b=b")).tag, "New")
same(declared:match("a=b"), nil)
same(declared:match("a=ab=b").tag, "Again")
same(names.parse("c=c").tag, "New")
same(("=" * names.pattern("Maybe")):match("=").start, 2)

-- Without trees, and so without captures.
same((require("plain").pattern()^1 * Cp()):match("(x)x!"), 5)
same((require("twins").pattern()^1 * Cp()):match("aabbcd"), 5)

local deep = ("("):rep(1000) .. "x" .. (")"):rep(1000)
nest.maxStack = 500
same(select(3, nest.parse(deep)).kind, "limit")
same(select(2, pcall(nested.match, nested, deep)), "the input is nested too deeply")
nest.maxStack = false
same(nest.parse(deep), nil)
lpeg.setmaxstack(10000)
same(nest.parse(deep).tag, "Nest")
print("passed")
