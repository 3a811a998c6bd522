-- The emitted modules run on Lua 5.1 to 5.4 and on LuaJIT.
std = "max"
-- A line that spells a grammar's literal or class is as long as that is.
max_line_length = false
-- A function keeps its parameters whichever parts of its body a grammar needs.
unused_args = false
