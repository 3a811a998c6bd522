-- LPeg cannot take these rules as one grammar, which may hold only 250. So each
-- rule is a function, and a start rule gets a grammar of just what it reaches.
--
--   rule(name, body)         is a rule of that grammar
--   inline(name, body)       is written out in each of its callers
-- {{if needs "apart"}}
--   apart(name, traits, body)   has a grammar of its own
-- {{end}}

---@alias Calls table<integer|string, string|true> the names of rules, as a list and as a set
---@alias Definition { body: (fun(): Pattern), inline: boolean?, pattern: Pattern?, calls: Calls? }

---@param define function calls the functions above
---@return fun(name: string): Pattern compile
local function linker(define)
  local definitions = {} ---@type table<string, Definition>
  local calls ---@type Calls of the body being made

  ---@param name string
  local function noteCall(name)
    if not calls[name] then calls[#calls + 1], calls[name] = name, true end
  end

  ---@type fun(definition: Definition): Definition
  local function make(definition)
    if not definition.pattern then
      local outer = calls
      calls = {}
      definition.pattern = definition.body()
      definition.calls, calls = calls, outer
    end
    return definition
  end

  ---@type fun(name: string): Pattern
  local function V(name)
    local definition = assert(definitions[name], name)
    if not definition.inline then
      noteCall(name)
      return lpeg.V(name)
    end
    for _, callee in ipairs(make(definition).calls) do noteCall(callee) end
    return definition.pattern
  end

  ---@type fun(body: fun(): Pattern): Pattern
  local function assemble(body)
    local waiting = { make({ body = body }) }
    local rules = { waiting[1].pattern }
    while #waiting > 0 do
      for _, name in ipairs(table.remove(waiting).calls) do
        if not rules[name] then
          waiting[#waiting + 1] = make(definitions[name])
          rules[name] = VARIABLE * definitions[name].pattern
        end
      end
    end
    return lpeg.P(rules)
  end

  local function rule(name, body) definitions[name] = { body = body } end
  local function inline(name, body) definitions[name] = { body = body, inline = true } end
-- {{if needs "apart"}}
  local function apart(name, traits, body)
    inline(name, function()
      return callApart(traits, function() return assemble(body) end)
    end)
  end
  define(V, rule, inline, apart)
-- {{else}}
  define(V, rule, inline)
-- {{end}}
  return function(name)
    return assemble(function() return V(name) end)
  end
end
