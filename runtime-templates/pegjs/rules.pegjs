// {{if needs "_Here"}}
// The current offset.
_Here
  = "" { return peg$currPos; }
// {{end}}

// {{if needs "_Progress"}}
// Always matches and consumes nothing, but the generator takes it for a
// character. That ends its search for infinite loops, which is slow on long
// chains of rules and refuses loops that only a predicate ends.
_Progress
  = &{ peg$currPos--; return true; } .
// {{end}}

// {{if needs "_Save"}}{{use "saved" "trail"}}
// Saves the state of the symbols. A _Keep, a _Restore or an _Undo follows.
_Save
  = &{ saved.push(trail); return true; }
// {{end}}

// {{if needs "_Keep"}}{{use "saved"}}
// Keeps the symbols pushed since _Save.
_Keep
  = &{ saved.pop(); return true; }
// {{end}}

// {{if needs "_Restore"}}{{use "rewind" "saved"}}
// Drops the symbols pushed since _Save.
_Restore
  = &{ rewind(saved.pop()); return true; }
// {{end}}

// {{if needs "_Undo"}}{{use "rewind" "saved"}}
// Drops the symbols pushed since _Save, and fails.
_Undo
  = &{ rewind(saved.pop()); return false; } .
// {{end}}

// {{if needs "_BeginIteration"}}{{use "beginIteration"}}
// Starts an iteration of a counted loop, if any is left.
_BeginIteration
  = &{ return beginIteration(); }
// {{end}}

// {{if needs "_EndIteration"}}{{use "endIteration"}}
// Counts an iteration.
_EndIteration
  = &{ return endIteration(); }
// {{end}}

// {{if needs "_EndLoop"}}{{use "loops"}}
// Ends a counted loop, which must have had all its iterations.
_EndLoop
  = &{ return loops.pop().left === 0; }
// {{end}}
