// {{/* What the js and jsvm targets share. An optional part is named after the function that it declares. */}}
// {{include "../js/call.js"}}

// {{include "../js/input.js"}}

// {{include "../js/errors.js"}}

// {{if .Tree}}
// {{include "../js/edits.js"}}

// {{include "../js/nodes.js"}}
// {{end}}

// {{if .Symbols}}
// {{include "../js/symbols.js"}}
// {{end}}

// {{if .Memo}}
// {{include "../js/memo.js"}}
// {{end}}
