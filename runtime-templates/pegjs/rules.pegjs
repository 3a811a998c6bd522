// {{if needs "_NonAscii"}}
// Any well-formed UTF-8 character of two bytes or more.
_NonAscii = &{ return enterChar(); } .
// {{end}}

// {{if needs "_Fail"}}
// Fails, and lets an error point here, which a predicate alone does not.
_Fail "" = &{ return false; } .
// {{end}}

// {{if needs "_Here"}}
// The current offset.
_Here = "" { return peg$currPos; }
// {{end}}

// {{if needs "_Progress"}}
// Always matches and consumes nothing, but the generator takes it for a
// character. That ends its search for infinite loops, which is slow on long
// chains of rules and refuses loops that only a predicate ends.
_Progress = &{ peg$currPos--; return true; } .
// {{end}}

// {{if needs "_Save"}}
// Saves the state of the symbols. A _Keep, a _Restore or an _Undo follows.
_Save = &{ return saveSymbols(); }
// {{end}}

// {{if needs "_Keep"}}
// Keeps the symbols pushed since _Save.
_Keep = &{ return keepSymbols(); }
// {{end}}

// {{if needs "_Restore"}}
// Drops the symbols pushed since _Save.
_Restore = &{ return restoreSymbols(); }
// {{end}}

// {{if needs "_Undo"}}
// Drops the symbols pushed since _Save, and fails.
_Undo = !{ return restoreSymbols(); } .
// {{end}}

// {{if needs "_BeginIteration"}}
// Starts an iteration of a counted loop, if any is left.
_BeginIteration = &{ return beginIteration(); }
// {{end}}

// {{if needs "_EndIteration"}}
// Counts an iteration.
_EndIteration = &{ return endIteration(); }
// {{end}}

// {{if needs "_EndLoop"}}
// Ends a counted loop, which must have had all its iterations.
_EndLoop = &{ return endLoop(); }
// {{end}}
