-- {{/* A part is named after the helper that the grammar calls, or after what helpers share. */}}
-- {{if needs "symbols" "memo" "advance" "ahead"}}{{use "callbacks"}}{{end}}
-- {{include "base.lua"}}

-- {{include "errors.lua"}}

-- {{include "text.lua"}}

-- {{if needs "memo" "advance" "ahead"}}{{include "traits.lua"}}{{end}}

-- {{if needs "tree"}}
-- {{include "tree.lua"}}

-- {{include "build.lua"}}
-- {{end}}

-- {{if needs "symbols"}}{{include "symbols.lua"}}{{end}}

-- {{if needs "defer"}}{{include "defer.lua"}}{{end}}

-- {{include "loops.lua"}}

-- {{if needs "memo"}}{{include "memo.lua"}}{{end}}

-- {{if needs "apart"}}{{include "apart.lua"}}{{end}}

-- {{if needs "linked"}}{{include "link.lua"}}{{end}}

-- {{.Grammar}}

-- {{include "failure.lua"}}

-- {{include "parse.lua"}}
