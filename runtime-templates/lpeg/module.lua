-- {{/* A part is named after the helper that the rules call, or after what helpers share. */}}
-- {{if needs "symbols" "memo" "advance" "ahead"}}{{use "callbacks"}}{{end}}
-- {{if and (needs "tree") (needs "memo" "advance" "ahead")}}{{use "defer"}}{{end}}
-- {{if and (needs "tree") (needs "symbol" "is" "isa" "decimal" "binary")}}{{use "marked"}}{{end}}
-- {{include "base.lua"}}

-- {{include "errors.lua"}}

-- {{include "text.lua"}}

-- {{include "record.lua"}}

-- {{include "heads.lua"}}

-- {{if needs "tree"}}
-- {{include "yields.lua"}}

-- {{include "tree.lua"}}

-- {{include "build.lua"}}
-- {{end}}

-- {{if needs "memo" "defer"}}{{include "traits.lua"}}{{end}}

-- {{if needs "symbols"}}{{include "symbols.lua"}}{{end}}

-- {{if needs "defer"}}{{include "defer.lua"}}{{end}}

-- {{include "loops.lua"}}

-- {{if needs "memo"}}{{include "memo.lua"}}{{end}}

-- {{if needs "apart"}}{{include "apart.lua"}}{{end}}

-- {{include "compile.lua"}}

-- {{include "failure.lua"}}

-- {{include "parse.lua"}}

-- {{if needs "split"}}
return newParser
-- {{else}}
return newParser(grammar, settings)
-- {{end}}
