// {{if needs "_Here"}}
// The current offset.
_Here
  = "" { return peg$currPos; }
// {{end}}

// {{if needs "_Progress"}}
// Always matches and consumes nothing, but the generator takes it for a
// character. That ends its search for endless loops, which is slow on long
// chains of rules and refuses loops that only a predicate ends.
_Progress
  = &{ peg$currPos--; return true; } .
// {{end}}

// {{if needs "_Save"}}{{use "saved" "trail"}}
// Notes the symbols. A _Keep, a _Restore or an _Undo follows.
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

// {{if needs "_BeginTurn"}}{{use "beginTurn"}}
// Starts a turn of a counted loop, if any is left.
_BeginTurn
  = &{ return beginTurn(); }
// {{end}}

// {{if needs "_EndTurn"}}{{use "endTurn"}}
// Counts a turn.
_EndTurn
  = &{ return endTurn(); }
// {{end}}

// {{if needs "_EndLoop"}}{{use "loops"}}
// Ends a counted loop, which must have had all its turns.
_EndLoop
  = &{ return loops.pop().left === 0; }
// {{end}}
