// {{/* The body of attach. A part is named after the function, variable, type or helper rule that it declares. */}}
const { currPos, moveTo } = parser;
// {{if needs "savedPos"}}
const { savedPos } = parser;
// {{end}}
// {{if needs "silent"}}
const { silent } = parser;
// {{end}}

// {{include "input.js"}}

// {{include "errors.js"}}

// {{include "chars.js"}}

// {{include "tree.js"}}

// {{include "symbols.js"}}

// {{include "memo.js"}}

// {{include "start.js"}}

// Noting what was expected doubles the time of a parse, so the first pass is silent.
const overrides = { input, peg$fail: fail, peg$silentFails: options.secondPass ? 0 : 1, peg$buildStructuredError: reject };
return /*{{.Exports}}*/;
