// {{/* A part is named after the function, variable, type or helper rule that it declares. */}}
// {{include "input.js"}}

// {{include "errors.js"}}

// {{include "chars.js"}}

// {{include "tree.js"}}

// {{include "symbols.js"}}

// {{include "memo.js"}}

// {{include "start.js"}}

// {{range .Setup}}
// {{.}}

// {{end}}
