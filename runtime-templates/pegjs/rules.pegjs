// The current offset.
_Here
  = "" { return peg$currPos; }

// Always matches and consumes nothing, but the generator takes it for a
// character. That ends its search for endless loops, which is slow on long
// chains of rules and refuses loops that only a predicate ends.
_Progress
  = &{ peg$currPos--; return true; } .

// Notes the symbols. A _Keep, a _Restore or an _Undo follows.
_Save
  = &{ saved.push(trail); return true; }

// Keeps the symbols pushed since _Save.
_Keep
  = &{ saved.pop(); return true; }

// Drops the symbols pushed since _Save.
_Restore
  = &{ rewind(saved.pop()); return true; }

// Drops the symbols pushed since _Save, and fails.
_Undo
  = &{ rewind(saved.pop()); return false; } .

// Starts a turn of a counted loop, if any is left.
_BeginTurn
  = &{ return beginTurn(); }

// Counts a turn.
_EndTurn
  = &{ return endTurn(); }

// Ends a counted loop, which must have had all its turns.
_EndLoop
  = &{ return loops.pop().left === 0; }
